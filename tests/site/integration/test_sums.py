"""Maps and F-N curves against reference values, closed forms and brute force."""

import numpy as np
import pytest
from pytest import approx

from reliab_core.cache import Cache
from reliab_core.errors import InputError
from reliab_core.site import (
    Population,
    Route,
    Scenario,
    Site,
    Weather,
    contours,
    fn_curve,
    map_warnings,
    relocate,
    risk_map,
    scenario_outcomes,
    unit_risk_at,
)
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.tabulated import FootprintRow
from reliab_core.site.individual.collective import collective_risk
from reliab_core.site.individual.summary import damage_curve, point_table, risks_at
from reliab_core.site.individual.zones import zones
from reliab_core.site.people import Move
from reliab_core.site.starters import of_kind, starter
from tests.site import direct

ROSE = Weather(
    sectors=8,
    direction=range(0, 360, 45),
    stability=["D"] * 8,
    speed=[5] * 8,
    probability=[0.05, 0.05, 0.1, 0.1, 0.1, 0.15, 0.3, 0.15],
)
WESTERLY = Weather(sectors=12, direction=[270], stability=["F"], speed=[1.5], probability=[1])
CIRCLE = Scenario(name="circle", kind="circle", frequency=1e-6, reach=200)
SECTOR = Scenario(name="sector", kind="sector", frequency=1e-4, reach=400, angle=30, lethality=0.5)
CHLORINE = Scenario(name="gas", kind="toxic", frequency=1e-4, substance="chlorine", release_rate=10, duration=10)
CLOUD = [
    FootprintRow(distance=x, lethality=p, half_width=w) for x, p, w in ((-40, 1, 30), (150, 0.8, 90), (400, 0, 20))
]
WINDY = [
    SECTOR,
    CHLORINE,
    Scenario(name="flash", kind="flash_fire", frequency=1e-4, fuel="propane", release_rate=60),
    CHLORINE.replace(name="dense", source="flashing"),
    CHLORINE.replace(name="burst", source="flashing", release_rate=None, duration=None, mass=5000),
    Scenario(name="puff", kind="flash_fire", frequency=1e-4, fuel="propane", mass=9000),
    Scenario(name="pool", kind="pool_fire", frequency=1e-4, fuel="LNG", diameter=60),
    Scenario(name="cloud", kind="footprint", frequency=1e-4, footprint=CLOUD),
]
BENT = Route(x=[-300, 100, 200], y=[-50, 0, 400], weights=[1, 3])


def curve_of(site):
    return fn_curve((outcomes, site.typed_frequencies()[name]) for name, outcomes in scenario_outcomes(site).items())


def map_of(site):
    return risk_map(site, site.typed_frequencies())


def risks(site, *points):
    return risks_at(site, site.typed_frequencies(), list(points))


def in_every_wind(scenario, x, y, steps=180):
    """The footprint turned through `ROSE` in small steps: the lethality by wind and point, and each wind's share."""
    footprint = scenario.model.footprint(scenario, Site().constants, Condition("D", 5, 15))
    turn = np.radians((np.arange(8 * steps)[:, None] + 0.5) * 45 / steps - 22.5)
    values = footprint.at(-x * np.sin(turn) - y * np.cos(turn), x * np.cos(turn) - y * np.sin(turn))
    return values, np.repeat(ROSE.probability, steps) / steps


def test_reference_circle_and_sector():
    site = Site(
        scenarios=[CIRCLE, SECTOR], weather=ROSE, population=Population(x=[150, -300], y=[0, 0], people=[10, 40])
    )
    assert risks(site, (300, 0), (-300, 0)) == approx([1e-5, 3.3333e-6], rel=1e-4)
    curve = curve_of(site)
    assert np.array(curve.pairs()) == approx(np.array([[5, 2.7667e-5], [10, 7.6667e-6], [20, 6.6667e-6]]), rel=1e-4)
    assert (curve.pll, curve.worst) == approx((2.4333e-4, 20), rel=1e-4)
    assert point_table(site, site.typed_frequencies(), 150, 0).iloc[:, 1].tolist() == approx([1e-5, 1e-6])


