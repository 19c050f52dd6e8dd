"""Fault trees from the Open-PSA Model Exchange Format."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import get_args
from xml.etree.ElementTree import Element

from reliab_core.errors import InputError
from reliab_core.systems.fault_tree import CauseGroup, EventLaw, Gate, GateKind, inputs_first
from reliab_core.systems.formulas import Formula
from reliab_core.systems.mef_numbers import group_shares, read_formula
from reliab_core.wording import listed, quoted

OWN_NAME = "reliab-name"
"""The attribute that keeps a name which the format does not allow."""
_REMARKS = ("label", "attributes")
_CONTAINERS = ("define-fault-tree", "define-component")
_DEFINITIONS = ("define-gate", "define-basic-event", "define-house-event", "define-parameter", "define-CCF-group")
_REFERENCES = ("event", "gate", "basic-event", "house-event")
_CONNECTIVES = frozenset(get_args(GateKind)) - {"true", "false"}


@dataclass(frozen=True)
class MefModel:
    """Everything that the files define, before a top gate is chosen."""

    gates: tuple[Gate, ...]
    laws: tuple[EventLaw, ...]
    groups: tuple[CauseGroup, ...]
    notes: tuple[str, ...]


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
            elif element.tag == "define-substitution":
                raise InputError(f"{file}: <{element.tag}> changes the result and is not supported. Use gates instead.")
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


def read_mef(roots: Sequence[tuple[str, Element]]) -> MefModel:
    """Join the named files into one model. Whatever is not read is named in a note, or refused."""
    names = _Names()
    for file, root in roots:
        names.gather(file, root)
    gates: dict[str, Gate] = {}
    laws: list[EventLaw] = []
    groups: list[CauseGroup] = []
    parameters: dict[str, Formula | float] = {}

    def value(user: _Definition, element: Element) -> Formula | float:
        return read_formula(element, lambda reference: parameters[_parameter(names, user, reference)])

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
    return MefModel(tuple(gates.values()), tuple(laws), tuple(groups), _notes(names, roots))


def _notes(names: _Names, roots: Sequence[tuple[str, Element]]) -> tuple[str, ...]:
    tags = {element.tag for _, root in roots for element in root.iter()}
    units = {element.get("unit", "") for _, root in roots for element in root.iterfind(".//*[@unit]")}
    notes = []
    if names.unread:
        notes.append(f"These parts were not read or applied: {listed((f'<{tag}>' for tag in names.unread), 50)}.")
    if any(tag.endswith("-deviate") or tag == "histogram" for tag in tags):
        notes.append("Each random deviate was taken at its mean.")
    if other := sorted(units & {"years", "years-1", "fit"}):
        notes.append(
            f"The units {quoted(other)} were not converted: figures are used as they stand, with time in hours."
        )
    return tuple(notes)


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
