import contextlib
import itertools

import numpy as np
import pytest

from reliab_core.errors import InputError
from reliab_core.plant import Equipment
from reliab_core.site import Criteria, CriterionLine, Population, Scenario, Site
from reliab_core.study import (
    Appraisal,
    Change,
    Measure,
    Study,
    assess,
    choose,
    example_study,
    measures_table,
    package,
    read_measures,
    with_measures,
)
from reliab_core.study.measures.sets import MeasureSets
from reliab_core.tables import Source, TableError, to_csv
from tests.study.by_hand import FIGURES, STUDY, frequencies, measure, pll


def after(*changes, study=STUDY):
    return assess(with_measures(study, [measure("m", 1, *changes)])).pll


def test_each_kind_of_change_by_hand():
    small, large = frequencies()
    assert after(("scale rate", "valve", 0.5)) == pytest.approx(pll(valve=0.01))
    assert after(("add spare", "relay", 0)) == pytest.approx(pll(relay=1e-4))
    assert after(("scale frequency", "typed", 0)) == pytest.approx(pll() - 1e-3)
    assert after(("move people", "street", 0.5)) == pytest.approx(2 * small + 6 * (large + 1e-4))
    timed = STUDY.replace(
        components=[*STUDY.components[:3], STUDY.components[0].replace(name="nozzle", repair_time=99)]
    )
    assert after(("set repair time", "nozzle", 10), study=timed) == pytest.approx(pll(nozzle=1e-3 / 1.001))
    assert after(("set test interval", "nozzle", 1000), study=timed) == pytest.approx(
        pll(nozzle=1 + np.expm1(-0.1) / 0.1)
    )


def test_inventory_and_strength_change_their_models():
    study = example_study()
    done = with_measures(
        study, [measure("m", 1, ("scale inventory", "Petrol bund fire", 0.25), ("strengthen", "Control building", 2))]
    )
    assert next(s.diameter for s in done.site.scenarios if s.kind == "pool_fire") == 22.5
    assert done.frames[0].storeys[0].moment_bottom == 2 * study.frames[0].storeys[0].moment_bottom


def test_people_and_their_place_move_together():
    change = Change(kind="move people", target="gate", value=1, radius=1000, to=(5000, 300))
    result = assess(with_measures(STUDY, [Measure(name="m", cost=1, life=1, changes=[change])]))
    assert (result.pll, result.places[0].x, result.places[0].risk) == (0, 5000, 0)


def test_a_named_group_moves_once_and_as_a_whole():
    study = STUDY.replace(
        site=STUDY.site.replace(population=Population(x=[10, 20, 30], y=[0] * 3, people=[10] * 3, name=["Camp"] * 3))
    )
    change = Change(kind="move people", target="Camp", value=0.5, radius=50, to=(30, 0))
    moved = with_measures(study, [Measure(name="m", cost=1, life=1, changes=[change])]).site.population
    assert (moved.x, moved.people) == ((10, 20, 30, 20, 30, 40), (5,) * 6)


@pytest.mark.parametrize(
    "change",
    [
        ("scale rate", "gone", 1),
        ("move people", "gate", 1),
        ("set test interval", "valve", 1),
        ("scale inventory", "small", 1),
        ("scale frequency", "small", 1),
    ],
)
def test_a_change_that_would_do_nothing_is_refused(change):
    with pytest.raises(InputError, match=change[1]):
        choose(STUDY.replace(measures=[measure("m", 1, change)]))


def test_the_published_cost_benefit_example():
    scenario = Scenario(name="blast", kind="circle", reach=10, frequency=1e-5, damage=10_398_000)
    study = Study(
        site=Site(scenarios=[scenario], population=Population(x=[0], y=[0], people=[20])),
        measures=[measure("m", 93_000, ("scale frequency", "blast", 0), life=25)],
        appraisal=Appraisal(value_of_life=1_336_800, disproportion=10),
    )
    (single,) = choose(study).singles
    assert single.yearly_benefit * 25 == pytest.approx(9283, abs=1)
    assert single.cost_per_life == pytest.approx(93_000 / (20 * 1e-5 * 25))
    assert choose(study).recommended.names == ()


