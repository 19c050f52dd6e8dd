"""Green means that everything was judged and passed, and each sentence is true of the study that it is about."""

import itertools
import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from reliab_core import api
from reliab_core.reports import findings
from reliab_core.site import PRESETS, Criteria, Place, Population, Scenario, Site
from reliab_core.site.societal.criteria import REGIONS
from reliab_core.study import Appraisal, Change, Measure, Study, assess, choose, edited, rank_drivers, with_measures
from reliab_core.wording import money

CASES = Path(__file__).parents[1] / "cases" / "verdict"


def case(name):
    return api.open_study(CASES / f"{name}.reliab")


def test_an_outcome_under_one_death_counts_at_one():
    found = api.results(case("lone_worker"))
    assert (found["verdict"], found["fn"], found["pll"]) == ("intolerable", [[1, approx(0.018)]], approx(0.018))
    assert "under one expected death" in found["warnings"][0]


def test_every_occupied_spot_is_judged():
    found = api.results(case("unnamed_cottage"))
    assert (found["verdict"], found["worst_spot"]["name"]) == ("intolerable", "people at (20, 0)")


def fire(frequency, places=(), **people):
    scenario = Scenario(name="Fire", kind="circle", frequency=frequency, reach=100)
    return Study(
        site=Site(
            scenarios=[scenario], population=Population(**{"x": [20], "y": [0], "people": [1]} | people), places=places
        )
    )


@pytest.mark.parametrize(
    ("study", "verdict"),
    [
        (fire(5e-4), "not judged"),
        (fire(5e-4, use=["public"]), "intolerable"),
        (fire(5e-4, use=["workers"]), "tolerable"),
        (fire(5e-4, places=[Place(name="Shop", x=21, y=0, use="workers")]), "tolerable"),
        (fire(2e-3, use=["workers"], time_share=[0.25]), "tolerable"),
        (fire(2e-4, use=["public"], time_share=[0.25]), "intolerable"),
        (fire(5e-7), "acceptable"),
        # Only the middle of one edge is within reach.
        (fire(2e-3, x=[595], size=[1000]), "intolerable"),
        (fire(2e-3, x=[900], outline=["POLYGON ((95 -700, 2000 -900, 2000 900, 95 800, 95 -700))"]), "intolerable"),
    ],
)
def test_the_use_decides_the_limit(study, verdict):
    assert assess(study).region == verdict


def test_what_the_criteria_do_not_cover_is_not_judged(tmp_path):
    study = case("dutch_workers")
    found = api.results(study)
    assert (found["verdict"], found["not_judged"]) == ("not judged", ["Workshop"])
    assert "“Workshop” (0.05 a year)" in findings.verdict_finding(study, assess(study))
    excused = study.replace(site=study.site.replace(places=[study.site.places[0].replace(use="out of scope")]))
    assert assess(excused).region == "acceptable"
    assert assess(study.replace(criteria=study.criteria.replace(worker_limit=1e-3))).region == "intolerable"


def test_the_factor_weighs_lives_only():
    assert api.results(case("damage_only"))["recommended"] == []


def test_measures_that_move_the_same_people_are_alternatives():
    study = case("two_destinations")
    for order in itertools.permutations(study.measures):
        assert choose(study.replace(measures=order)).recommended.names == ("Office to the gate",)


def test_any_measures_can_be_marked_as_alternatives():
    halve = [Change(kind="scale frequency", target="Fire", value=0.5)]
    measures = [Measure(name=name, cost=cost, life=10, changes=halve) for name, cost in (("A", 20), ("B", 10))]
    assert choose(fire(1e-4).replace(measures=measures)).recommended.names == ("A", "B")
    marked = [measure.replace(alternatives="valve") for measure in measures]
    assert choose(fire(1e-4).replace(measures=marked)).recommended.names == ("B",)


def test_a_frames_occupants_arrive_where_they_are_sent():
    assert api.results(case("frame_moved_into_fire"))["measures"][0]["pll_after"] == approx(2e-3)


