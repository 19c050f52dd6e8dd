"""Event trees, with the fault trees behind them, in the plain part of Open-PSA that other programs read."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from xml.etree.ElementTree import Element, SubElement

from reliab_core.event_trees.frequencies import linked, typed_share
from reliab_core.event_trees.open_psa.reading import DAMAGE, FREQUENCY, SCENARIO
from reliab_core.event_trees.open_psa.sequences import Path, SequenceModel, Start
from reliab_core.event_trees.results import analyse_tree
from reliab_core.event_trees.tree import Branch, EventTree
from reliab_core.systems import Gate, Parts, System
from reliab_core.systems.events import Scope
from reliab_core.systems.io.mef_writing import add_definition, add_value, fault_tree_element, identifiers, xml_bytes
from reliab_core.systems.laws.formulas import Formula
from reliab_core.systems.structure import as_fault_tree


def write_event_tree(tree: EventTree, systems: Sequence[System], parts: Parts) -> bytes:
    """A study's tree. The format starts from a given initiating event, so what that shares with a barrier is lost."""
    used, scope = linked(tree, systems, parts)
    gates: list[Gate] = []
    tops = {}
    for system in used:
        model = as_fault_tree(system.model, scope.causes)
        names = {gate.name: f"{system.name}: {gate.name}" for gate in model.gates_under([model.top])}
        tops[system.name] = names[model.top] = system.name + (" fails" if system.name in scope.causes else "")
        for gate in model.gates_under([model.top]):
            gates.append(gate.replace(name=names[gate.name], inputs=[names.get(name, name) for name in gate.inputs]))
    forks = tree.forks

    def path(branch: Branch | None, siblings: Sequence[Branch]) -> Path:
        name, barrier = branch.name if branch else None, next((other for other in siblings if other.is_linked), None)
        after = forks.get(name, [])
        onward = tuple(path(other, after) for other in after)
        fork = next(
            (other.system or other.component or "" for other in after if other.is_linked), f"After {name or 'start'}"
        )
        step = Path(name or "", sequence="" if onward else name or "", fork=fork, paths=onward)
        if branch and barrier:
            down = tops[barrier.system] if barrier.system else barrier.component or ""
            gates.extend([Gate(name=f"not {down}", kind="not", inputs=(down,))] * branch.is_rest)
            return replace(step, formulas=(f"not {down}" if branch.is_rest else down,))
        return replace(step, factors=(typed_share(branch, siblings),)) if branch else step

    start = Start(tree.initiator.name, path(None, ()), analyse_tree(tree, systems, parts).initiating_frequency)
    ends = tuple((end.name, end.scenario or "", end.damage) for end in tree.ends)
    return write_sequences(SequenceModel((start,), tuple(dict.fromkeys(gates)), ends=ends), scope)


def write_sequences(model: SequenceModel, scope: Scope) -> bytes:
    """Each initiating event with a tree of its own, in which links and house events are written out."""
    ways = [way for start in model.starts for way in start.path.ends()]
    formulas = tuple(dict.fromkeys(name for way in ways for path in way for name in path.formulas))
    root, references = Element("opsa-mef"), dict[str, tuple[str, str]]()
    negations = {gate.name: gate.inputs[0] for gate in model.gates if gate.kind == "not"}
    if formulas:
        top = Gate(
            name="any collected formula", kind="or", inputs=tuple(negations.get(name, name) for name in formulas)
        )
        root, references = fault_tree_element("Barriers", model.tree(top).gates_under([top.name]), scope)
        root[0].remove(next(item for item in root[0] if item.get("name") == references[top.name][1]))
    opposites = {name: references[negations[name]] for name in formulas if name in negations}
    writer = _Writer(root, references | opposites, set(opposites), model)
    for start in model.starts:
        writer.add(start)
    return xml_bytes(root)


