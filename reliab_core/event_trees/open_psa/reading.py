"""Walk Open-PSA event trees, with their links, branches, rules and house events written out in place."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element

from reliab_core.errors import InputError, LimitError
from reliab_core.event_trees.open_psa.sequences import Path, SequenceModel, Start
from reliab_core.systems import Gate
from reliab_core.systems.fault_tree import inputs_first
from reliab_core.systems.io.mef_reading import OWN_NAME, Definition, Definitions, attribute, content, only_child
from reliab_core.systems.laws.formulas import Formula
from reliab_core.tables import Table, read_number
from reliab_core.wording import listed, quoted

FREQUENCY, SCENARIO, DAMAGE = "reliab-frequency", "reliab-scenario", "reliab-damage"
MAX_STEPS = 200_000
MAX_FORKS_IN_A_ROW = 150
Roots = Sequence[tuple[str, Element]]


@dataclass(frozen=True)
class _Place:
    """What a path has met so far. `within` has the trees, branches and rules that it is in, to find loops."""

    initiator: str
    tree: Definition
    states: dict[str, str] = field(default_factory=dict)
    houses: dict[str, bool] = field(default_factory=dict)
    within: tuple[str, ...] = ()
    forks: int = 0

    def inside(self, name: str) -> "_Place":
        if name in self.within:
            raise InputError(f"its links form a loop: {' → '.join((*self.within, name))}; remove one")
        if len(self.within) + self.forks > MAX_FORKS_IN_A_ROW:
            raise LimitError(f"a path is over the limit of {MAX_FORKS_IN_A_ROW} forks and links; split the tree")
        return replace(self, within=(*self.within, name))


def has_event_trees(roots: Roots) -> bool:
    """Whether any of a model's files defines an event tree."""
    return any(root.find("define-event-tree") is not None for _, root in roots)


def read_sequences(table: Table, roots: Roots) -> SequenceModel:
    """Every initiating event's tree. Where there is none, each tree that no other leads to starts by itself."""
    walker = _Walker(Definitions(table, roots))
    events = walker.found.names.of_kind("initiating-event")
    linked = {link.get("name") for _, root in roots for link in root.iter("event-tree")}
    if idle := [event.name for event in events if not event.element.get("event-tree")]:
        table.warn(f"These initiating events lead to no event tree: {quoted(idle)}.")
    begun = [(event, event.element.get("event-tree", "")) for event in events if event.name not in idle]
    begun = begun or [(tree, name) for name, tree in walker.trees.items() if name not in linked]
    if not begun:
        raise table.error("it has no event tree that an initiating event leads to. Define one.")
    if len({event.name for event, _ in begun}) < len(begun):
        raise table.error("two initiating events have one name. Rename one.")
    starts = []
    for event, tree in begun:
        with event.blamed():
            path = walker.walk("", [Element("event-tree", name=tree)], _Place(event.name, event))
        path = replace(path, formulas=(*walker.found.rules, *path.formulas))
        starts.append(Start(_own_name(event.element), path, read_number(attribute(event.element, FREQUENCY))))
    found = walker.found
    return SequenceModel(
        tuple(starts), tuple(found.gates.values()), tuple(found.laws), tuple(found.groups), tuple(walker.ends.values())
    )


def _own_name(element: Element) -> str:
    return attribute(element, OWN_NAME) or element.get("name", "")


