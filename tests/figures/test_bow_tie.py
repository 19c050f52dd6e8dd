import pytest

from reliab_core.components import Component
from reliab_core.event_trees import Branch, EventTree, Initiator, analyse_tree
from reliab_core.figures.systems.bow_tie import bow_tie_figure, cause_shares
from reliab_core.systems import Expression, Parts, System

PARTS = Parts(
    components=(
        Component(name="A", base_rate=3e-6, repair_time=1),
        Component(name="B <b>", base_rate=1e-6, repair_time=1),
        Component(name="Valve", probability=0.02),
    )
)
SYSTEMS = (System(name="Cooling", model=Expression(text='A & "B <b>"')),)
TREE = EventTree(
    name="Tank",
    initiator=Initiator(name="Warms", system="Cooling"),
    branches=(
        Branch(name="Vented"),
        Branch(name="Not vented", component="Valve"),
        Branch(name="Fire", after="Not vented", probability=0.1, damage=5),
        Branch(name="No fire", after="Not vented"),
    ),
)


def texts(tree):
    figure = bow_tie_figure(analyse_tree(tree, SYSTEMS, PARTS), SYSTEMS, PARTS)
    return [text for trace in figure.data for text in trace.text or ()]


def test_causes_barriers_and_outcomes_have_the_figures_worked_by_hand():
    assert dict(cause_shares(TREE, SYSTEMS, PARTS)) == pytest.approx({"A": 0.75, "B <b>": 0.25}, rel=1e-4)
    found = texts(TREE)
    # 4e-6 an hour is 0.035 a year; times 0.02 and 0.1 it is 7.0e-5.
    assert "<b>Warms</b><br>3.5 × 10⁻²<br>a year" in found
    assert "Fire<br><b>7.0 × 10⁻⁵ a year</b>" in found
    assert "B &lt;b&gt;<br><b>25%</b>" in found
    assert found.count("fails: 0.020") == 3


def test_a_deep_tree_keeps_its_gravest_end_and_sums_the_rest():
    branches = []
    for step in range(10):
        after = f"On {step - 1}" if step else None
        branches += [
            Branch(name=f"Stop {step}", after=after),
            Branch(name=f"On {step}", after=after, probability=0.5, damage=1e6 if step == 9 else 0),
        ]
    found = texts(EventTree(name="Deep", initiator=Initiator(name="Leak", frequency=1024), branches=branches))
    assert "On 9<br><b>1.0 a year</b>" in found
    assert "5 other outcomes<br><b>31 a year</b>" in found  # 16 + 8 + 4 + 2 + 1
    assert "8 earlier steps" in found
    assert "3.9 × 10⁻³" in found  # 2⁻⁸
