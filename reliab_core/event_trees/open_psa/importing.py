"""Open-PSA event trees as a study's own, whose barriers are systems."""

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from reliab_core.errors import InputError
from reliab_core.event_trees.open_psa.reading import has_event_trees, read_sequences
from reliab_core.event_trees.open_psa.sequences import Path, SequenceModel, Start, factor_at
from reliab_core.event_trees.table import read_event_trees
from reliab_core.event_trees.tree import MAX_BRANCHES, Branch, EventTree, Initiator
from reliab_core.records import HOURS_PER_YEAR
from reliab_core.systems import Gate, System
from reliab_core.systems.io.reading import xml_roots
from reliab_core.systems.io.xml_files import is_xml
from reliab_core.tables import Loaded, Question, ReadOptions, Source, Table, read_number
from reliab_core.tables.reading import joined
from reliab_core.wording import listed, quoted

Imported = tuple[tuple[EventTree, ...], tuple[System, ...]]
_ROUNDING = 1e-9


def read_trees(sources: Sequence[Source], options: ReadOptions) -> Loaded[Imported]:
    """Event trees from a table, or from Open-PSA, which gives a system for each formula and lacks the frequencies."""
    if len(sources) == 1 and not is_xml(sources[0]):
        loaded = read_event_trees(sources[0], options)
        return joined([(sources[0].name, loaded)], (loaded.value, ()))
    roots = xml_roots(sources)
    table = Table(listed(file for file, _ in roots), options)
    if not has_event_trees(roots):
        raise table.error("it defines no event tree. If it holds a fault tree, upload it as a system.")
    importer = _Importer(table, read_sequences(table, roots))
    trees = tuple(map(importer.tree, importer.model.starts))
    if importer.uneven:
        table.warn(
            f"At {quoted(dict.fromkeys(importer.uneven))}, the paths are not one event and its opposite. A study takes "
            "the first path that holds and gives the last the rest, so its figures can differ from the file's own."
        )
    table.note("A study averages each barrier over time, where Open-PSA takes it at the mission time.")
    return table.finish((trees, tuple(importer.systems.values())))


