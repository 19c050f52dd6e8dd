import math
from random import Random

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from reliab_core.components import Component
from reliab_core.errors import InputError
from reliab_core.event_trees import (
    Branch,
    EventTree,
    Initiator,
    analyse_tree,
    end_frequencies,
    event_trees_table,
    read_event_trees,
    tree_warnings,
)
from reliab_core.event_trees.editing import new_tree, with_branch, with_fork, with_sibling, without_branch
from reliab_core.locations import DATA
from reliab_core.systems import CommonCause, Parts, Spare
from reliab_core.tables import Source, to_csv
from tests.systems.oracle import ANY, COHERENT, is_down, random_network, random_tree, repairable, states, system_in

HEADER = "tree,event,after,frequency (per year),probability,system,component,damage,scenario\n"


def two_barriers(start, first, second):
    branches = (
        Branch(name="held"),
        Branch(name="passed", **first),
        Branch(name="caught", after="passed"),
        Branch(name="through", after="passed", **second),
    )
    return EventTree(name="t", initiator=Initiator(name="start", **start), branches=branches)


def named(**texts):
    return [system_in(text).replace(name=name) for name, text in texts.items()]


def parts_of(**figures):
    return Parts(components=tuple(Component(name=name, **given) for name, given in figures.items()))


def test_the_published_examples():
    boiler, damage = (
        analyse_tree(tree, (), Parts())
        for tree in read_event_trees(Source.from_path(DATA / "published" / "boiler_house.csv")).value
    )
    assert boiler.table()["frequency (per year)"].tolist() == approx([1e-5, 1e-4, 5e-4])
    assert boiler.table()["share"].tolist() == approx([0.0164, 0.1639, 0.8197], abs=5e-5)
    assert boiler.chance_within(10) == approx(1 - math.exp(-6.1e-3))
    assert damage.expected_damage == approx(172.8)


@pytest.mark.parametrize("start", [{"frequency": 2.0}, {"component": "e0"}, {"system": "I"}])
def test_shared_components_agree_with_visiting_all_states(start):
    for seed in range(24):
        random = Random(seed)
        systems = [random_tree(random, ANY if seed % 2 else COHERENT, 6, 4, name) for name in "IXY"]
        if seed % 4 == 0:
            network = random_network(random, links=6).replace(name="IXY"[seed % 3])
            for index in range(6):
                network = network.renamed_element(f"k{index}", f"e{index}")
            systems[seed % 3] = network
        parts = repairable(random, [f"e{index}" for index in range(6)])
        initiator, first, second = (system.model for system in systems)
        expected = np.zeros(3)
        for state, chance in states({c.name: c.unavailability for c in parts.components}):
            moves = [(state, 2.0)] if "frequency" in start else [(state | {"e0"}, parts.components[0].base_rate * 8760)]
            if "system" in start:
                moves = [
                    (state ^ {c.name}, 8760 * (1 / c.repair_time if c.name in state else c.base_rate))
                    for c in parts.components
                    if is_down(initiator, state ^ {c.name}) and not is_down(initiator, state)
                ]
            for after, rate in moves:
                expected[is_down(first, after) * (1 + is_down(second, after))] += chance * rate
        found = end_frequencies(two_barriers(start, {"system": "X"}, {"system": "Y"}), systems, parts)
        assert found[:, 0] == approx(expected, rel=1e-10, abs=1e-14), seed


def test_tested_barriers_are_averaged_together_in_each_draw():
    tree = two_barriers({"frequency": 1}, {"component": "A"}, {"system": "S"})
    parts = parts_of(A={"base_rate": 1e-6, "test_interval": 8760}, B={"base_rate": 1e-6, "test_interval": 8760})
    factors = np.array([1, 0, 3000.0])
    found = end_frequencies(tree, named(S="B"), parts, {"A": factors})
    fast = quad(lambda t: math.expm1(-3e-3 * t) * math.expm1(-1e-6 * t), 0, 8760)[0] / 8760
    assert found[2] == approx([2.54118e-5, 0, fast], rel=2e-6)
    assert found.sum(axis=0) == approx(1)
    assert end_frequencies(tree, named(S="B"), parts, perfect_system="S")[1:, 0] == approx([4.36724e-3, 0], rel=2e-6)


def test_a_factor_of_zero_is_a_figure_of_zero_and_spares_it_the_common_cause():
    tree = two_barriers({"frequency": 1}, {"component": "A"}, {"component": "B"})
    group = (CommonCause(name="g", members=("A", "B"), beta=0.5),)
    parts = parts_of(A={"probability": 0.2}, B={"probability": 0.2}).replace(common_causes=group)
    found = end_frequencies(tree, (), parts, {"B": np.array([1.0, 0.0])})
    assert approx(np.array([[0.9 * 0.1 * 0.9, 0.1 + 0.9 * 0.01], [0.19, 0]])) == found[1:].T
    zero = parts_of(A={"probability": 0.2}, B={"probability": 0}).replace(common_causes=group)
    assert end_frequencies(tree, (), zero)[:, 0] == approx(found[:, 1])


