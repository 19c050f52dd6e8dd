"""Any system as an Open-PSA fault tree, in the plain part of the format that other programs read."""

import functools
import itertools
import re
from collections.abc import Callable, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from reliab_core.components import Component
from reliab_core.systems.events import Event, Law, can_fail, scope_of
from reliab_core.systems.fault_tree import Gate, GateKind
from reliab_core.systems.formulas import TIME, Formula
from reliab_core.systems.mef_reading import OWN_NAME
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
        name = next(name for count in itertools.count() if (name := stem + f" {count}" * bool(count)) not in taken)
        taken.add(name)
        return name

    names, used = [event.name for event in scope.events], set(tree.elements)
    for element, causes in scope.causes.items():
        if len(causes) > 1 and element in used:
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


def _formula(operation: str, *arguments: Value) -> Formula:
    return Formula(operation=operation, arguments=arguments)


def _of_event(event: Event) -> Value:
    if len(event.laws) > 1:
        each = [_of_law(law, event.share) for law in event.laws if can_fail(law)] or [0.0]
        return each[0] if len(set(each)) == 1 else _formula("mean", *each)
    if not event.spares:
        return _of_law(event.laws[0], event.share)
    beta = max(event.spares)
    together, alone = (_of_law(event.laws[0], event.share * share) for share in (beta, 1 - beta))
    return _formula(
        "add", together, _formula("mul", _formula("sub", 1.0, together), *[alone] * (1 + len(event.spares)))
    )


def _of_law(law: Law, share: float) -> Value:
    if not isinstance(law, Component):
        return law * share if isinstance(law, float) else law if share == 1 else _formula("mul", share, law)
    rate, time = (law.failure_rate or 0) * share, _formula(TIME)
    if law.probability is not None:
        return law.probability * share
    if not rate or (law.repair_time == 0 and law.test_interval is None):
        return 0.0
    if law.test_interval is not None:
        return _formula("periodic-test", rate, law.test_interval, 0.0, time)
    if law.repair_time is None:
        return _formula("exponential", rate, time)
    # Starting at its long-run value, this law stays there at every mission time.
    return _formula("GLM", rate * law.repair_time / (1 + rate * law.repair_time), rate, 1 / law.repair_time, time)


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