class _Writer:
    def __init__(
        self, root: Element, references: dict[str, tuple[str, str]], negated: set[str], model: SequenceModel
    ) -> None:
        self.root, self.references, self.negated = root, references, negated
        self.ends = {
            name: {SCENARIO: scenario, DAMAGE: repr(damage) if damage else ""} for name, scenario, damage in model.ends
        }
        self.taken = {identifier.lower() for _, identifier in references.values()}
        self.ids: dict[object, str] = {}

    def _fresh(self, name: str) -> str:
        stem = identifiers([name])[name]
        found = next(
            text for n in itertools.count(1) if (text := stem + (f"_{n}" if n > 1 else "")).lower() not in self.taken
        )
        self.taken.add(found.lower())
        return found

    def add(self, start: Start) -> None:
        kept = {} if start.frequency is None else {FREQUENCY: repr(start.frequency)}
        event = add_definition(self.root, "initiating-event", self._fresh(start.name), start.name, kept)
        tree = SubElement(self.root, "define-event-tree", name=self._fresh(f"{start.name} tree"))
        event.set("event-tree", tree.attrib["name"])
        first = self._as_formulas(start.path) if self.references else start.path
        ways = list(first.ends())
        # A functional event may come only once on a path, and in the order of the definitions.
        for depth, name in sorted({(depth, path.fork) for way in ways for depth, path in enumerate(way[:-1])}):
            self.ids[depth, name] = add_definition(tree, "functional-event", self._fresh(name), name).attrib["name"]
        for name in dict.fromkeys(way[-1].sequence for way in ways if way[-1].sequence not in self.ids):
            more = {key: value for key, value in self.ends.get(name, {}).items() if value}
            self.ids[name] = add_definition(tree, "sequence", self._fresh(name), name, more).attrib["name"]
        self._write(SubElement(tree, "initial-state"), first, 0)

    def _event(self, stem: str, chance: Formula | float) -> tuple[str, str]:
        """A new basic event and its opposite, by their keys in `references`."""
        name = self._fresh(stem)
        add_value(SubElement(self.root[0], "define-basic-event", name=name), chance)
        self.references |= dict.fromkeys((f"+{name}", f"-{name}"), ("basic-event", name))
        self.negated.add(f"-{name}")
        return f"+{name}", f"-{name}"

    def _as_formulas(self, path: Path) -> Path:
        """SCRAM takes no factors beside formulas. Shares of one fork become events that exclude each other."""
        own = tuple(self._event(path.state or "factor", factor)[0] for factor in path.factors)
        path = replace(path, formulas=(*path.formulas, *own), factors=())
        shares = [
            step.factors[0] for step in path.paths if len(step.factors) == 1 and isinstance(step.factors[0], float)
        ]
        if len(shares) == len(path.paths) > 1 and sum(shares) <= 1 + 1e-9:
            first, *rest = path.paths
            taken, other = self._event(first.state, min(shares[0], 1))
            left = [
                replace(step, factors=(min(share / (1 - shares[0]), 1) if shares[0] < 1 else 0.0,))
                for step, share in zip(rest, shares[1:], strict=True)
            ]
            if len(left) == 1 and abs(sum(shares) - 1) < 1e-9:
                later = replace(left[0], formulas=(other, *left[0].formulas), factors=())
            else:
                later = Path(f"not {first.state}", (other,), fork=path.fork, paths=tuple(left))
            path = replace(path, paths=(replace(first, formulas=(taken, *first.formulas), factors=()), later))
        return replace(path, paths=tuple(map(self._as_formulas, path.paths)))

    def _write(self, parent: Element, path: Path, depth: int) -> None:
        for formula in path.formulas:
            collect, (tag, name) = SubElement(parent, "collect-formula"), self.references[formula]
            SubElement(SubElement(collect, "not") if formula in self.negated else collect, tag, name=name)
        for factor in path.factors:
            add_value(SubElement(parent, "collect-expression"), factor)
        if not path.paths:
            SubElement(parent, "sequence", name=self.ids[path.sequence])
            return
        fork = SubElement(parent, "fork", {"functional-event": self.ids[depth, path.fork]})
        states = identifiers(
            [
                step.state + (f" {at}" if any(step.state == other.state for other in path.paths[:at]) else "")
                for at, step in enumerate(path.paths)
            ]
        )
        for step, state in zip(path.paths, states.values(), strict=True):
            self._write(SubElement(fork, "path", state=state), step, depth + 1)