def test_reference_chlorine():
    found = risks(Site(scenarios=[CHLORINE], weather=ROSE), (300, 0), (-300, 0), (600, 250), (1000, 0))
    assert found == approx([3.341e-6, 1.114e-6, 1.126e-7, 9.297e-9], rel=5e-4)


def test_reference_route():
    pipe = CIRCLE.replace(frequency=1e-4, reach=100, route=Route(x=[-1000, 1000], y=[0, 0]))
    site = Site(scenarios=[pipe], population=Population(x=[0], y=[60], people=[7]))
    assert risks(site, (0, 60), (0, 0), (1000, 0), (0, 101)) == approx([8e-6, 1e-5, 5e-6, 0])
    assert np.array(curve_of(site).pairs()) == approx(np.array([[7, 8e-6]]), rel=2e-3)
    assert zones(map_of(site))[-1].area == approx(2000 * 200 + np.pi * 100**2, rel=0.02)


@pytest.mark.parametrize("seed", range(6))
def test_a_plume_s_map_is_within_one_percent_of_a_fine_sweep(seed):
    rng = np.random.default_rng(seed)
    substance = ["hydrogen chloride", "chlorine", "phosgene", "ammonia", "carbon monoxide", "sulphur dioxide"][seed]
    terrain = "urban" if seed > 3 else "rural"
    scenario = CHLORINE.replace(substance=substance, frequency=1e-3, x=31, y=-17, height=seed % 3 * 6, terrain=terrain)
    conditions = [("F", 1.5), ("ABCDEF"[seed], 4)]
    weather = WESTERLY if seed % 3 == 0 else direct.random_weather(rng, [0, 7, 16, 0, 4, 72][seed], conditions)
    whole = map_of(Site(scenarios=[scenario], weather=weather, cells=90))
    rows, columns = rng.permutation(np.argwhere(whole.risk > 3e-10))[:200].T
    exact = 1e-3 * direct.swept(scenario, weather, whole.x[columns], whole.y[rows], 0.02 if seed % 3 == 0 else 0.1)
    assert (exact > 1e-9).sum() > 80
    assert whole.risk[rows, columns][exact > 1e-9] == approx(exact[exact > 1e-9], rel=0.01)
    assert not map_warnings(whole)


@pytest.mark.parametrize(
    "fields",
    [
        {"kind": "toxic", "substance": "chlorine", "source": "flashing", "release_rate": 3, "duration": 10},
        {"kind": "toxic", "substance": "ammonia", "source": "flashing", "mass": 50_000},
        {
            "kind": "toxic",
            "substance": "phosgene",
            "source": "pool",
            "release_rate": 1,
            "duration": 30,
            "source_size": 30,
        },
        {"kind": "pool_fire", "fuel": "LNG", "diameter": 35},
        {"kind": "pool_fire", "fuel": "gasoline", "diameter": 12},
        {"kind": "jet_fire", "fuel": "methane", "release_rate": 30},
    ],
    ids=lambda fields: fields.get("substance") or fields["fuel"],
)
def test_the_map_of_a_dense_cloud_or_a_flame_is_within_one_percent_of_turning_it(fields):
    rng = np.random.default_rng(3)
    scenario = Scenario(name="a", frequency=1e-3, **fields)
    weather = direct.random_weather(rng, 12, [("F", 1.5), ("D", 5)])
    whole = map_of(Site(scenarios=[scenario], weather=weather, cells=90))
    rows, columns = rng.permutation(np.argwhere(whole.risk > 1e-9))[:60].T
    x, y, exact = whole.x[columns], whole.y[rows], 0
    for direction, stability, speed, share in direct.cases(weather):
        footprint = scenario.model.footprint(scenario, Site().constants, Condition(stability, speed, 15))
        turn = np.radians(direction + ((np.arange(150)[:, None] + 0.5) / 150 - 0.5) * 30)
        along, across = -x * np.sin(turn) - y * np.cos(turn), x * np.cos(turn) - y * np.sin(turn)
        values = footprint.at(along.ravel(), across.ravel()).reshape(along.shape)
        exact += 1e-3 * values.mean(axis=0) * (1 / 24 if scenario.kind == "jet_fire" else share)
    assert whole.risk[rows, columns] == approx(exact, rel=0.01)


