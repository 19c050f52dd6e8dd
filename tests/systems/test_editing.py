"""Edits on a diagram, against the truth table that each should give."""

import itertools
import random

import pytest
from pytest import approx

from reliab_core.components import Component
from reliab_core.errors import InputError
from reliab_core.systems import CommonCause, Expression, FaultTree, Gate, Parts, System, analyse, parse_expression
from reliab_core.systems.editing import BlockEditor, GateEditor, editor_of, with_like_units
from reliab_core.systems.structure import as_fault_tree

NAMES = "ABCDE"
START = Expression(text="A & (B | C)")


def works(model, up):
    if isinstance(model, Expression):

        def holds(tree):
            return up[tree] if isinstance(tree, str) else sum(map(holds, tree.parts)) >= tree.need

        return holds(parse_expression(model.text))
    gates = {gate.name: gate for gate in model.gates}

    def failed(name):
        if (gate := gates.get(name)) is None:
            return not up[name]
        return sum(map(failed, gate.inputs)) >= {"or": 1, "and": len(gate.inputs), "atleast": gate.least}[gate.kind]

    return not failed(model.top)


EDITS = [
    (lambda e: e.joined((0,), "D", series=True), lambda a, b, c, d, e: a and d and (b or c)),
    (lambda e: e.joined((0,), "D", series=False), lambda a, b, c, d, e: (a or d) and (b or c)),
    (lambda e: e.joined((1, 0), "D", series=True), lambda a, b, c, d, e: a and ((b and d) or c)),
    (lambda e: e.joined((1,), "D", series=False), lambda a, b, c, d, e: a and (b or c or d)),
    (lambda e: e.joined((), "D", series=False), lambda a, b, c, d, e: (a and (b or c)) or d),
    (lambda e: e.voted((0,), 2, ["D", "E"]), lambda a, b, c, d, e: a + d + e >= 2 and (b or c)),
    (lambda e: e.voted((1,), 3, ["D", "E"]), lambda a, b, c, d, e: a and b + c + d + e >= 3),
    (lambda e: editor_of(e.voted((1,), 2, ["D", "E"])).without((1, 0)), lambda a, b, c, d, e: a and c + d + e >= 2),
    (lambda e: editor_of(e.voted((1,), 2, ["D"])).without((1, 0)), lambda a, b, c, d, e: a and c and d),
    (lambda e: e.replaced((1,), "D"), lambda a, b, c, d, e: a and d),
    (lambda e: e.replaced((), "D"), lambda a, b, c, d, e: d),
    (lambda e: e.without((1, 1)), lambda a, b, c, d, e: a and b),
    (lambda e: e.without((0,)), lambda a, b, c, d, e: b or c),
]


@pytest.mark.parametrize("model", [START, as_fault_tree(START, ())], ids=["blocks", "gates"])
def test_each_edit_gives_its_truth_table(model):
    for edit, expected in EDITS:
        changed = edit(editor_of(model))
        for state in itertools.product((False, True), repeat=5):
            assert works(changed, dict(zip(NAMES, state, strict=True))) == bool(expected(*state))
        assert isinstance(changed, Expression) or len(changed.gates_under([changed.top])) == len(changed.gates)
    for refused in (lambda e: e.without(()), lambda e: e.voted((1,), 3), lambda e: e.replaced((0, 4), "D")):
        with pytest.raises(InputError):
            refused(editor_of(model))


def test_remarks_and_odd_names_outlast_many_edits():
    chance, model = random.Random(1), Expression(text="# the pumps\nA")
    for count in range(40):
        path = chance.choice(list(BlockEditor(model).parts())).path
        model = BlockEditor(model).joined(path, f'p "{count}" & #', series=chance.random() < 0.5)
    assert model.text.startswith("# the pumps\n")
    assert sorted(model.elements) == sorted(["A", *(f'p "{count}" & #' for count in range(40))])


def test_adding_to_one_use_of_a_shared_gate_leaves_the_other():
    gates = [("top", "and", ("left", "right")), ("left", "or", ("both", "A")), ("right", "or", ("both", "B"))]
    gates = [Gate(name=name, kind=kind, inputs=inputs) for name, kind, inputs in [*gates, ("both", "and", ("C", "D"))]]
    editor = GateEditor(FaultTree(gates=gates, top="top"))
    assert editor.shared((0, 0, 1)) == ["both"]
    changed = editor.joined((0, 0), "E", series=False)
    assert not works(changed, {"A": False, "B": True, "C": False, "D": False, "E": True})
    assert works(changed, {"A": True, "B": True, "C": False, "D": False, "E": True})
    with pytest.raises(InputError, match="name of a gate"):
        editor.replaced((0, 1), "both")


@pytest.mark.parametrize("own", [False, True])
def test_like_units_fail_by_themselves_and_share_a_cause(own):
    units = (Component(name="P", probability=0.1), Component(name="P 2", probability=0.5))
    start = System(name="s", model=Expression(text="P"), figures=units[:1] if own else ())

    def down(beta, causes=()):
        given = Parts(components=units[1:] if own else units, common_causes=causes)
        system, parts, names = with_like_units(start, given, "P", 2, beta)
        assert names == ["P 3", "P 4"]
        voted = system.replace(model=editor_of(system.model).voted((), 2, names))
        return analyse(voted, parts).unavailability, [group.members for group in parts.common_causes]

    assert down(0) == (approx(3 * 0.1**2 * 0.9 + 0.1**3), [])
    assert down(1) == (approx(0.1), [("P", "P 3", "P 4")])
    assert down(0.1, (CommonCause(name="g", members=("P", "P 2"), beta=0.2),))[1] == [("P", "P 2", "P 3", "P 4")]
    with pytest.raises(InputError, match="no failure data"):
        with_like_units(start.replace(figures=()), Parts(), "P", 2, 0)
