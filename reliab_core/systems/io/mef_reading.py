"""Fault trees from the Open-PSA Model Exchange Format."""

from collections import Counter
from collections.abc import Sequence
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
_RULES = ("define-substitution", "define-alignment")
_REFERENCES = ("event", "gate", "basic-event", "house-event")
_CONNECTIVES = frozenset(get_args(GateKind)) - {"true", "false"}


@dataclass(frozen=True)
class _Definition:
    file: str
    kind: str
    name: str
    scope: str
    private: bool
    element: Element


@dataclass
class _Names:
    """Definitions by their full paths and their public names. Parameters have names of their own."""

    definitions: list[_Definition] = field(default_factory=list)
    known: dict[tuple[bool, str], _Definition] = field(default_factory=dict)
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
                self.definitions.append(_Definition(file, "group", _name(file, element), scope, hidden, element))
                for member in element.findall("members/*"):
                    self.define(file, "basic-event", member, scope, hidden)
            elif element.tag in _DEFINITIONS:
                self.define(file, element.tag.removeprefix("define-"), element, scope, hidden)
            elif element.tag in _RULES:
                kind = element.tag.removeprefix("define-")
                self.definitions.append(_Definition(file, kind, element.get("name", kind), scope, hidden, element))
            elif element.tag not in _REMARKS:
                self.unread[element.tag] += 1

    def define(self, file: str, kind: str, element: Element, scope: str, private: bool) -> None:
        name, space = _name(file, element), kind == "parameter"
        key = scope + name if private else name
        kept = [item.get("value") for item in element.iter("attribute") if item.get("name") == OWN_NAME]
        definition = _Definition(file, kind, next(filter(None, kept), key), scope, private, element)
        if (space, key) in self.known or (space, definition.name) in self.taken:
            raise InputError(f"{file}: “{definition.name}” is defined twice. Remove or rename one definition.")
        self.known[space, key] = self.known[space, scope + name] = definition
        self.taken.add((space, definition.name))
        self.definitions.append(definition)

    def find(self, user: _Definition, reference: Element) -> _Definition | None:
        name, space = _name(user.file, reference), reference.tag == "parameter"
        return self.known.get((space, user.scope + name)) or self.known.get((space, name))

    def of_kind(self, *kinds: str) -> list[_Definition]:
        return [definition for definition in self.definitions if definition.kind in kinds]


def read_mef(table: Table, roots: Sequence[tuple[str, Element]]) -> FaultTree:
    """Join the named files into one model. Whatever is not read is named in a warning, or refused."""
    names = _Names()
    for file, root in roots:
        names.gather(file, root)
    gates: dict[str, Gate] = {}
    laws: list[EventLaw] = []
    groups: list[CauseGroup] = []
    parameters: dict[str, Formula | float] = {}

    def value(user: _Definition, element: Element) -> Formula | float:
        def unit(reference: Element) -> str:
            return found.element.get("unit", "") if (found := names.find(user, reference)) else ""

        converted = in_hours(element, unit)
        return read_formula(converted, lambda reference: parameters[_parameter(names, user, reference)])

    for item in [*_parameters_in_order(names), *names.of_kind("gate", "house-event", "basic-event", "group")]:
        try:
            if item.kind == "parameter":
                parameters[item.name] = value(item, _only(item.element))
            elif item.kind in ("gate", "house-event"):
                unset = item.kind == "house-event" and not _content(item.element)
                formula = Element("constant", value="false") if unset else _only(item.element)
                _add_gate(names, item, item.name, formula, gates)
            elif item.kind == "group":
                members = tuple(_event(names, item, member) for member in item.element.findall("members/*"))
                total = value(item, _only(item.element.find("distribution")))
                factors = [(part.get("level"), value(item, _only(part))) for part in item.element.iter("factor")]
                shares = group_shares(item.element.get("model", ""), len(members), factors)
                groups.append(CauseGroup.checked(name=item.name, members=members, shares=shares))
                laws += [_law(member, total) for member in members]
            elif _content(item.element):
                laws.append(_law(item.name, value(item, _only(item.element))))
        except InputError as error:
            cause = str(error).removeprefix(f"“{item.name}”: ").removesuffix(".")
            raise InputError(f"{item.file}, {item.kind.replace('-', ' ')} “{item.name}”: {cause}.") from None
    _remark(table, names, roots)
    tree = topped(table, list(gates.values()), laws=tuple(laws), groups=tuple(groups))
    return _aligned(table, names, _substituted(table, names, tree))


def _substituted(table: Table, names: _Names, tree: FaultTree) -> FaultTree:
    """A declarative substitution holds that its hypothesis implies its target: states that break it do not count."""
    gates, kept = {gate.name: gate for gate in tree.gates}, []
    for item in names.of_kind("substitution"):
        if {part.tag for part in _content(item.element)} != {"hypothesis", "target"}:
            raise InputError(
                f"{item.file}: the <define-substitution> “{item.name}” needs a hypothesis and a target alone. With a "
                "source it rewrites cut sets, which an exact probability cannot follow. Use gates instead."
            )
        rule = Element("imply")
        rule.extend([_only(item.element.find("hypothesis")), _only(item.element.find("target"))])
        kept.append(f"substitution {item.name}")
        _add_gate(names, item, kept[-1], rule, gates)
    if not kept:
        return tree
    table.note(f"States that {counted(len(kept), 'substitution')} rule out were taken off the top event.")
    top = Gate(name=f"{tree.top}, with its substitutions", kind="and", inputs=(tree.top, *kept))
    return tree.replace(gates=(*gates.values(), top), top=top.name)