class _Walker:
    def __init__(self, found: Definitions) -> None:
        self.found, self.steps = found, 0
        self.trees = {item.name: item for item in found.names.of_kind("event-tree")}
        self.rules = {item.name: item for item in found.names.of_kind("rule")}
        self.ends: dict[str, tuple[str, str, float]] = {}
        self._names: dict[Element, str] = {}
        self._under_houses: dict[tuple[str, frozenset[tuple[str, bool]]], str] = {}
        self._parts = {
            (item.name, part.tag, part.get("name")): part for item in self.trees.values() for part in item.element
        }

    def walk(self, state: str, instructions: Sequence[Element], place: _Place) -> Path:
        """Carry out instructions up to the next fork or the end."""
        waiting, sequence = list(reversed(instructions)), ""
        formulas: list[str] = []
        factors: list[Formula | float] = []
        while waiting:
            step, self.steps = waiting.pop(), self.steps + 1
            if self.steps > MAX_STEPS:
                raise LimitError(f"its paths are over the limit of {MAX_STEPS:,} steps; split the model")
            if step.tag == "collect-formula":
                formulas.append(self._collected(only_child(step), place))
            elif step.tag == "collect-expression":
                factors.append(self.found.value(place.tree, only_child(step)))
            elif step.tag == "set-house-event" and step.get("direction", "forward") == "forward":
                place = replace(place, houses=place.houses | dict([self.found.house_setting(place.tree, step)]))
            elif step.tag == "fork":
                name, paths = self._fork(step, place)
                return Path(state, tuple(formulas), tuple(factors), fork=name, paths=paths)
            else:
                sequence = self._sequence(step, place) if step.tag == "sequence" else sequence
                more, place = self._expanded(step, place)
                waiting += reversed(more)
        if not sequence:
            raise InputError(f"the path “{state}” of “{place.tree.name}” leads nowhere; end it in a sequence")
        return Path(state, tuple(formulas), tuple(factors), sequence)

    def _fork(self, fork: Element, place: _Place) -> tuple[str, tuple[Path, ...]]:
        event, paths = fork.get("functional-event", ""), []
        for path in fork.findall("path"):
            state = path.get("state", "")
            onward = replace(place.inside(""), within=place.within, states=place.states | {event: state})
            paths.append(self.walk(state, content(path), replace(onward, forks=place.forks + 1)))
        if not paths:
            raise InputError(f"the fork “{event}” has no path; add one")
        defined = self._parts.get((place.tree.name, "define-functional-event", event))
        return event if defined is None else _own_name(defined), tuple(paths)

    def _part(self, step: Element, place: _Place) -> tuple[Definition, Element]:
        """A sequence or a branch: that of the present tree, or else of any other."""
        for tree in (place.tree, *self.trees.values()):
            if (part := self._parts.get((tree.name, f"define-{step.tag}", step.get("name")))) is not None:
                return tree, part
        raise InputError(f"the {step.tag} “{step.get('name')}” is not defined; define it, or add its file")

    def _sequence(self, step: Element, place: _Place) -> str:
        part = self._part(step, place)[1]
        name = _own_name(part)
        self.ends[name] = (name, attribute(part, SCENARIO), read_number(attribute(part, DAMAGE)) or 0)
        return name

    def _expanded(self, step: Element, place: _Place) -> tuple[list[Element], _Place]:
        """The instructions that one stands for."""
        name = step.get("name", "")
        if step.tag == "block":
            return content(step), place
        if step.tag == "if" and len(parts := content(step)) in (2, 3):
            return parts[1:2] if self._holds(parts[0], place) else parts[2:], place
        if step.tag in ("sequence", "branch"):
            return content(self._part(step, place)[1]), place.inside(f"{place.tree.name}.{name} ({step.tag})")
        if step.tag == "rule" and name in self.rules:
            uses = {key: [use.get("name", "") for use in rule.element.iter("rule")] for key, rule in self.rules.items()}
            inputs_first(uses, [name])
            return content(self.rules[name].element), place
        if step.tag == "event-tree" and name in self.trees:
            if (first := self.trees[name].element.find("initial-state")) is None:
                raise InputError(f"the event tree “{name}” has no <initial-state>; add one")
            return content(first), replace(place.inside(name), tree=self.trees[name])
        if step.tag in ("rule", "event-tree"):
            raise InputError(f"the {step.tag} “{name}” is not defined; define it, or add its file")
        what = f"<{step.tag}>" + (f" with the direction {step.get('direction')}" if step.get("direction") else "")
        raise InputError(f"{what} is not supported in an event tree; use house events that are set going forward")

    def _holds(self, condition: Element, place: _Place) -> bool:
        def settled(element: Element) -> Element:
            name, copy = element.get("name", ""), Element(element.tag, element.attrib)
            if element.tag == "test-initiating-event":
                return Element("float", value=str(int(name == place.initiator)))
            if element.tag == "test-functional-event":
                return Element("float", value=str(int(place.states.get(name) == element.get("state"))))
            copy.extend(map(settled, element))
            return copy

        if isinstance(value := self.found.value(place.tree, settled(condition)), Formula):
            raise InputError("the condition of an <if> depends on the time; make it a constant or a test")
        return bool(value)

    def _collected(self, formula: Element, place: _Place) -> str:
        """The gate of a formula. Under other house events, each gate that they reach has a copy."""
        if formula not in self._names:
            self._names[formula] = self.found.literal(
                place.tree, formula, f"{place.tree.name}, formula {len(self._names) + 1}"
            )
        gates, top = self.found.gates, self._names[formula]
        houses = {name: on for name, on in place.houses.items() if gates[name].kind != str(on).lower()}
        key = (top, frozenset(houses.items()))
        if houses and key not in self._under_houses:
            reached: dict[str, frozenset[str]] = {}
            copies: dict[str, str] = {}
            for name in inputs_first({name: gate.inputs for name, gate in gates.items()}, [top]):
                gate = gates[name]
                below = frozenset().union(*(reached.get(item, ()) for item in gate.inputs))
                reached[name] = frozenset([name]) if name in houses else below
                if reached[name]:
                    settings = listed(
                        (f"{house} {'on' if houses[house] else 'off'}" for house in sorted(reached[name])), 999
                    )
                    copies[name] = settings if name in houses else f"{name} with {settings}"
                    inputs = tuple(copies.get(item, item) for item in gate.inputs)
                    copy = Gate.checked(name=copies[name], kind=str(houses[name]).lower()) if name in houses else None
                    gates[copies[name]] = copy or gate.replace(name=copies[name], inputs=inputs)
            self._under_houses[key] = copies.get(top, top)
        return self._under_houses.get(key, top)
