"""Fault trees from the Open-PSA Model Exchange Format."""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import get_args
from xml.etree.ElementTree import Element

from reliab_core.errors import InputError
from reliab_core.systems.fault_tree import CauseGroup, EventLaw, FaultTree, Gate, GateKind, inputs_first
from reliab_core.systems.io.mef_numbers import IN_HOURS, group_shares, in_hours, read_formula
from reliab_core.systems.io.model_tables import topped
from reliab_core.systems.laws.formulas import Formula
from reliab_core.tables import Table, read_number
from reliab_core.wording import counted, listed, quoted

OWN_NAME = "reliab-name"
"""The attribute that keeps a name which the format does not allow."""
_REMARKS = ("label", "attributes")
_CONTAINERS = ("define-fault-tree", "define-component")
_DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event", "define-parameter", "define-CCF-group")
_RULES = ("define-substitution", "define-alignment", "define-initiating-event", "define-event-tree", "define-rule")
_REFERENCES = ("event", "gate", "basic-event", "house-event")
_CONNECTIVES = frozenset(get_args(GateKind)) - {"true", "false"}


@dataclass(frozen=True)
class Definition:
    """An element that defines something, and where it stands."""

    file: str
    kind: str
    name: str
    scope: str
    private: bool
    element: Element

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Say in an error which definition it is about."""
        try:
            yield
        except InputError as error:
            cause = str(error).removeprefix(f"“{self.name}”: ").removesuffix(".")
            raise type(error)(f"{self.file}, {self.kind.replace('-', ' ')} “{self.name}”: {cause}.") from None


@dataclass
class _Names:
    """Definitions by their full paths and their public names. Parameters have names of their own."""

    definitions: list[Definition] = field(default_factory=list)
    known: dict[tuple[bool, str], Definition] = field(default_factory=dict)
    taken: set[tuple[bool, str]] = field(default_factory=set)
    unread: Counter[str] = field(default_factory=Counter)

    def gather(self, file: str, parent: Element, scope: str = "", private: bool = False) -> None:
        for element in parent:
            hidden = element.get("role", "private" if private else "public") == "private"
            if element.tag in _CONTAINERS:
                self.gather(file, element, f"{scope}{element.get('name', '')}.", hidden)
            elif element.tag == "model-data":
                self.gather(file, element)
            elif element.tag == "define-CCF-group":
                self.definitions.append(Definition(file, "group", _name(file, element), scope, hidden, element))
                for member in element.findall("members/*"):
                    self.define(file, "basic-event", member, scope, hidden)
            elif element.tag in _DEFINITIONS:
                self.define(file, element.tag.removeprefix("define-"), element, scope, hidden)
            elif element.tag in _RULES:
                kind = element.tag.removeprefix("define-")
                self.definitions.append(Definition(file, kind, element.get("name", kind), scope, hidden, element))
            elif element.tag not in _REMARKS:
                self.unread[element.tag] += 1

    def define(self, file: str, kind: str, element: Element, scope: str, private: bool) -> None:
        name, space = _name(file, element), kind == "parameter"
        key = scope + name if private else name
        definition = Definition(file, kind, attribute(element, OWN_NAME) or key, scope, private, element)
        if (space, key) in self.known or (space, definition.name) in self.taken:
            raise InputError(f"{file}: “{definition.name}” is defined twice. Remove or rename one definition.")
        self.known[space, key] = self.known[space, scope + name] = definition
        self.taken.add((space, definition.name))
        self.definitions.append(definition)

    def find(self, user: Definition, reference: Element) -> Definition | None:
        name, space = _name(user.file, reference), reference.tag == "parameter"
        return self.known.get((space, user.scope + name)) or self.known.get((space, name))

    def of_kind(self, *kinds: str) -> list[Definition]:
        return [definition for definition in self.definitions if definition.kind in kinds]


class Definitions:
    """All that some Open-PSA files define. Whatever is not read is named in a warning, or refused.

    `stated` has the gates as they were written. `gates` has those for substitutions and phases too, and `rules`
    names the ones that must hold in every state that counts.
    """

    def __init__(self, table: Table, roots: Sequence[tuple[str, Element]]) -> None:
        self.names = _Names()
        for file, root in roots:
            self.names.gather(file, root)
        self.gates: dict[str, Gate] = {}
        self.laws: list[EventLaw] = []
        self.groups: list[CauseGroup] = []
        self._parameters: dict[str, Formula | float] = {}
        kinds = ("gate", "house-event", "basic-event", "group")
        for item in [*_parameters_in_order(self.names), *self.names.of_kind(*kinds)]:
            with item.blamed():
                self._read(item)
        _remark(table, self.names, roots)
        self.stated = list(self.gates.values())
        self.rules = [self._substitution(item) for item in self.names.of_kind("substitution")]
        if self.rules:
            table.note(f"States that {counted(len(self.rules), 'substitution')} rule out were taken off the top event.")
        self.phases = _aligned(table, self)

    def value(self, user: Definition, element: Element) -> Formula | float:
        """A number, or a formula in the mission time."""

        def unit(reference: Element) -> str:
            return found.element.get("unit", "") if (found := self.names.find(user, reference)) else ""

        converted = in_hours(element, unit)
        return read_formula(converted, lambda reference: self._parameters[_parameter(self.names, user, reference)])

    def literal(self, user: Definition, formula: Element, name: str) -> str:
        """The gate or event that a formula stands for. One with no name of its own takes `name`."""
        if formula.tag in _REFERENCES:
            return _event(self.names, user, formula)
        if formula.tag == "not" and len(formula) == 1 and formula[0].tag in _REFERENCES:
            name = f"not {_event(self.names, user, formula[0])}"
        while (False, name) in self.names.taken:
            name += "′"
        if name not in self.gates:
            self._add_gate(user, name, formula)
        return name

    def house_setting(self, user: Definition, setting: Element) -> tuple[str, bool]:
        """The house event that a `set-house-event` names, and its new state."""
        house = _event(self.names, user, Element("house-event", name=setting.get("name", "")))
        return house, only_child(setting).get("value", "").lower() in ("true", "1")

    def _read(self, item: Definition) -> None:
        if item.kind == "parameter":
            self._parameters[item.name] = self.value(item, only_child(item.element))
        elif item.kind in ("gate", "house-event"):
            unset = item.kind == "house-event" and not content(item.element)
            self._add_gate(item, item.name, Element("constant", value="false") if unset else only_child(item.element))
        elif item.kind == "group":
            members = tuple(_event(self.names, item, member) for member in item.element.findall("members/*"))
            total = self.value(item, only_child(item.element.find("distribution")))
            factors = [(part.get("level"), self.value(item, only_child(part))) for part in item.element.iter("factor")]
            shares = group_shares(item.element.get("model", ""), len(members), factors)
            self.groups.append(CauseGroup.checked(name=item.name, members=members, shares=shares))
            self.laws += [_law(member, total) for member in members]
        elif content(item.element):
            self.laws.append(_law(item.name, self.value(item, only_child(item.element))))

    def _add_gate(self, user: Definition, name: str, formula: Element) -> None:
        """Add a gate, and one more for each formula nested in it."""
        if formula.tag == "constant":
            state = formula.get("value", "").lower()
            self.gates[name] = Gate.checked(name=name, kind={"1": "true", "0": "false"}.get(state, state))
            return
        bare = formula.tag in _REFERENCES
        if not bare and formula.tag not in _CONNECTIVES:
            raise InputError(f"<{formula.tag}> is not a supported gate; use {', '.join(sorted(_CONNECTIVES))}")
        parts = enumerate([formula] if bare else formula, 1)
        inputs = tuple(self.literal(user, part, f"{name}, part {place}") for place, part in parts)
        kind, least, most = "or" if bare else formula.tag, formula.get("min"), formula.get("max")
        self.gates[name] = Gate.checked(name=name, kind=kind, inputs=inputs, least=least, most=most)

    def _substitution(self, item: Definition) -> str:
        """A declarative substitution holds that its hypothesis implies its target."""
        if {part.tag for part in content(item.element)} != {"hypothesis", "target"}:
            raise InputError(
                f"{item.file}: the <define-substitution> “{item.name}” needs a hypothesis and a target alone. With a "
                "source it rewrites cut sets, which an exact probability cannot follow. Use gates instead."
            )
        rule = Element("imply")
        rule.extend([only_child(item.element.find("hypothesis")), only_child(item.element.find("target"))])
        return self.literal(item, rule, f"substitution {item.name}")


def read_mef(table: Table, roots: Sequence[tuple[str, Element]]) -> FaultTree:
    """Join the named files into one fault tree."""
    found = Definitions(table, roots)
    top, gates = topped(table, found.stated).top, list(found.gates.values())
    if found.rules:
        gates.append(Gate(name=f"{top}, with its substitutions", kind="and", inputs=(top, *found.rules)))
        top = gates[-1].name
    return FaultTree.checked(gates=gates, top=top, laws=found.laws, groups=found.groups, phases=found.phases)


def _aligned(table: Table, found: Definitions) -> tuple[tuple[str, str], ...]:
    """Phases exclude each other, so each is chosen by an event of its own among the time that earlier ones leave."""
    alignments = {item.name: item for item in found.names.of_kind("alignment")}
    if not alignments:
        return ()
    only = next(iter(alignments)) if len(alignments) == 1 else None
    item = alignments[table.ask("alignment", "Which alignment holds?", alignments, only)]
    phases = {_name(item.file, phase): phase for phase in item.element.findall("define-phase")}
    shares = [read_number(phase.get("time-fraction", "")) or 0 for phase in phases.values()]
    if abs(sum(shares) - 1) > 1e-4 or min(shares) <= 0:
        raise table.error(f"the phases of “{item.name}” need time fractions above 0 that add up to 1. Correct them.")
    gates, laws, later = found.gates, found.laws, list[str]()
    during = {name: f"phase {name}" for name in phases}
    for at, (name, gate) in enumerate(during.items()):
        own = [f"{item.name}: {name}"] if at < len(shares) - 1 else []
        gates[gate] = Gate(name=gate, kind="and" if own or later else "true", inputs=(*later, *own))
        for event in own:
            laws.append(EventLaw(name=event, probability=shares[at] / sum(shares[at:])))
            later.append(f"not {event}")
            gates[later[-1]] = Gate(name=later[-1], kind="not", inputs=(event,))
    settings = {
        name: dict(found.house_setting(item, part) for part in phase.findall("set-house-event"))
        for name, phase in phases.items()
    }
    for house in {house for states in settings.values() for house in states}:
        true = tuple(during[name] for name in phases if settings[name].get(house, gates[house].kind == "true"))
        gates[house] = Gate(name=house, kind="or" if true else "false", inputs=true)
    table.note(f"The phases of “{item.name}” were weighted by their shares of the time.")
    return tuple(during.items())


def _remark(table: Table, names: _Names, roots: Sequence[tuple[str, Element]]) -> None:
    tags = {element.tag for _, root in roots for element in root.iter()}
    units = {element.get("unit", "") for _, root in roots for element in root.iterfind(".//*[@unit]")}
    if names.unread:
        table.warn(f"These parts were not read or applied: {listed((f'<{tag}>' for tag in names.unread), 50)}.")
    if any(tag.endswith("-deviate") or tag == "histogram" for tag in tags):
        table.note("Each random deviate was taken at its mean.")
    if "histogram" in tags:
        table.note(
            "A histogram's bins were read as SCRAM reads them, with the second number as a weight. In the "
            "specification it is the value, and the bin's width the weight, which can give another mean."
        )
    if other := sorted(units & IN_HOURS.keys()):
        table.note(
            f"Figures in {quoted(other)} are converted where they enter a law whose time has a unit too, unless its "
            "formula converts them itself. Elsewhere they are used as they stand."
        )


def attribute(element: Element, name: str) -> str:
    """The value of one of an element's own attributes, or nothing."""
    found = (item.get("value", "") for item in element.iterfind("attributes/attribute") if item.get("name") == name)
    return next(found, "")


