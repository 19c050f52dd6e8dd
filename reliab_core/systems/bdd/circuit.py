"""Boolean functions as a circuit of numbered nodes: the one form in which gates reach the engine.

A literal is twice a node's number, plus one if it is negated. Node 0 is the constant, the variables come next,
and each gate comes after its inputs.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from reliab_core.systems.fault_tree import Gate

FALSE, TRUE = 0, 1
ALL, PARITY = 0, -1
Node = tuple[int, tuple[int, ...]]
"""What a gate needs of its input literals: `ALL` of them, an odd number (`PARITY`), or at least so many."""


def variable(index: int) -> int:
    """The literal of a variable, counted from 0."""
    return 2 * index + 2


@dataclass(frozen=True)
class Circuit:
    """One or more functions, the `roots`, of the same variables."""

    variables: int
    gates: tuple[Node, ...]
    roots: tuple[int, ...]


class Builder:
    """Makes a circuit, folding constants and sharing equal gates."""

    def __init__(self, variables: int) -> None:
        self.variables = variables
        self._literals: dict[Node, int] = {}

    def circuit(self, roots: Iterable[int]) -> Circuit:
        """The circuit so far."""
        return Circuit(self.variables, tuple(self._literals), tuple(roots))

    def _gate(self, need: int, inputs: Iterable[int]) -> int:
        return self._literals.setdefault((need, tuple(sorted(inputs))), variable(self.variables + len(self._literals)))

    def all_of(self, inputs: Iterable[int]) -> int:
        """AND."""
        literals = set(inputs) - {TRUE}
        if FALSE in literals or len({literal >> 1 for literal in literals}) < len(literals):
            return FALSE
        return self._gate(ALL, literals) if len(literals) > 1 else next(iter(literals), TRUE)

    def any_of(self, inputs: Iterable[int]) -> int:
        """OR."""
        return self.all_of([literal ^ 1 for literal in inputs]) ^ 1

    def at_least(self, need: int, inputs: Sequence[int]) -> int:
        """k out of n."""
        need -= inputs.count(TRUE)
        inputs = [literal for literal in inputs if literal > TRUE]
        if not 0 < need <= len(inputs):
            return TRUE if need <= 0 else FALSE
        if need == 1:
            return self.any_of(inputs)
        return self.all_of(inputs) if need == len(inputs) else self._gate(need, inputs)

    def parity(self, inputs: Sequence[int]) -> int:
        """XOR."""
        odd: set[int] = set()
        for literal in inputs:
            odd ^= {literal & ~1}
        odd.discard(FALSE)
        return (self._gate(PARITY, odd) if len(odd) > 1 else next(iter(odd), FALSE)) ^ (sum(inputs) & 1)

    def add(self, gates: Iterable[Gate], events: Mapping[str, int]) -> dict[str, int]:
        """The literal of each event and gate. A gate must come after its inputs."""
        literals = dict(events)
        for gate in gates:
            literals[gate.name] = self._of_kind(gate, [literals[name] for name in gate.inputs])
        return literals

    def _of_kind(self, gate: Gate, inputs: list[int]) -> int:
        match gate.kind:
            case "and" | "nand" | "true":
                return self.all_of(inputs) ^ (gate.kind == "nand")
            case "or" | "nor" | "not" | "false":
                return self.any_of(inputs) ^ (gate.kind in ("nor", "not"))
            case "xor" | "iff":
                return self.parity(inputs) ^ (gate.kind == "iff")
            case "imply":
                return self.any_of([inputs[0] ^ 1, inputs[1]])
            case "atleast":
                return self.at_least(gate.least or 0, inputs)
            case "cardinality":
                too_many = self.at_least((gate.most or 0) + 1, inputs)
                return self.all_of([self.at_least(gate.least or 0, inputs), too_many ^ 1])


def negated_variables(circuit: Circuit) -> set[int]:
    """The variables whose turning true might turn a root false."""
    first = circuit.variables + 1
    reached = set(circuit.roots)
    for node in range(first + len(circuit.gates) - 1, first - 1, -1):
        need, inputs = circuit.gates[node - first]
        for sign in (0, 1):
            if 2 * node + sign in reached:
                reached.update(literal ^ sign for literal in inputs)
                reached.update(literal ^ sign ^ 1 for literal in inputs if need == PARITY)
    return {index for index in range(circuit.variables) if variable(index) + 1 in reached}
