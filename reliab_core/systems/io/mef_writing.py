"""Any system as an Open-PSA fault tree, in the plain part of the format that other programs read."""

import functools
import itertools
import re
from collections.abc import Callable, Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from reliab_core.components.laws.any_of import AnyOf
from reliab_core.components.laws.base import Law
from reliab_core.components.laws.voted import Voted
from reliab_core.systems.events import Event, Scope, scope_of
from reliab_core.systems.fault_tree import Gate, GateKind
from reliab_core.systems.io.mef_reading import OWN_NAME
from reliab_core.systems.laws.formulas import Formula, formula_of
from reliab_core.systems.model import Parts, System
from reliab_core.systems.structure import as_fault_tree

Value = Formula | float
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def write_mef(system: System, parts: Parts) -> bytes:
    """The model with the study's figures. Each common cause is written out as an event of its own."""
    scope = scope_of([system], parts)
    tree = as_fault_tree(system.model, scope.causes)
    return xml_bytes(fault_tree_element(system.name, tree.gates_under([tree.top]), scope)[0])


def check_laws(scope: Scope) -> None:
    """Refuse a law that the format lacks, without writing anything. Only standby groups have one."""
    for event in scope.events if scope.aliases else ():
        _of_event(event)


def xml_bytes(root: Element) -> bytes:
    """A whole file."""
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))


def fault_tree_element(title: str, given: Sequence[Gate], scope: Scope) -> tuple[Element, dict[str, tuple[str, str]]]:
    """A model with these gates, the top last, and the tag and identifier by which to refer to each name."""
    gates = list(given)
    taken = {event.name for event in scope.events} | {gate.name for gate in gates}

    def fresh(stem: str) -> str:
        name = next(name for count in itertools.count() if (name := stem + (f" {count}" if count else "")) not in taken)
        taken.add(name)
        return name

    names, used = [event.name for event in scope.events], {name for gate in gates for name in gate.inputs}
    for element, causes in scope.causes.items():
        if element in used and (len(causes) > 1 or scope.events[causes[0]].name != element):
            if scope.events[causes[0]].name == element:
                names[causes[0]] = fresh(f"{element} alone")
            gates.append(Gate(name=element, kind="or", inputs=tuple(names[index] for index in causes)))
    values: dict[str, Value] = {}

    def define(name: str, law: Law, share: float) -> str:
        """Channels that vote are events of their own under a gate."""
        if isinstance(law, Voted):
            inputs = [define(fresh(f"{name}, channel {at}"), part, share) for at, part in enumerate(law.channels, 1)]
            gates.append(Gate(name=name, kind="atleast", inputs=tuple(inputs), least=len(inputs) - law.need + 1))
        elif isinstance(law, AnyOf) and isinstance(law.parts[0], Voted):
            titles = (fresh(f"{name}, {part}") for part in ("channels", "common cause"))
            gates.append(Gate(name=name, kind="or", inputs=tuple(map(define, titles, law.parts, [share] * 2))))
        else:
            values[name] = formula_of(law.term(share))
        return name

    for name, event in zip(names, scope.events, strict=True):
        if event.is_common or event.spares:
            values[name] = _of_event(event)
        else:
            define(name, event.laws[0], event.share)
    plain: list[Gate] = []

    def helper(of: Gate, kind: GateKind, inputs: Sequence[str], least: int | None = None) -> str:
        plain.append(Gate(name=fresh(f"{of.name} part"), kind=kind, inputs=tuple(inputs), least=least))
        return plain[-1].name

    for gate in reversed(gates):
        plain.append(_plain_gate(gate, functools.partial(helper, gate)))
    if not given[-1].inputs:
        helper(given[-1], "or", [given[-1].name])
    return _document(title, plain, values)