def random_study(seed, count):
    random = np.random.default_rng(seed)
    measures = [
        measure(
            f"m{i}",
            random.uniform(1e4, 9e5),
            ("scale rate", random.choice(list(FIGURES)), random.uniform(0.1, 0.9)),
            life=random.uniform(5, 30),
        )
        for i in range(count)
    ]
    criteria = Criteria(lines=[CriterionLine(name="line", constant=0.04)], public_limit=None)
    return STUDY.replace(measures=measures, criteria=criteria, appraisal=Appraisal(budget=1e6))


def by_brute_force(study):
    for size in range(len(study.measures) + 1):
        for members in itertools.combinations(study.measures, size):
            figures = dict(FIGURES)
            for member in members:
                figures[member.changes[0].target] *= member.changes[0].value
            small, large = frequencies(**figures)
            meets = large + 1e-4 <= 0.004 and small + large + 1e-4 <= 0.02
            worth = 3 * 2.5e6 * (pll() - pll(**figures)) - sum(m.cost / m.life for m in members)
            yield tuple(m.name for m in members), sum(m.cost for m in members), pll(**figures), meets, worth


@pytest.mark.parametrize("seed", range(3))
def test_the_best_sets_agree_with_trying_every_set_by_hand(seed):
    study = random_study(seed, 7)
    sets, choice = list(by_brute_force(study)), choose(study)
    assert choice.exact
    assert choice.for_budget.names == min((s for s in sets if s[1] <= 1e6), key=lambda s: s[2])[0]
    assert choice.cheapest.names == min((s for s in sets if s[3]), key=lambda s: s[1])[0]
    assert choice.recommended.names == max((s for s in sets if s[3]), key=lambda s: s[4])[0]


def test_past_twelve_measures_it_is_a_search_that_keeps_its_constraints():
    study = random_study(5, 13)
    choice, sets = choose(study), {s[0]: s for s in by_brute_force(study)}
    assert not choice.exact
    assert choice.for_budget.cost <= 1e6
    assert sets[choice.cheapest.names][3]
    assert choice.for_budget.pll_after <= 1.5 * min(s[2] for s in sets.values() if s[1] <= 1e6)


def test_the_example_starts_over_a_limit_and_its_recommended_measures_bring_it_under():
    study = example_study()
    chosen = choose(study).recommended
    assert assess(study).societal.region == "intolerable"
    assert assess(with_measures(study, chosen.measures)).region == "tolerable"
    staying = [m for m in study.measures if m.changes[0].kind != "move people"]
    together = package(study, [m.name for m in staying])
    assert together.pll_after == pytest.approx(assess(with_measures(study, staying)).pll, rel=1e-9)


def test_the_table_of_measures_reads_back_and_names_wrong_rows():
    measures = example_study().measures
    assert read_measures(Source("m.csv", to_csv(measures_table(measures)))).value == measures
    with pytest.raises(TableError) as caught:
        read_measures(Source("m.csv", b"measure,cost,life,change,target,value\nA,1,1,paint,P,1\nB,1,1,add spare,P,2\n"))
    assert [row for row, _ in caught.value.rows] == [2, 3]


def by_assessing_every_set(study):
    today, terms = assess(study).pll, study.appraisal
    for size in range(len(study.measures) + 1):
        for members in itertools.combinations(study.measures, size):
            with contextlib.suppress(InputError):
                result = assess(with_measures(study, members))
                worth = 3 * terms.value_of_life * (today - result.pll) - sum(m.cost / m.life for m in members)
                names, cost = tuple(m.name for m in members), sum(m.cost for m in members)
                yield names, cost, result.pll, result.region != "intolerable", worth


def agrees_with_assessing_every_set(study):
    sets, choice = list(by_assessing_every_set(study)), choose(study)
    assert 0 < sum(s[3] for s in sets) < len(sets)
    assert choice.cheapest.names == min((s for s in sets if s[3]), key=lambda s: s[1])[0]
    assert choice.recommended.names == max((s for s in sets if s[3]), key=lambda s: s[4])[0]
    assert choice.for_budget.names == min((s for s in sets if s[1] <= study.appraisal.budget), key=lambda s: s[2])[0]
    exact = {s[0]: s[2] for s in sets}
    assert [one.pll_after for one in choice.singles] == pytest.approx(
        [exact[one.names] for one in choice.singles], rel=2e-3
    )
    assert choice.recommended.pll_after == pytest.approx(exact[choice.recommended.names], rel=1e-9)