def test_an_even_rose_draws_no_spokes():
    even = ROSE.replace(probability=[0.125] * 8, stability=["F"] * 8)
    turn = np.linspace(-np.pi, np.pi, 1441)
    ring = map_of(Site(scenarios=[CHLORINE], weather=even)).at(900 * np.sin(turn), 900 * np.cos(turn))
    assert 0 < ring.max() < 1.002 * ring.min()


@pytest.mark.parametrize("scenario", WINDY, ids=lambda scenario: scenario.name)
def test_risk_and_deaths_match_turning_the_footprint(scenario):
    rng = np.random.default_rng(1)
    (x, y), people = rng.normal(0, 150, (2, 450)), rng.uniform(1, 9, 450)
    site = Site(scenarios=[scenario], weather=ROSE, population=Population(x=x, y=y, people=people))
    values, shares = in_every_wind(scenario, x, y)
    at_points = unit_risk_at(site, list(zip(x, y, strict=True)))[scenario.name]
    assert at_points == approx(shares @ values, rel=0.01, abs=1.7e-3)
    outcomes, deaths = scenario_outcomes(site)[scenario.name], values @ people
    assert outcomes.mean == approx(at_points @ people, rel=0.01 if scenario.name == "burst" else 1e-3)
    assert outcomes.worst == approx(deaths.max(), rel=0.03)
    levels = np.quantile(deaths, [0.2, 0.5, 0.8])
    slack = 0.01 if scenario.name == "burst" else 0
    for level, found in zip(levels, outcomes.exceedance(levels), strict=True):
        assert (
            shares[deaths >= level * (1 + slack)].sum() - 0.015
            < found
            < shares[deaths >= level * (1 - slack)].sum() + 0.015
        )


@pytest.mark.parametrize("scenario", [CIRCLE, of_kind(CIRCLE, "fireball"), *WINDY], ids=lambda scenario: scenario.kind)
def test_a_bent_and_weighted_route_is_many_point_sources(scenario):
    points = np.array([(0, 60), (150, 150), (-330, -90), (260, 300)], dtype=float)
    people = Population(x=points[:, 0], y=points[:, 1], people=[10] * 4)
    site = Site(scenarios=[scenario.replace(route=BENT, frequency=1e-3)], weather=ROSE, population=people, cells=20)
    middles, corners = (np.arange(600)[:, None] + 0.5) / 600, np.column_stack([BENT.x, BENT.y])
    places = np.vstack([corners[k] + middles * (corners[k + 1] - corners[k]) for k in (0, 1)])
    shares = np.repeat(np.hypot(*np.diff(corners, axis=0).T) * BENT.weights, 600)
    offsets = (points[:, None] - places).reshape(-1, 2)
    each = unit_risk_at(Site(scenarios=[scenario], weather=ROSE), offsets)[scenario.name].reshape(4, -1)
    expected = 1e-3 * each @ shares / shares.sum()
    assert risks(site, *points) == approx(expected, rel=0.005)
    assert map_of(site).at(*points.T) == approx(
        expected, rel=0.02 if scenario.kind == "flash_fire" or scenario.name == "burst" else 0.01
    )
    assert curve_of(site).pll == approx(10 * expected.sum(), rel=0.005)