def test_a_spare_cuts_a_components_initiating_frequency():
    tree = two_barriers({"component": "A"}, {"probability": 0.1}, {"probability": 0.5})
    parts = parts_of(A={"base_rate": 1e-3, "repair_time": 10})
    assert end_frequencies(tree, (), parts)[:, 0] == approx(8.76 * np.array([0.9, 0.05, 0.05]))
    spared, down = parts.replace(spares=(Spare(component="A", beta=0),)), 0.01 / 1.01
    assert end_frequencies(tree, (), spared).sum() == approx(8.76 * 2 * down / (1 + down))


def test_broken_links_and_an_initiator_without_a_rate_are_errors():
    parts, typed = parts_of(A={"probability": 0.1}), {"probability": 0.5}
    for start, cause in (
        ({"system": "S"}, "no frequency"),
        ({"system": "s"}, "did you mean “S”"),
        ({"component": "Z"}, "“Z”"),
    ):
        with pytest.raises(InputError, match=cause):
            end_frequencies(two_barriers(start, typed, typed), named(S="A"), parts)


def test_a_barrier_with_no_test_is_warned_of():
    tree = two_barriers({"frequency": 1}, {"system": "S"}, {"component": "B"})
    tested = {"base_rate": 1e-6, "test_interval": 8760}
    (warning,) = tree_warnings(tree, named(S="A"), parts_of(A={"base_rate": 1e-6, "repair_time": 8}, B=tested))
    assert "“S” may look hundreds of times too good" in warning
    assert tree_warnings(tree, named(S="A"), parts_of(A=tested, B=tested)) == ()


def test_long_repairs_of_standbys_and_unlike_members_are_warned_of():
    tree = two_barriers({"frequency": 1}, {"component": "A"}, {"component": "B"})
    parts = parts_of(
        A={"base_rate": 1e-4, "test_interval": 168, "repair_time": 720}, B={"base_rate": 1e-9, "test_interval": 168}
    )
    slow, unlike = tree_warnings(
        tree, (), parts.replace(common_causes=(CommonCause(name="g", members=("A", "B"), beta=0.1),))
    )
    assert "repair of “A” is long" in slow
    assert "are unlike" in unlike


def test_a_scale_in_the_damage_header_is_applied():
    text = "event,after,frequency (per year),damage (million €),scenario name\nLeak,,0.1,,\nFire,Leak,,5,Pool fire"
    (tree,) = read_event_trees(Source("t.csv", text.encode())).value
    assert (tree.ends[0].damage, tree.ends[0].scenario) == (5e6, "Pool fire")


def test_trees_read_back_unchanged():
    trees = read_event_trees(Source.from_path(DATA / "terminal" / "event_trees.csv")).value
    trees += (with_branch(new_tree("=1+1"), "Stopped", name="NA", damage=1e-7, scenario="007"),)
    assert read_event_trees(Source("t.csv", to_csv(event_trees_table(trees)))).value == trees


def test_a_table_written_by_hand():
    text = "Событие;После;Частота, 1/год;Вероятность;Ущерб\nТечь;;2,5E-3;;\nПожар;Течь;;10%;1 000 000\nНет;Течь;;иначе;"
    (tree,) = read_event_trees(Source("t.csv", text.encode("cp1251"))).value
    assert analyse_tree(tree, (), Parts()).expected_damage == approx(250)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("t,I,,1\nt,a,I,,0.5\nt,b,I,,0.4", "add up to 0.9"),
        ("t,I,,1\nt,a,I\nt,b,I", "only one branch"),
        ("t,I,,1\nt,a,J", "row 3: .* no event “J”"),
        ("t,I,,1\nt,a,I\nt,b,c\nt,c,b", "nothing leads"),
        ("t,I,,1\nt,a,I,,,S", "exactly one other"),
        ("t,I,,1\nt,a,I,,,,,5\nt,b,a", "not an end"),
        ("t,I\nt,a,I", "row 2: .* exactly one of"),
        ("t,I,,1\nt,a,I,,1.5", "row 3"),
    ],
)
def test_a_wrong_tree_is_refused_with_its_cause(rows, cause):
    with pytest.raises(InputError, match=cause):
        read_event_trees(Source("t.csv", (HEADER + rows).encode()))


def test_every_edit_leaves_a_whole_tree():
    start = with_branch(new_tree("t"), "Not stopped", damage=100.0)
    forked = with_fork(start, "Not stopped")
    assert analyse_tree(forked, (), Parts()).expected_damage == approx(0.01 * 0.1 * 0.1 * 100)
    assert without_branch(forked, "Barrier works") == start
    random, tree = Random(0), forked
    for step in range(60):
        name = random.choice(tree.ends).name
        edit = random.choice([with_fork, with_fork, with_sibling, without_branch][: 3 + (len(tree.ends) > 2)])
        tree = with_branch(edit(tree, name), edit(tree, name).branches[0].name, name=f"renamed {step}")
        assert end_frequencies(tree, (), Parts()).sum() == approx(0.01)


@pytest.mark.parametrize("after", ["Initiating event", "Not stopped"])
def test_a_barrier_put_in_the_middle_scales_all_that_follows_and_can_be_taken_out(after):
    tree = with_fork(with_branch(new_tree("t"), "Not stopped", damage=100), "Not stopped")
    longer = with_fork(tree, after)
    assert analyse_tree(longer, (), Parts()).expected_damage == approx(0.01 * 0.1**3 * 100)
    assert without_branch(longer, "Barrier works 2") == tree