def moving_study(seed):
    """Groups round a sector, a fireball and a road. One move ends too near, and two are alternatives."""
    random = np.random.default_rng(seed)
    turn = random.uniform(0, 2, 5)
    people = Population(
        x=150 * np.sin(turn),
        y=150 * np.cos(turn),
        people=random.integers(5, 40, 5).tolist(),
        name=list("abcde"),
        use=["public"] * 5,
    )
    scenarios = [
        Scenario(name="cloud", kind="sector", reach=300, angle=60, frequency=2e-4),
        Scenario(name="ball", kind="fireball", fuel="propane", mass=5e4, frequency=4e-5),
        Scenario(name="close", kind="circle", reach=30, frequency=2e-4),
        Scenario(name="road", kind="circle", reach=60, frequency=1e-5, route={"x": [0, 200], "y": [120, 0]}),
    ]
    moves = [("a", 1, None), ("b", 0.5, (-200, 0)), ("b", 1, None), ("c", 1, (-900, 0)), ("d", 1, (0, -20))]
    changes = [Change(kind="move people", target=name, value=share, to=to) for name, share, to in moves]
    changes.append(Change(kind="scale inventory", target="ball", value=0.2))
    measures = [
        Measure(name=f"m{i}", cost=random.uniform(1e3, 2e5), life=9, changes=[c]) for i, c in enumerate(changes)
    ]
    study = Study(site=Site(scenarios=scenarios, population=people), measures=measures, appraisal=Appraisal(budget=2e5))
    line = CriterionLine(name="line", constant=0.75 * 1e-2 * assess(study).societal.ratio)
    return study.replace(criteria=Criteria(lines=[line]))


def test_many_moves_agree_with_assessing_every_set():
    agrees_with_assessing_every_set(moving_study(1))


def test_added_moves_hold_for_areas_a_plume_and_people_who_shelter_at_night():
    study = moving_study(1)
    plume = Scenario(name="gas", kind="toxic", substance="chlorine", release_rate=5, duration=10, frequency=1e-4)
    people = study.site.population.replace(size=[0, 0, 40, 40, 0], night=[1, 2, 3, 4, 5], indoors_day=[0.5] * 5)
    study = study.replace(site=study.site.replace(population=people, scenarios=[plume]), measures=study.measures[:4])
    exact = [assess(with_measures(study, [one])).pll for one in study.measures]
    sets = MeasureSets(study)
    assert [sets.losses(1 << index)[0] for index in range(4)] == pytest.approx(exact, rel=2e-3)


def test_measures_on_equipment_agree_with_assessing_every_set():
    line = {"type": "pipe", "substance": "propane", "diameter": 80, "length": 50, "inventory": 2e4}
    equipment = [
        Equipment(name="line", leak_component="pump", **line),
        Equipment(name="spur", x=20, isolation="manual", **line),
    ]
    moved = Change(kind="move equipment", target="line", value=1, to=(-60, 0))
    measures = [
        measure("faster", 2e4, ("set closing time", "spur", 60)),
        measure("rarer", 5e4, ("scale rate", "pump", 0.1)),
        Measure(name="away", cost=9e4, life=10, changes=[moved]),
    ]
    site = Site(population=Population(x=[15], y=[10], people=[8]))
    study = Study(
        components=STUDY.components[:1],
        equipment=equipment,
        site=site,
        measures=measures,
        appraisal=Appraisal(budget=8e4),
    )
    limit = CriterionLine(name="line", constant=0.6 * 1e-2 * assess(study).societal.ratio)
    study = study.replace(criteria=Criteria(lines=[limit], public_limit=None, worker_limit=None))
    agrees_with_assessing_every_set(study)
    assert package(study, ["faster"]).pll_after == pytest.approx(
        assess(with_measures(study, measures[:1])).pll, rel=1e-9
    )
