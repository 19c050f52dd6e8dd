"""Decision diagrams as flat arrays, and the two passes that read probabilities and importances from them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from reliab_core.records import Floats

Ints = NDArray[np.int32]
_CELLS_AT_ONCE = 2**21


@dataclass(frozen=True, eq=False)
class Diagram:
    """One module's decision diagram. Entry 0 is false, 1 is true, and entry `e ^ 1` is always the negation of `e`.

    So a probability and its complement are carried side by side, and neither is found by subtraction.
    Levels run from the bottom up: level `j` holds the entries from `starts[j]` to `starts[j + 1]`, and asks about
    `inputs[j]`. An input is a variable's index or, counting on from the last variable, an earlier module's.
    """

    inputs: tuple[int, ...]
    starts: tuple[int, ...]
    low: Ints
    high: Ints
    roots: tuple[int, ...]
    token: object = field(default_factory=object, repr=False)
    """Stands for the diagram in a key, without keeping its arrays alive."""

    def __len__(self) -> int:
        return len(self.low)

    def levels(self) -> Iterator[tuple[int, slice]]:
        """Each level's input and entries, from the bottom up."""
        return zip(self.inputs, map(slice, self.starts, self.starts[1:]), strict=True)

    def level_of(self) -> Ints:
        """Each entry's level; the two constants have -1."""
        return np.repeat(np.arange(-1, len(self.inputs), dtype=np.int32), np.diff([0, *self.starts]))


Solution = tuple[Diagram, ...]
"""The diagram of each module, the top one last."""


def paired(inputs: Sequence[int], widths: Sequence[int], low: Ints, high: Ints, roots: Sequence[int]) -> Diagram:
    """Make a diagram from nodes listed level by level, adding each one's negation. Node `k` becomes entry `2k + 2`."""
    both = [
        np.concatenate([[0, 1], np.stack([side, side ^ 1], axis=1).ravel()]).astype(np.int32) for side in (low, high)
    ]
    starts = 2 * np.cumsum([1, *widths])
    return Diagram(tuple(inputs), tuple(starts.tolist()), both[0], both[1], tuple(roots))


def entries(solution: Solution) -> int:
    """The size of all modules together."""
    return sum(map(len, solution))


def batches(solution: Solution, columns: int, variables: int, each: int = 1) -> list[slice]:
    """Part the columns so that a pass over one batch, each column standing for `each`, stays small in memory."""
    step = max(_CELLS_AT_ONCE // ((entries(solution) + 3 * variables + 1) * each), 1)
    return [slice(start, start + step) for start in range(0, columns, step)]


def _upward(solution: Solution, true: Floats, false: Floats) -> tuple[list[Floats], list[Floats], list[Floats]]:
    yes, no, values = list(true), list(false), []
    for diagram in solution:
        value = np.empty((len(diagram), true.shape[1]))
        value[0], value[1] = 0, 1
        for source, span in diagram.levels():
            high, low = value.take(diagram.high[span], axis=0), value.take(diagram.low[span], axis=0)
            high *= yes[source]
            low *= no[source]
            np.add(high, low, out=value[span])
        values.append(value)
        yes.append(value[diagram.roots[0]])
        no.append(value[diagram.roots[0] ^ 1])
    return values, yes, no


def probabilities(solution: Solution, true: Floats, false: Floats) -> tuple[Floats, Floats]:
    """The chance that each root is true, and that it is false, for each column of the variables' chances."""
    roots = np.array(solution[-1].roots)
    value = _upward(solution, true, false)[0][-1]
    return value[roots], value[roots ^ 1]


def input_chances(solution: Solution, true: Floats) -> Floats:
    """The chance of each variable, and then of each module."""
    return np.ravel(_upward(solution, true[:, None], 1 - true[:, None])[1])


def sensitivities(solution: Solution, true: Floats, false: Floats) -> Floats:
    """For each variable and column: the first root's chance with it true, with it false, and their difference.

    The first two are sums of positive terms alone, so a chance that is zero comes out as exactly zero.
    """
    values, yes, no = _upward(solution, true, false)
    count = len(true)
    found = np.zeros((3, count + len(solution), true.shape[1]))
    found[:2] = yes[-1]
    found[:, -1] = [[1], [0], [1]]
    for index in reversed(range(len(solution))):
        _downward(solution[index], values[index], yes, no, found[:, count + index], found)
    return found[:, :count]


def _downward(diagram: Diagram, value: Floats, yes: list[Floats], no: list[Floats], own: Floats, found: Floats) -> None:
    columns = np.arange(value.shape[1])
    negation = value.reshape(-1, 2, len(columns))[:, ::-1].reshape(value.shape)
    outcome = own[0] * value + own[1] * negation
    level_of = diagram.level_of().astype(np.intp) + 1
    reach, arriving = np.zeros_like(value), np.zeros((len(diagram.inputs) + 1, len(columns)))

    def send(targets: Ints, flow: Floats, after: Floats) -> None:
        np.add.at(reach.ravel(), (targets[:, None] * len(columns) + columns).ravel(), flow.ravel())
        np.add.at(arriving.ravel(), (level_of[targets, None] * len(columns) + columns).ravel(), (flow * after).ravel())

    root = np.array(diagram.roots[:1], dtype=np.int32)
    send(root, np.ones_like(value[:1]), outcome[root])
    for level, (source, span) in reversed(list(enumerate(diagram.levels()))):
        live = span.start + np.flatnonzero(reach[span].any(axis=1))
        here, high, low = reach[live], diagram.high[live], diagram.low[live]
        # Paths that skip this level are the same whichever way its input falls.
        skipping = arriving[: level + 1].sum(axis=0)
        after_high, after_low = outcome[high], outcome[low]
        # Of the two equal differences, the one between the smaller numbers keeps more digits.
        gap = np.where(value[low] < 0.5, value[high] - value[low], negation[low] - negation[high])
        found[0, source] = skipping + (here * after_high).sum(axis=0)
        found[1, source] = skipping + (here * after_low).sum(axis=0)
        found[2, source] = own[2] * (here * gap).sum(axis=0)
        send(high, here * yes[source], after_high)
        send(low, here * no[source], after_low)