def _name(file: str, element: Element) -> str:
    if name := element.get("name", "").strip():
        return name
    raise InputError(f"{file}: a <{element.tag}> has no name. Give it one.")


def content(element: Element) -> list[Element]:
    """The children, without labels and attributes."""
    return [child for child in element if child.tag not in _REMARKS]


def only_child(element: Element | None) -> Element:
    """The one formula or value in an element."""
    found = [] if element is None else content(element)
    if len(found) != 1:
        raise InputError(f"it needs exactly one formula or value, but has {len(found)}")
    return found[0]


def _law(name: str, probability: Formula | float) -> EventLaw:
    if isinstance(probability, float) and not 0 <= probability <= 1:
        raise InputError(f"its probability is {probability:g}, but it must be from 0 to 1")
    return EventLaw(name=name, probability=probability)


def _parameter(names: _Names, user: Definition, reference: Element) -> str:
    if found := names.find(user, reference):
        return found.name
    raise InputError(f"the parameter “{reference.get('name')}” is not defined; define it, or add its file")


def _parameters_in_order(names: _Names) -> list[Definition]:
    by_name = {item.name: item for item in names.of_kind("parameter")}
    uses = {
        name: [found.name for part in item.element.iter("parameter") if (found := names.find(item, part))]
        for name, item in by_name.items()
    }
    try:
        return [by_name[name] for name in inputs_first(uses, uses)]
    except InputError as error:
        raise InputError(f"Among the parameters, {error}.") from None


def _event(names: _Names, user: Definition, reference: Element) -> str:
    """A basic event may be left undefined here, since a table of rates can supply it."""
    found, kind = names.find(user, reference), reference.get("type", reference.tag)
    if found and kind in ("event", found.kind):
        return found.name
    if not found and kind in ("event", "basic-event"):
        return _name(user.file, reference)
    cause = f"is a {found.kind}; correct the reference" if found else "is not defined; define it, or add its file"
    raise InputError(f"the {kind} “{reference.get('name')}” {cause}")
