"""Edit a fault tree by its gates and events. In terms of failure, series is OR and parallel is AND."""

import itertools
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from reliab_core.errors import InputError
from reliab_core.systems.editing.part import Part, Path, check_vote
from reliab_core.systems.fault_tree import FaultTree, Gate


@dataclass(frozen=True)
class GateEditor:
    """Each change gives a new tree. A change inside a gate holds wherever that gate is used."""

    model: FaultTree

    @cached_property
    def _gates(self) -> dict[str, Gate]:
        return {gate.name: gate for gate in self.model.gates}

    @cached_property
    def _uses(self) -> Counter[str]:
        return Counter(name for gate in self.model.gates for name in gate.inputs)

    def path_to(self, name: str) -> Path:
        """A shortest path to a gate or an event under the top."""
        paths: dict[str, Path] = {self.model.top: ()}
        waiting = [self.model.top]
        for above in waiting:
            for at, below in enumerate(self._gates[above].inputs if above in self._gates else ()):
                if below not in paths:
                    paths[below] = (*paths[above], at)
                    waiting.append(below)
            if name in paths:
                break
        return paths[name]

    def part(self, path: Path) -> Part:
        """The gate or event at the end of a path."""
        name = self._names(path)[-1]
        if (gate := self._gates.get(name)) is None:
            return Part(path, name, name)
        unit = next((last for last in gate.inputs[-1:] if last not in self._gates), None)
        return Part(path, f"Gate: {name}", unit, len(gate.inputs), _need(gate), is_group=True)

    def shared(self, path: Path) -> list[str]:
        """The gates along a path that are also used elsewhere."""
        return [name for name in self._names(path) if name in self._gates and self._uses[name] > 1]

    def joined(self, path: Path, name: str, *, series: bool) -> FaultTree:
        """With a component in series or in parallel with the part."""
        self._check_event(name)
        names, kind = self._names(path), "or" if series else "and"
        own = self._gates.get(names[-1]) if self._uses[names[-1]] < 2 else None
        for gate in (own, self._gates[names[-2]] if path else None):
            if gate and gate.kind == kind:
                return self._with(gate.replace(inputs=(*gate.inputs, name)))
        new = Gate.checked(name=self._free([name]), kind=kind, inputs=(names[-1], name))
        return self._put(path, new.name, new)

    def voted(self, path: Path, need: int, more: Sequence[str] = ()) -> FaultTree:
        """With the event, or the inputs of the gate, and `more` units, of which `need` must work."""
        name = self._names(path)[-1]
        if (gate := self._gates.get(name)) is None:
            new = _vote(self._free(more), need, (name, *more))
            return self._put(path, new.name, new)
        if _need(gate) is None:
            raise InputError(f"A gate of type {gate.kind} cannot become a vote. Change it in the table.")
        return self._with(_vote(name, need, (*gate.inputs, *more)))

    def replaced(self, path: Path, name: str) -> FaultTree:
        """With a component in place of the part."""
        self._check_event(name)
        if not path:
            return self._with(Gate(name=self.model.top, kind="or", inputs=(name,)))
        return self._put(path, name)

    def without(self, path: Path) -> FaultTree:
        """Without the part. A vote needs as many to work as before, or all that are left."""
        if not path:
            raise InputError("A fault tree needs its top gate. Replace it, or delete the system.")
        gate = self._gates[self._names(path)[-2]]
        if not (left := gate.inputs[: path[-1]] + gate.inputs[path[-1] + 1 :]):
            raise InputError(f"This is the last input of “{gate.name}”. Replace it, or delete that gate.")
        if gate.kind == "atleast":
            return self._with(_vote(gate.name, min(_need(gate) or 1, len(left)), left))
        return self._with(gate.replace(inputs=left))

    def _names(self, path: Path) -> list[str]:
        names = [self.model.top]
        for at in path:
            if names[-1] not in self._gates or at >= len(self._gates[names[-1]].inputs):
                raise InputError("That part is no longer in the system. Pick another.")
            names.append(self._gates[names[-1]].inputs[at])
        return names

    def _check_event(self, name: str) -> None:
        if name in self._gates:
            raise InputError(f"“{name}” is the name of a gate. Choose another name.")

    def _free(self, also: Sequence[str]) -> str:
        taken = {*self._gates, *self._uses, *also}
        return next(name for count in itertools.count(1) if (name := f"Gate {count}") not in taken)

    def _put(self, path: Path, name: str, *new: Gate) -> FaultTree:
        if not path:
            return self.model.replace(gates=(*new, *self.model.gates), top=name)
        gate = self._gates[self._names(path)[-2]]
        return self._with(gate.replace(inputs=(*gate.inputs[: path[-1]], name, *gate.inputs[path[-1] + 1 :])), *new)

    def _with(self, *changed: Gate) -> FaultTree:
        """The tree with these gates, and without those that the change cut off."""
        tree = self.model.replace(gates=tuple((self._gates | {gate.name: gate for gate in changed}).values()))
        tops = [tree.top, *(name for name in self._gates if not self._uses[name])]
        kept = {gate.name for gate in tree.gates_under(tops)}
        return tree.replace(gates=tuple(gate for gate in tree.gates if gate.name in kept))


def _need(gate: Gate) -> int | None:
    least = {"or": 1, "and": len(gate.inputs), "atleast": gate.least}.get(gate.kind)
    return None if least is None else len(gate.inputs) - least + 1


def _vote(name: str, need: int, inputs: Sequence[str]) -> Gate:
    """k of n work until n − k + 1 have failed."""
    check_vote(need, len(inputs))
    if need in (1, len(inputs)):
        return Gate.checked(name=name, kind="or" if need == len(inputs) else "and", inputs=inputs)
    return Gate.checked(name=name, kind="atleast", inputs=inputs, least=len(inputs) - need + 1)