class _Importer:
    def __init__(self, table: Table, model: SequenceModel) -> None:
        self.table, self.model = table, model
        self.gates = {gate.name: gate for gate in model.gates}
        self.ends = {name: {"scenario": scenario or None, "damage": damage} for name, scenario, damage in model.ends}
        self.systems: dict[str, System] = {}
        self.uneven: list[str] = []
        self.branches: list[Branch] = []
        self.names: set[str] = set()
        paths = {path for start in model.starts for way in start.path.ends() for path in way}
        uses = Counter(self._signed(name)[0] for path in paths for name in path.formulas)
        uses.update(name for gate in model.gates if gate.kind != "not" for name in gate.inputs * 3)
        uses.update(name for group in model.groups for name in group.members * 3)
        # An event that decides one fork and nothing else is that fork's typed probability.
        self.typed = {
            law.name: law.probability
            for law in model.laws
            if isinstance(law.probability, float) and uses[law.name] == 2
        }

    def tree(self, start: Start) -> EventTree:
        prompt = f"How often a year does “{start.name}” occur?"
        key, kept = f"frequency of {start.name}", None if start.frequency is None else repr(start.frequency)
        frequency = read_number(self.table.ask(key, prompt, default=kept))
        if frequency is None or frequency < 0:
            raise self.table.doubt(Question(key, prompt), f"a frequency is a number, 0 or more. {prompt}")
        if not start.path.formulas and (factor := factor_at(start.path, HOURS_PER_YEAR)) != 1:
            self.table.note(f"The frequency of “{start.name}” was multiplied by the {factor:g} that it first collects.")
            frequency, start = frequency * factor, start._replace(path=replace(start.path, factors=()))
        self.branches, self.names = [], {start.name}
        self._fork(
            None,
            start.name,
            [start.path] if start.path.formulas or not start.path.paths else start.path.paths,
            start.path.fork,
        )
        return EventTree.checked(
            name=start.name, initiator=Initiator.checked(name=start.name, frequency=frequency), branches=self.branches
        )

    def _signed(self, name: str) -> tuple[str, bool]:
        gate = self.gates.get(name)
        if gate and gate.kind == "not":
            inner, holds = self._signed(gate.inputs[0])
            return inner, not holds
        return name, True

    def _add(self, after: str | None, stem: str, **fields: Any) -> str:
        if len(self.branches) >= MAX_BRANCHES:
            raise self.table.error(f"a tree is over a study's limit of {MAX_BRANCHES:,} branches. Split it.")
        name = next(name for n in itertools.count(1) if (name := stem + (f" ({n})" if n > 1 else "")) not in self.names)
        self.names.add(name)
        self.branches.append(Branch.checked(name=name, after=after, **fields))
        return name

    def _follow(self, after: str | None, fork: str, path: Path, **origin: Any) -> None:
        """Add the branch of a path whose first condition is in `origin`, and all that comes after it."""
        if path.formulas or factor_at(path, HOURS_PER_YEAR) != 1:
            self._fork(self._add(after, f"{fork} {path.state}".strip(), **origin), fork, [path], fork)
        elif path.paths:
            self._fork(self._add(after, f"{fork} {path.state}".strip(), **origin), fork, path.paths, path.fork)
        else:
            self._add(after, path.sequence, **origin, **self.ends.get(path.sequence, {}))

    def _fork(self, after: str | None, before: str, paths: Sequence[Path], fork: str) -> None:
        fork = fork or before
        if not any(path.formulas for path in paths):
            shares = [factor_at(path, HOURS_PER_YEAR) for path in paths]
            bare = [at for at, path in enumerate(paths) if not path.factors and len(paths) > 1]
            total = math.fsum(share for at, share in enumerate(shares) if at not in bare)
            if total > 1 + _ROUNDING or len(bare) > 1:
                raise InputError(
                    f"{self.table.file}: the paths at “{fork}” add up to over 1, which a study's tree cannot hold."
                )
            self.uneven += [fork] * len(bare)
            for at, path in enumerate(paths):
                self._follow(after, fork, replace(path, factors=()), probability=None if at in bare else shares[at])
            if total < 1 - _ROUNDING and not bare:
                self._add(after, f"{fork}, otherwise")
            return
        signs = [self._signed(path.formulas[0]) if path.formulas else ("", False) for path in paths]
        first = next(
            (at for at, (_, holds) in enumerate(signs) if holds), next(at for at, s in enumerate(signs) if s[0])
        )
        (name, holds), others = signs[first], [path for at, path in enumerate(paths) if at != first]
        origin = self._origin(name)
        self._follow(after, fork, replace(paths[first], formulas=paths[first].formulas[1:]), **origin if holds else {})
        opposite = len(others) == 1 and signs[1 - first] == (name, not holds)
        rest = {} if holds else origin
        self.uneven += [fork] if bool(others) and not opposite else []
        if len(others) == 1:
            self._follow(after, fork, replace(others[0], formulas=others[0].formulas[1:] * opposite), **rest)
        elif others:
            self._fork(self._add(after, f"{fork}, not {paths[first].state}", **rest), fork, others, fork)
        else:
            self._add(after, f"{fork}, otherwise", **rest)

    def _origin(self, name: str) -> dict[str, Any]:
        if name in self.typed:
            return {"probability": self.typed[name]}
        if name not in self.systems:
            top = Gate(name=f"{name} occurs", kind="or", inputs=(name,))
            whole = self.model.tree(top)
            gates = whole.gates_under([name if name in self.gates else top.name])
            used = {item for gate in gates for item in gate.inputs}
            groups = [group for group in whole.groups if used.intersection(group.members)]
            laws = [law for law in whole.laws if law.name in used]
            self.systems[name] = System(
                name=name, model=whole.replace(gates=gates[::-1], top=gates[-1].name, laws=laws, groups=groups)
            )
        return {"system": name}