def _plain_gate(gate: Gate, helper: Callable[..., str]) -> Gate:
    """The same gate without the types that SCRAM 0.16 lacks."""
    inputs, kind = list(gate.inputs), gate.kind
    if kind in ("iff", "imply") and inputs[0] == inputs[1]:
        kind, inputs = "or", [inputs[0], helper("not", inputs[:1])]
    elif kind == "iff":
        kind, inputs = "not", [helper("xor", inputs)]
    elif kind == "imply":
        kind, inputs = "or", [helper("not", inputs[:1]), inputs[1]]
    elif kind == "xor" and len(inputs) > 2:
        inputs = [functools.reduce(lambda a, b: helper("xor", [a, b]), inputs[:-1]), inputs[-1]]
    elif kind == "cardinality":
        enough = helper("atleast", inputs, gate.least) if gate.least else helper("true", [])
        most = gate.most or 0
        few = [helper("not", [helper("atleast", inputs, most + 1)])] if most < len(inputs) else []
        kind, inputs = "and", [enough, *few]
    return Gate(name=gate.name, kind=kind, inputs=tuple(inputs), least=gate.least if kind == "atleast" else None)


def _of_event(event: Event) -> Value:
    if event.is_common:
        each = [law.term(event.share) for law in event.laws if law.can_fail] or [0.0]
        return formula_of(each[0] if len(set(each)) == 1 else ("mean", *each))
    if not event.spares:
        return formula_of(event.laws[0].term(event.share))
    beta = max(event.spares)
    together, alone = (event.laws[0].term(event.share * share) for share in (beta, 1 - beta))
    return formula_of(("add", together, ("mul", ("sub", 1.0, together), *[alone] * (1 + len(event.spares)))))


def identifiers(names: Sequence[str]) -> dict[str, str]:
    """Names that the format allows, distinct in any letter case."""
    found, taken = {}, set[str]()
    for name in names:
        stem = re.sub(r"[^A-Za-z0-9_-]+|-(?![A-Za-z0-9_])", "_", name)
        stem = stem if re.match("[A-Za-z]", stem) else f"x{stem}"
        found[name] = stem if stem.lower() not in taken else f"{stem}_{len(taken)}"
        while found[name].lower() in taken:
            found[name] += "_"
        taken.add(found[name].lower())
    return found


def _document(
    title: str, gates: Sequence[Gate], events: dict[str, Value]
) -> tuple[Element, dict[str, tuple[str, str]]]:
    ids = identifiers([*events, *(gate.name for gate in gates)])
    tags = dict.fromkeys(events, "basic-event") | {
        gate.name: "gate" if gate.inputs else "house-event" for gate in gates
    }
    root = Element("opsa-mef")
    tree = SubElement(root, "define-fault-tree", name=identifiers([title])[title])

    def define(name: str) -> Element:
        return add_definition(tree, tags[name], ids[name], name)

    for gate in gates:
        parent, inputs = define(gate.name), list(dict.fromkeys(gate.inputs))
        kind = {1: "or", len(inputs): "and"}.get(gate.least or 0, gate.kind) if inputs else gate.kind
        if not inputs:
            SubElement(parent, "constant", value=kind)
        elif len(inputs) > 1:
            parent = SubElement(parent, kind, {"min": str(gate.least)} if kind == "atleast" else {})
        elif kind in ("not", "nand", "nor"):
            parent = SubElement(parent, "not")
        for name in inputs:
            SubElement(parent, tags[name], name=ids[name])
    for name, value in events.items():
        add_value(define(name), value)
    return root, {name: (tag, ids[name]) for name, tag in tags.items()}


def add_definition(
    parent: Element, tag: str, identifier: str, name: str, more: Mapping[str, str] | None = None
) -> Element:
    """Define something. A name that the format does not allow is kept in an attribute, as is `more`."""
    element = SubElement(parent, f"define-{tag}", name=identifier)
    if kept := ({OWN_NAME: name} if identifier != name else {}) | dict(more or {}):
        attributes = SubElement(element, "attributes")
        for key, value in kept.items():
            SubElement(attributes, "attribute", name=key, value=_NOT_XML.sub(" ", value))
    return element


def add_value(parent: Element, value: Value) -> None:
    """Write a number or a formula."""
    if isinstance(value, Formula):
        element = SubElement(parent, value.operation)
        for argument in value.arguments:
            add_value(element, argument)
    else:
        SubElement(parent, "float", value=repr(value))