def test_measures_follow_a_renamed_group():
    move = Measure(name="M", cost=1, life=1, changes=[Change(kind="move people", target="Old", value=1)])
    study = fire(1e-4, name=["Old"]).replace(measures=[move])
    renamed = edited(study, site=study.site.replace(population=study.site.population.replace(name=["New"])))
    assert renamed.measures[0].changes[0].target == "New"


@st.composite
def studies(draw):
    """Circles over points of people, whose risk can be summed by hand."""
    some, spot = st.sampled_from, st.sampled_from([0.0, 60.0, 140.0, 400.0])
    scenarios = [
        Scenario(
            name=f"S{k}",
            kind="circle",
            frequency=draw(some([0, 1e-8, 3e-7, 2e-5, 3e-4, 4e-3])),
            x=draw(spot),
            reach=100,
            lethality=draw(some([0.02, 0.9, 1])),
            damage=draw(some([None, 1e6])),
        )
        for k in range(draw(st.integers(1, 3)))
    ]
    count = draw(st.integers(0, 3))
    people = Population(
        x=[draw(spot) for _ in range(count)],
        y=[10.0 * k for k in range(count)],
        people=[draw(some([1, 3, 40])) for _ in range(count)],
        use=[draw(some(["", "public", "workers"])) for _ in range(count)],
        name=[f"G{k}" for k in range(count)],
    )
    places = [Place(name="P", x=draw(spot), y=-30, use=draw(some(["public", "workers"])))] * draw(st.integers(0, 1))
    changes = [Change(kind="scale frequency", target="S0", value=value) for value in (0.01, 0.5, 3)]
    changes += [
        Change(kind="move people", target="G0", value=v, to=to) for v, to in ((1, None), (0.5, (0, 0))) if count
    ]
    measures = [
        Measure(name=f"M{k}", cost=draw(some([0, 1e3, 1e6])), life=20, changes=[draw(some(changes))])
        for k in range(draw(st.integers(0, 3)))
    ]
    bare = Criteria(name="Lines only", public_limit=None, worker_limit=None, negligible_risk=None)
    return Study(
        site=Site(scenarios=scenarios, population=people, places=places),
        criteria=draw(some([*PRESETS.values(), bare, Criteria(name="No lines", lines=())])),
        measures=measures,
        appraisal=Appraisal(budget=draw(some([None, 500]))),
    )


def by_hand(study):
    """Each accident's frequency and deaths, and the risk and use of each spot."""
    site, people = study.site, study.site.population

    def lethality(scenario, x, y):
        return scenario.lethality * (np.hypot(x - scenario.x, y) <= scenario.reach)

    rows = list(zip(people.x, people.y, people.people, people.use, strict=True))
    outcomes = [(s.frequency, sum(n * lethality(s, x, y) for x, y, n, _ in rows)) for s in site.scenarios]
    spots = [(x, y, use) for x, y, n, use in rows if n] + [(p.x, p.y, p.use) for p in site.places]
    return outcomes, [(sum(s.frequency * lethality(s, x, y) for s in site.scenarios), use) for x, y, use in spots]


def exceeded(outcomes, deaths):
    return sum(f * min(n, 1) for f, n in outcomes if max(n, 1) >= deaths - 1e-9)


def is_over(study):
    criteria, (outcomes, spots) = study.criteria, by_hand(study)
    societal = any(exceeded(outcomes, max(n, 1)) > criteria.limit(max(n, 1)) * 1.000001 for _, n in outcomes)
    limits = {"public": criteria.public_limit, "workers": criteria.worker_limit, "": criteria.worker_limit}
    return societal or any(risk > (limits[use] or np.inf) * 1.000001 for risk, use in spots)


