import math
from collections import Counter
from random import Random

import pytest
from pytest import approx

from reliab_core.components import Component
from reliab_core.systems import (
    CommonCause,
    Parts,
    analyse,
    approximations,
    bounds,
    disjoint_terms,
    minimal_sets,
    probability,
)
from reliab_core.systems.bdd import building
from reliab_core.systems.bdd.modules import split
from reliab_core.systems.bdd.ordering import orders
from reliab_core.systems.curves import gate_probabilities
from reliab_core.systems.structure import circuit_of
from tests.systems.oracle import ANY, COHERENT, grid, is_down, least, random_network, random_tree, repairable, states


def random_case(kind, seed):
    random = Random(seed)
    if kind == "network":
        system = random_network(random)
        names = [name for name in system.elements if name[0] == "k"] + random.sample(system.model.nodes, seed % 3)
    else:
        system = random_tree(random, COHERENT if kind == "coherent" else ANY, events=4 + seed % 5, gates=3 + seed % 11)
        names = system.elements
    return system, repairable(random, names)


@pytest.mark.parametrize("kind", ["coherent", "negated", "network"])
def test_every_figure_agrees_with_visiting_all_states(kind):
    for seed in range(40):
        system, parts = random_case(kind, seed)
        down = {c.name: c.unavailability for c in parts.components}
        chance = dict(states(down))
        failed = {state for state in chance if is_down(system.model, state)}
        exact, result = sum(chance[state] for state in failed), analyse(system, parts)
        assert (result.unavailability, result.availability) == approx((exact, 1 - exact), abs=1e-13), seed

        def flow(state, c, chance=chance):
            return chance[state] * (1 / c.repair_time if c.name in state else c.base_rate)

        onsets = [flow(s, c) for s in chance.keys() - failed for c in parts.components if s ^ {c.name} in failed]
        assert result.failure_frequency == approx(sum(onsets), rel=1e-9, abs=1e-16), seed
        for index, name in enumerate(event.name for event in result.scope.events):
            with_it = sum(chance[state] for state in failed if name in state) / down[name]
            without = sum(chance[state] for state in failed if name not in state) / (1 - down[name])
            decisive = sum(1 if name in state else -1 for state in failed) / 2 ** (len(down) - 1)
            found = {measure: values[index] for measure, values in result.importance.items()}
            assert (found["birnbaum"], found["structural"]) == approx((with_it - without, decisive), abs=1e-12), seed
            if exact:
                assert (found["criticality"], found["raw"]) == approx((1 - without / exact, with_it / exact), abs=1e-9)
                assert found["rrw"] == (approx(exact / without) if without else math.inf), seed
        check_sets(result, down, failed, chance.keys() - failed)


def check_sets(result, down, failed, working):
    names = [event.name for event in result.scope.events]
    expected = {"cut": least(failed), "path": least(frozenset(down) - state for state in working)}
    found = {kind: minimal_sets(result, kind) for kind in expected}
    for kind, sets in found.items():
        assert {frozenset(names[event] for event in events) for events in sets.likeliest} == expected[kind]
        assert (sets.count, sets.by_order) == (len(expected[kind]), Counter(map(len, expected[kind])))
    listed = [math.prod(down[names[event]] for event in cut) for cut in found["cut"].likeliest]
    assert listed == approx(sorted(listed, reverse=True))
    if result.coherent:
        assert approximations(*found.values()) == approx(
            {
                "rare_event_sum": sum(listed),
                "cut_upper_bound": 1 - math.prod(1 - p for p in listed),
                "path_lower_bound": math.prod(1 - math.prod(1 - down[n] for n in path) for path in expected["path"]),
            }
        )
    assert disjoint_terms(result)["probability"].sum() == approx(result.unavailability)


def test_the_cut_bound_holds_for_more_cuts_than_are_listed():
    result = analyse(grid(4), Parts())
    cuts = minimal_sets(result, "cut")
    assert cuts.count == 348 > len(cuts.likeliest)
    exact = 1 - math.prod((1 - 0.1**order) ** count for order, count in cuts.by_order.items())
    assert approximations(cuts, None)["cut_upper_bound"] == approx(exact, rel=1e-10)


@pytest.mark.parametrize("kind", ["coherent", "network"])
def test_a_common_cause_agrees_with_visiting_all_states(kind):
    for seed in range(25):
        system, parts = random_case(kind, seed)
        random = Random(seed)
        total = {c.name: random.uniform(0.05, 0.4) for c in parts.components}
        members = random.sample(sorted(total), min(3, len(total)))
        down = total | {name: 0.8 * total[name] for name in members}
        down["shared"] = 0.2 * sum(total[name] for name in members) / len(members)
        exact = sum(p for s, p in states(down) if is_down(system.model, s | set(members) if "shared" in s else s))
        parts = Parts(
            components=tuple(Component(name=name, probability=p) for name, p in total.items()),
            common_causes=(CommonCause(name="group", members=members, beta=0.2),),
        )
        assert probability(system, parts)[1] == approx(exact, abs=1e-13), seed


def test_each_gates_probability_is_that_of_its_own_tree():
    for seed in range(20):
        system, parts = random_case("negated", seed)
        tree, down = system.model, {c.name: c.unavailability for c in parts.components}
        names = [gate.name for gate in tree.gates_under([tree.top])]
        found = gate_probabilities(analyse(system, parts), tree, [*names, *down])
        for name in names:
            below = tree.replace(top=name)
            assert found[name] == approx(sum(p for s, p in states(down) if is_down(below, s)), abs=1e-13)
        assert {name: found[name] for name in down} == approx(down)


def test_every_order_lists_each_leaf_once_and_the_search_among_them_is_exact(monkeypatch):
    for seed in range(100, 115):
        system = random_tree(random := Random(seed), ANY, events=9, gates=25)
        parts = repairable(random, system.elements)
        with monkeypatch.context() as patch:
            patch.setattr(building, "_FIRST_TRY", 4)
            result = analyse(system, parts)
        down = {c.name: c.unavailability for c in parts.components}
        assert result.unavailability == approx(sum(p for s, p in states(down) if is_down(system.model, s)), abs=1e-13)
        for module in split(circuit_of(system.model, result.scope, ["g24", system.elements[0]])):
            leaves = {x >> 1 for x in (*module.roots, *(x for _, xs in module.gates.values() for x in xs))} - {0}
            assert all(sorted(order) == sorted(leaves - set(module.gates)) for order in orders(module))


def test_bounds_enclose_the_exact_value_and_close_in_on_it():
    gaps = []
    for seed in range(20):
        system = random_tree(random := Random(seed), ANY if seed % 2 else COHERENT, events=14, gates=30)
        parts = repairable(random, system.elements)
        exact, rough, fine = (
            probability(system, parts)[1],
            bounds(system, parts, kept=4),
            bounds(system, parts, kept=500),
        )
        assert rough.lower - 1e-12 <= exact <= rough.upper + 1e-12
        assert (fine.lower, fine.upper) == approx((exact, exact))
        gaps.append(rough.upper - rough.lower)
    assert sum(1e-6 < gap < 1 for gap in gaps) >= 5
    found = bounds(grid(8), Parts(), kept=20)
    assert 0.023 < found.lower < 1 - 0.975661264482 < found.upper < 0.05
