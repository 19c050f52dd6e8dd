"""A fault tree: gates over events, with the laws and common-cause groups that an Open-PSA model brings."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal, Self

from pydantic import model_validator

from reliab_core.errors import InputError
from reliab_core.records import Name, Probability, Record
from reliab_core.systems.laws.formulas import Formula
from reliab_core.wording import counted, quoted

GateKind = Literal["and", "or", "not", "xor", "nand", "nor", "iff", "imply", "atleast", "cardinality", "true", "false"]
_INPUT_COUNTS = {"not": 1, "imply": 2, "iff": 2, "true": 0, "false": 0}


class Gate(Record):
    """An event that follows from its inputs. `true` and `false` are house events, and take none.

    `atleast` needs `least` of its inputs, and `cardinality` from `least` to `most`. `xor` needs an odd number.
    """

    name: Name
    kind: GateKind
    inputs: tuple[Name, ...] = ()
    least: int | None = None
    most: int | None = None

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        count, wanted = len(self.inputs), _INPUT_COUNTS.get(self.kind)
        if wanted is not None and count != wanted:
            raise ValueError(f"a gate of type {self.kind} takes {counted(wanted, 'input')}, not {count}")
        if wanted is None and not count:
            raise ValueError("the gate has no inputs; give it at least one")
        if self.kind == "atleast" and not 1 <= (self.least or 0) <= count:
            raise ValueError(f"atleast needs a number from 1 to {count}, the count of its inputs")
        if self.kind == "cardinality" and not (
            self.least is not None and self.most is not None and 0 <= self.least <= min(self.most, count)
        ):
            raise ValueError(f"cardinality needs a least number from 0 to {count}, and a most that is no smaller")
        if self.kind in ("atleast", "cardinality", "xor") and len(set(self.inputs)) < count:
            raise ValueError("an input is listed twice, and would be counted twice; remove one")
        return self


class EventLaw(Record):
    """A basic event's probability: a number, or a formula in the mission time."""

    name: Name
    probability: Probability | Formula


class CauseGroup(Record):
    """Events with common causes. `shares[k - 1]` of a member's probability strikes each particular set of k members."""

    name: Name
    members: tuple[Name, ...]
    shares: tuple[Probability, ...]

    @model_validator(mode="after")
    def _one_share_for_each_size(self) -> Self:
        if not 2 <= len(self.members) == len(set(self.members)) == len(self.shares):
            raise ValueError("a group needs two or more different members, and as many shares")
        return self


class FaultTree(Record):
    """The system is down while the gate `top` is true. An input that is no gate is a basic event.

    `phases` names, for each phase of an alignment, the gate that is true during it.
    """

    form: Literal["fault tree"] = "fault tree"
    gates: tuple[Gate, ...]
    top: Name
    laws: tuple[EventLaw, ...] = ()
    groups: tuple[CauseGroup, ...] = ()
    phases: tuple[tuple[Name, Name], ...] = ()

    @model_validator(mode="after")
    def _is_a_tree(self) -> Self:
        inputs = {gate.name: gate.inputs for gate in self.gates}
        if len(inputs) < len(self.gates):
            twice = [name for name, count in Counter(gate.name for gate in self.gates).items() if count > 1]
            raise ValueError(f"more than one gate is named {quoted(twice)}; give each its own name")
        if self.top not in inputs:
            raise ValueError(f"there is no gate “{self.top}” to be the top")
        try:
            inputs_first(inputs, inputs)
        except InputError as error:
            raise ValueError(str(error)) from None
        return self

    def gates_under(self, tops: Iterable[str]) -> list[Gate]:
        """These gates and all that they depend on, each after its inputs."""
        gates = {gate.name: gate for gate in self.gates}
        return [gates[name] for name in inputs_first({name: gate.inputs for name, gate in gates.items()}, tops)]

    @property
    def elements(self) -> tuple[str, ...]:
        """The basic events under the top."""
        gates = self.gates_under([self.top])
        names = {gate.name for gate in gates}
        return tuple(dict.fromkeys(name for gate in reversed(gates) for name in gate.inputs if name not in names))

    def renamed(self, rename: Callable[[str], str]) -> Self:
        """The same tree with other names for its basic events."""
        gates = {gate.name for gate in self.gates}
        if taken := [new for name in self.elements if (new := rename(name)) in gates]:
            raise InputError(f"{quoted(taken)} is the name of a gate. Choose another name.")

        def inputs(gate: Gate) -> tuple[str, ...]:
            return tuple(name if name in gates else rename(name) for name in gate.inputs)

        return self.replace(
            gates=tuple(gate.replace(inputs=inputs(gate)) for gate in self.gates),
            laws=tuple(law.replace(name=rename(law.name)) for law in self.laws),
            groups=tuple(group.replace(members=tuple(map(rename, group.members))) for group in self.groups),
        )


def top_gates(gates: Sequence[Gate]) -> tuple[str, ...]:
    """The gates that no other gate uses, house events aside."""
    used = {name for gate in gates for name in gate.inputs}
    return tuple(gate.name for gate in gates if gate.inputs and gate.name not in used)


def inputs_first(inputs: Mapping[str, Sequence[str]], tops: Iterable[str]) -> list[str]:
    """The keys that `tops` depend on, each after its own inputs. A loop raises an error that spells it out."""
    done: dict[str, None] = {}
    path = {"": iter(tops)}
    while path:
        current = next(reversed(path))
        for name in path[current]:
            if name in path:
                loop = [*list(path)[list(path).index(name) :], name]
                shown = loop if len(loop) < 14 else [*loop[:6], "…", *loop[-6:]]
                raise InputError(f"these form a loop: {' → '.join(shown)}. Remove one of those inputs")
            if name in inputs and name not in done:
                path[name] = iter(inputs[name])
                break
        else:
            done[path.popitem()[0]] = None
    return list(done)[:-1]