@settings(max_examples=250)
@given(studies())
def test_the_verdict_and_its_sentence_are_true(study):
    result, (outcomes, spots), criteria = assess(study), by_hand(study), study.criteria
    sentence = findings.verdict_finding(study, result)
    assert (result.region == "intolerable") == is_over(study) == sentence.startswith("Not acceptable")
    assert result.pll == approx(sum(f * n for f, n in outcomes))
    if result.region in ("acceptable", "tolerable"):
        assert spots
        assert not result.unjudged
        for risk, use in spots:
            assert risk <= ((criteria.worker_limit if use == "workers" else criteria.public_limit) or 0) * 1.000001
    if result.region == "acceptable" and criteria.negligible_risk:
        assert all(risk <= criteria.negligible_risk * 1.000001 for risk, _ in spots)
    if claim := re.search(r"with ([\d.]+) or more deaths are ([\d.,]+) times", sentence):
        deaths = float(claim[1])
        assert exceeded(outcomes, deaths) / criteria.limit(deaths) == approx(float(claim[2].replace(",", "")), rel=0.06)
    assert all(item.name.lower() in " ".join(findings.unjudged_lines(result)).lower() for item in result.unjudged[:5])
    ranked = rank_drivers(study)
    assert findings.drivers_finding(ranked).startswith("Nothing") == (result.pll == 0)
    assert all(driver.share <= 1 for driver in ranked)


@settings(max_examples=120)
@given(studies().filter(lambda study: study.measures))
def test_the_advice_and_its_sentence_are_true(study):
    choice, terms = choose(study), study.appraisal
    sentence, tone = findings.measures_finding(study, choice.recommended, choice)

    def worth(chosen):
        after = with_measures(study, chosen)
        lives, damage = np.subtract(
            *(
                (sum(f * n for f, n in by_hand(s)[0]), sum(x.frequency * (x.damage or 0) for x in s.site.scenarios))
                for s in (study, after)
            )
        )
        return 3 * terms.value_of_life * lives + damage - sum(m.cost for m in chosen) / 20

    every = [chosen for size in range(4) for chosen in itertools.combinations(study.measures, size)]
    every = [chosen for chosen in every if sum(m.changes[0].kind == "move people" for m in chosen) < 2]
    passing = [chosen for chosen in every if not is_over(with_measures(study, chosen))]
    assert worth(choice.recommended.measures) == approx(max(map(worth, passing or every)), abs=1e-6)
    assert ("over a limit" in sentence or "No set" in sentence) == (not passing)
    assert ("over the budget" in sentence) == (choice.recommended.cost > (terms.budget or np.inf))
    if (least := min((sum(m.cost for m in chosen) for chosen in passing), default=np.inf)) < choice.recommended.cost:
        assert money(least, "€") in sentence or "without it" in sentence
    after = assess(with_measures(study, choice.recommended.measures))
    assert (tone == "good") == (after.region == "acceptable")
    assert "under the limits" not in sentence or not after.unjudged


@given(studies(), st.randoms())
def test_the_order_of_rows_and_measures_never_matters(study, random):
    def shuffled(items):
        return random.sample(list(items), len(items))

    people, rows = study.site.population, shuffled(range(len(study.site.population.x)))
    population = Population(**{field: [column[row] for row in rows] for field, column in people if column})
    site = study.site.replace(scenarios=shuffled(study.site.scenarios), population=population)
    first, second = api.results(study), api.results(study.replace(site=site, measures=shuffled(study.measures)))
    for key in ("verdict", "worst_spot", "not_judged"):
        assert first[key] == second[key]
    assert sorted(first["recommended"]) == sorted(second["recommended"])
    assert np.array(first["fn"]) == approx(np.array(second["fn"]))
    assert [d["name"] for d in first["drivers"]] == [d["name"] for d in second["drivers"]]


@settings(max_examples=150)
@given(studies(), st.sampled_from([1.5, 30, 1000]))
def test_raising_a_frequency_never_improves_a_verdict(study, factor):
    first, *others = study.site.scenarios
    raised = study.site.replace(scenarios=[first.replace(frequency=(first.frequency or 1e-7) * factor), *others])
    assert REGIONS.index(assess(study.replace(site=raised)).region) >= REGIONS.index(assess(study).region)
