"""A network whose shape is to be rated."""

from reliab_core.records import Name, Probability, Record


class DependenceInputs(Record):
    """An expression for “the network works”, and λ (`dependence`) from 0, incompatible failures, to 1, independent.

    The rest serves the comparison with a common cause: each element has its own entry in `reliabilities` or else
    `reliability`, and `beta` is the share of failures that strike all the elements together.
    """

    expression: Name = "a & (b | c)"
    dependence: Probability = 0.5
    reliability: Probability = 0.9
    reliabilities: tuple[tuple[Name, Probability], ...] = ()
    beta: Probability = 0.1
