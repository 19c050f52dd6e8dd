"""Any system as an Open-PSA fault tree, in the plain part of the format that other programs read."""

import functools
import itertools
import re
from collections.abc import Callable, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from reliab_core.systems.events import Event, scope_of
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
    gates = tree.gates_under([tree.top])
    taken = {event.name for event in scope.events} | {gate.name for gate in gates}

    def fresh(stem: str) -> str:
        name = next(name for count in itertools.count() if (name := stem + (f" {count}" if count else "")) not in taken)
        taken.add(name)
        return name

    names, used = [event.name for event in scope.events], set(tree.elements)
    for element, causes in scope.causes.items():
        if element in used and (len(causes) > 1 or scope.events[causes[0]].name != element):
            if scope.events[causes[0]].name == element:
                names[causes[0]] = fresh(f"{element} alone")
            gates.append(Gate(name=element, kind="or", inputs=tuple(names[index] for index in causes)))
    plain: list[Gate] = []

    def helper(of: Gate, kind: GateKind, inputs: Sequence[str], least: int | None = None) -> str:
        plain.append(Gate(name=fresh(f"{of.name} part"), kind=kind, inputs=tuple(inputs), least=least))
        return plain[-1].name

    for gate in reversed(gates):
        plain.append(_plain_gate(gate, functools.partial(helper, gate)))
    if not (top := next(gate for gate in plain if gate.name == tree.top)).inputs:
        helper(top, "or", [top.name])
    return _document(system.name, plain, dict(zip(names, map(_of_event, scope.events), strict=True)))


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


def _identifiers(names: Sequence[str]) -> dict[str, str]:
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


def _document(title: str, gates: Sequence[Gate], events: dict[str, Value]) -> bytes:
    ids = _identifiers([*events, *(gate.name for gate in gates)])
    tags = dict.fromkeys(events, "basic-event") | {
        gate.name: "gate" if gate.inputs else "house-event" for gate in gates
    }
    root = Element("opsa-mef")
    tree = SubElement(root, "define-fault-tree", name=_identifiers([title])[title])

    def define(name: str) -> Element:
        element = SubElement(tree, f"define-{tags[name]}", name=ids[name])
        if ids[name] != name:
            SubElement(SubElement(element, "attributes"), "attribute", name=OWN_NAME, value=_NOT_XML.sub(" ", name))
        return element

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
        _add_value(define(name), value)
    indent(root)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True))


def _add_value(parent: Element, value: Value) -> None:
    if isinstance(value, Formula):
        element = SubElement(parent, value.operation)
        for argument in value.arguments:
            _add_value(element, argument)
    else:
        SubElement(parent, "float", value=repr(value))