def test_a_cell_or_polygon_is_spread_over_its_area():
    hole = "POLYGON ((-500 -500, 500 -500, 500 500, -500 500, -500 -500), (-50 -50, 50 -50, 50 50, -50 50, -50 -50))"
    for people, deaths in (
        (Population(x=[500], y=[500], people=[1e4], size=[1000]), 1e4 * np.pi * 200**2 / 4 / 1e6),
        (Population(x=[0], y=[0], people=[9900], outline=[hole]), np.pi * 200**2 / 100 - 100),
    ):
        assert curve_of(Site(scenarios=[CIRCLE], population=people)).worst == approx(deaths, rel=0.01)
    x, y = (axis.ravel() for axis in np.meshgrid(np.arange(101, 500, 2.0), np.arange(-199, 200, 2.0)))
    cell = Population(x=[300], y=[0], people=[len(x)], size=[400])
    spread, fine = (
        curve_of(Site(scenarios=[CHLORINE], weather=WESTERLY, population=people))
        for people in (cell, Population(x=x, y=y, people=np.ones(len(x))))
    )
    assert (spread.pll, spread.worst) == approx((fine.pll, fine.worst), rel=0.01)


def test_shelter_and_night_count_for_deaths_but_not_for_the_map():
    people = Population(x=[300], y=[0], people=[100], night=[20], indoors_day=[0.5], indoors_night=[1])
    site = Site(scenarios=[CHLORINE], weather=ROSE, population=people)
    assert risks(site, (300, 0)) == approx([3.341e-6], rel=5e-4)
    assert curve_of(site).pll == approx(3.341e-6 * (0.44 * 55 + 0.56 * 2), rel=1e-3)
    # The wind blows towards them only at night.
    breeze = Weather(
        sectors=4,
        direction=[90, 270],
        stability=["D", "D"],
        speed=[5, 5],
        probability=[0.7, 0.3],
        period=["day", "night"],
    )
    site = Site(scenarios=[SECTOR.replace(indoor_factor=0.5)], weather=breeze, population=people)
    assert np.array(curve_of(site).pairs()) == approx(np.array([[5, 1e-4 * 0.3 / 3]]))
    blast = Site(scenarios=[of_kind(CIRCLE, "explosion")], population=people.replace(x=[100]))
    assert np.array(curve_of(blast).pairs()) == approx(np.array([[1, 0.56e-6 * 0.5 + 0.44e-6], [1.25, 0.44e-6]]))


@pytest.mark.parametrize(
    "kind", ["circle", "sector", "footprint", "toxic", "fireball", "pool_fire", "jet_fire", "flash_fire", "explosion"]
)
def test_pll_is_people_times_risk_for_every_kind(kind):
    people = Population(
        x=[0, 25, -60, 110], y=[0, 5, 40, -90], people=[1, 5, 20, 90], night=[1, 0, 40, 9],
        indoors_day=[0, 0.2, 0.9, 0.5], indoors_night=[0, 1, 1, 0.7], size=[0, 0, 80, 0],
    )  # fmt: skip
    weather = ROSE.replace(period=["day", "night", None, "day"] * 2, temperature=[30, -5, None, 30] * 2)
    site = Site(scenarios=[of_kind(SECTOR, kind)], weather=weather, population=people)
    assert 0 < curve_of(site).pll == approx(collective_risk(site, site.typed_frequencies()).pll.sum(), rel=0.005)


def test_zones_contours_and_a_cut_edge():
    small = CIRCLE.replace(name="small", frequency=2e-4, reach=6, x=333, y=-71)
    site = Site(scenarios=[CIRCLE.replace(reach=3000), small])
    whole = map_of(site)
    assert whole.x[1] - whole.x[0] > 2 * 6
    # A risk that equals a level is not above it.
    assert [zone.equivalent_radius for zone in zones(whole)] == approx([6, 6, 6, 3000, 3000], rel=0.01)
    assert np.hypot(*contours(whole)[1e-7][0].T) == approx(3000, rel=0.015)
    half = map_of(site.replace(extent=(0, -4000, 4000, 4000)))
    assert [zone.cut for zone in zones(half)] == [False, False, False, True, True]
    assert zones(half)[-1].area == approx(np.pi * 3000**2 / 2, rel=0.003)
    assert "10⁻⁷ and 10⁻⁸" in map_warnings(half)[0]