def _aligned(table: Table, names: _Names, tree: FaultTree) -> FaultTree:
    """Phases exclude each other, so each is chosen by an event of its own among the time that earlier ones leave."""
    alignments = {item.name: item for item in names.of_kind("alignment")}
    if not alignments:
        return tree
    only = next(iter(alignments)) if len(alignments) == 1 else None
    item = alignments[table.ask("alignment", "Which alignment holds?", alignments, only)]
    phases = {_name(item.file, phase): phase for phase in item.element.findall("define-phase")}
    shares = [read_number(phase.get("time-fraction", "")) or 0 for phase in phases.values()]
    if abs(sum(shares) - 1) > 1e-4 or min(shares) <= 0:
        raise table.error(f"the phases of “{item.name}” need time fractions above 0 that add up to 1. Correct them.")
    gates, laws, later = {gate.name: gate for gate in tree.gates}, list(tree.laws), list[str]()
    during = {name: f"phase {name}" for name in phases}
    for at, (name, gate) in enumerate(during.items()):
        own = [f"{item.name}: {name}"] if at < len(shares) - 1 else []
        gates[gate] = Gate(name=gate, kind="and" if own or later else "true", inputs=(*later, *own))
        for event in own:
            laws.append(EventLaw(name=event, probability=shares[at] / sum(shares[at:])))
            later.append(f"not {event}")
            gates[later[-1]] = Gate(name=later[-1], kind="not", inputs=(event,))
    settings = {name: house_settings(item, names, phase) for name, phase in phases.items()}
    for house in {house for states in settings.values() for house in states}:
        true = tuple(during[name] for name in phases if settings[name].get(house, gates[house].kind == "true"))
        gates[house] = Gate(name=house, kind="or" if true else "false", inputs=true)
    table.note(f"The phases of “{item.name}” were weighted by their shares of the time.")
    return tree.replace(gates=tuple(gates.values()), laws=tuple(laws), phases=tuple(during.items()))


def house_settings(user: _Definition, names: _Names, parent: Element) -> dict[str, bool]:
    """The state to which an element's own instructions set each house event."""
    found = {}
    for setting in parent.findall("set-house-event"):
        house = _event(names, user, Element("house-event", name=setting.get("name", "")))
        found[house] = _only(setting).get("value", "").lower() in ("true", "1")
    return found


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


def _name(file: str, element: Element) -> str:
    if name := element.get("name", "").strip():
        return name
    raise InputError(f"{file}: a <{element.tag}> has no name. Give it one.")


def _content(element: Element) -> list[Element]:
    return [child for child in element if child.tag not in _REMARKS]


def _only(element: Element | None) -> Element:
    content = [] if element is None else _content(element)
    if len(content) != 1:
        raise InputError(f"it needs exactly one formula or value, but has {len(content)}")
    return content[0]


def _law(name: str, probability: Formula | float) -> EventLaw:
    if isinstance(probability, float) and not 0 <= probability <= 1:
        raise InputError(f"its probability is {probability:g}, but it must be from 0 to 1")
    return EventLaw(name=name, probability=probability)


def _parameter(names: _Names, user: _Definition, reference: Element) -> str:
    if found := names.find(user, reference):
        return found.name
    raise InputError(f"the parameter “{reference.get('name')}” is not defined; define it, or add its file")


def _parameters_in_order(names: _Names) -> list[_Definition]:
    by_name = {item.name: item for item in names.of_kind("parameter")}
    uses = {
        name: [found.name for part in item.element.iter("parameter") if (found := names.find(item, part))]
        for name, item in by_name.items()
    }
    try:
        return [by_name[name] for name in inputs_first(uses, uses)]
    except InputError as error:
        raise InputError(f"Among the parameters, {error}.") from None


def _event(names: _Names, user: _Definition, reference: Element) -> str:
    """A basic event may be left undefined here, since a table of rates can supply it."""
    found, kind = names.find(user, reference), reference.get("type", reference.tag)
    if found and kind in ("event", found.kind):
        return found.name
    if not found and kind in ("event", "basic-event"):
        return _name(user.file, reference)
    cause = f"is a {found.kind}; correct the reference" if found else "is not defined; define it, or add its file"
    raise InputError(f"the {kind} “{reference.get('name')}” {cause}")


def _add_gate(names: _Names, user: _Definition, name: str, formula: Element, gates: dict[str, Gate]) -> None:
    """Add a gate, and one more for each formula nested in it."""
    if formula.tag == "constant":
        state = formula.get("value", "").lower()
        gates[name] = Gate.checked(name=name, kind={"1": "true", "0": "false"}.get(state, state))
        return
    bare = formula.tag in _REFERENCES
    if not bare and formula.tag not in _CONNECTIVES:
        raise InputError(f"<{formula.tag}> is not a supported gate; use {', '.join(sorted(_CONNECTIVES))}")
    inputs = []
    for place, part in enumerate([formula] if bare else formula, 1):
        if part.tag in _REFERENCES:
            inputs.append(_event(names, user, part))
            continue
        negation = part.tag == "not" and len(part) == 1 and part[0].tag in _REFERENCES
        inner = f"not {_event(names, user, part[0])}" if negation else f"{name}, part {place}"
        while (False, inner) in names.taken:
            inner += "′"
        if inner not in gates:
            _add_gate(names, user, inner, part, gates)
        inputs.append(inner)
    kind = "or" if bare else formula.tag
    least, most = formula.get("min"), formula.get("max")
    gates[name] = Gate.checked(name=name, kind=kind, inputs=tuple(inputs), least=least, most=most)