def test_a_small_zone_on_a_wide_map_is_drawn_round():
    whole = map_of(Site(scenarios=[CIRCLE.replace(reach=10_000), CIRCLE.replace(name="b", frequency=2e-4, reach=347)]))
    assert whole.x[1] - whole.x[0] > 100
    assert np.hypot(*contours(whole)[1e-4][0].T) == approx(347, rel=0.05)


def test_risk_is_at_most_one():
    site = Site(scenarios=[CIRCLE.replace(frequency=50)])
    assert risks(site, (0, 0)) == [1] == [map_of(site).risk.max()]


def test_only_what_changed_is_computed_again():
    site = Site(scenarios=[CHLORINE, SECTOR], weather=ROSE, population=Population(x=[300], y=[0], people=[9]))
    before = scenario_outcomes(site)
    after = scenario_outcomes(
        site.replace(scenarios=[CHLORINE.replace(name="b", frequency=1), SECTOR.replace(reach=99)])
    )
    assert after["b"] is before["gas"]
    assert (before["sector"].worst, after["sector"].worst) == (4.5, 0)
    fixed = site.replace(extent=(-500, -500, 500, 500), cells=20)
    assert risk_map(fixed, {"gas": 3e-4, "sector": 3e-4}).risk == approx(3 * map_of(fixed).risk)


def test_memory_keeps_to_its_size():
    memory, computed = Cache(1, len), []
    for key in "abacab":
        memory.recall(key, lambda key=key: computed.append(key) or bytes(400_000))
    assert computed == list("abcb")


def test_damage_makes_an_f_g_curve_and_people_can_move():
    site = Site(scenarios=[CIRCLE.replace(damage=5e6), SECTOR.replace(damage=1e3), CHLORINE])
    assert np.array(damage_curve(site, site.typed_frequencies()).pairs()) == approx(
        np.array([[1e3, 1.01e-4], [5e6, 1e-6]])
    )
    moved = relocate(Population(x=[0, 900], y=[0, 0], people=[10, 5]), [Move([0], 0.4, (500, 500))])
    assert (moved.x, moved.people) == ((0, 900, 500), (6, 5, 4))


@pytest.mark.parametrize("end", [min, max])
@pytest.mark.parametrize(
    "kind", ["circle", "sector", "toxic", "fireball", "pool_fire", "jet_fire", "flash_fire", "explosion"]
)
def test_both_ends_of_every_parameter_give_finite_results(kind, end):
    ranges = {"reach": (0.1, 1e5), "angle": (0.1, 360), "release_rate": (1e-300, 1e6), "duration": (1e-300, 1e300)}
    ranges |= {"mass": (1e-300, 1e10), "diameter": (0.01, 5000)}
    scenario = of_kind(SECTOR, kind)
    scenario = scenario.replace(**{name: end(pair) for name, pair in ranges.items() if getattr(scenario, name)})
    weather = ROSE.replace(speed=[0.1, 120] * 4, stability=["A", "F"] * 4)
    people = Population(x=[0, 1e8, 50], y=[0, 0, 0], people=[1, 1e9, 9], size=[0, 0, 0 if end is min else 1e5])
    site = Site(scenarios=[scenario], weather=weather, population=people, cells=12)
    assert 0 <= map_of(site).risk.min() <= map_of(site).risk.max() <= 1.001e-4
    assert 0 <= curve_of(site).worst <= 10.001


def test_wrong_scenarios_and_grids_are_refused_in_words():
    with pytest.raises(InputError, match="Did you mean “chlorine”"):
        Site.checked(scenarios=[CHLORINE.replace(substance="clorine")])
    with pytest.raises(InputError, match="needs release rate"):
        CHLORINE.replace(release_rate=None)
    with pytest.raises(InputError, match="2 to 1,000 cells"):
        Site.checked(scenarios=[starter("a", "circle")], cells=1001)
