"""The consequence models against published examples and closed forms."""

import numpy as np
import pytest
from pytest import approx

from reliab_core.site import Constants, Scenario, Site, Weather, site_warnings, unit_risk_at
from reliab_core.site.consequence.blast import overpressure
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.fires import Flame, fireball, vapour_pressure
from reliab_core.site.consequence.heavy_gas import GasRelease
from reliab_core.site.consequence.plume import Plume
from reliab_core.site.consequence.tabulated import FootprintRow
from reliab_core.site.substances import Substance
from tests.site import direct

CONSTANTS = Constants()
NEUTRAL = Condition("D", 5, 15)


def shape(condition=NEUTRAL, constants=CONSTANTS, **fields):
    scenario = Scenario(name="a", **fields)
    return scenario.model.footprint(scenario, constants, condition)


def at(footprint, x, y=0):
    return footprint.at(np.array([x], dtype=float), np.array([y], dtype=float))[0]


def test_purple_book_carbon_monoxide():
    widths = {"y_scale": 28.8 / 361, "y_bend": 0, "z_scale": 10.3 / 361, "z_bend": 0, "z_power": 0}
    constants = Constants(receptor_height=1, spreads=[row.replace(**widths) for row in CONSTANTS.spreads])
    release = {"kind": "toxic", "substance": "CO", "release_rate": 100, "duration": 30, "height": 1}
    plume = shape(constants=constants, **release)
    assert np.exp(plume.plume.log_concentration(np.array(361.0))) == approx(21_300, rel=0.005)
    assert at(plume, 361) == approx(0.835, rel=0.01)
    # The book takes the whole plume to lie within one sector of twelve, which a uniform rose reproduces.
    even = Weather(sectors=1, direction=[0], stability=["D"], speed=[5], probability=[1])
    site = Site(scenarios=[Scenario(name="a", **release)], weather=even, constants=constants)
    over_sector = 12 * unit_risk_at(site, [(200, 300.53)])["a"][0]
    assert over_sector == approx(0.381, rel=0.01)
    assert 5e-7 * 0.0368 * over_sector == approx(7.0e-9, rel=0.01)


def test_crowl_and_louvar_stack():
    plume = Plume(10, 3.5, CONSTANTS.spread("rural", "B"), height=100)
    assert np.exp(plume.log_concentration(np.array(1000.0))) == approx(35.1, abs=0.05)


@pytest.mark.parametrize("terrain", ["rural", "urban"])
@pytest.mark.parametrize("substance", direct.PROBITS)
def test_every_probit_and_class_matches_the_direct_formula(terrain, substance):
    scenario = Scenario(
        name="a", kind="toxic", substance=substance, release_rate=20, duration=45, height=4, terrain=terrain
    )
    x, y = np.geomspace(20, 3000, 30), np.geomspace(1, 100, 30)
    for stability in "ABCDEF":
        expected = direct.lethality(scenario, stability, 2, 270, x, y)
        assert scenario.model.footprint(scenario, CONSTANTS, Condition(stability, 2, 15)).at(x, y) == approx(
            expected, rel=1e-6, abs=1e-11
        )


def test_a_probit_in_ppm_uses_the_air_temperature():
    # At 25 °C one ppm of chlorine is 70.9 / 24.465 mg/m³.
    a = -6.35 + 0.5 * 2.75 * np.log(70.9 / 24.465)
    constants = Constants(substances=[Substance(name="chlorine", a=a, b=0.5, n=2.75, unit="ppm", molar_mass=70.9)])
    release = {"kind": "toxic", "substance": "chlorine", "release_rate": 10, "duration": 10}
    warm, cold = (at(shape(Condition("D", 5, celsius), constants, **release), 400) for celsius in (25, -20))
    assert warm == approx(at(shape(**release), 400), rel=1e-3)
    assert cold < 0.9 * warm


def test_yellow_book_fireball():
    flame = fireball(19_775, 41.153, 16, 2)
    assert (flame.radius, flame.duration) == approx((80.68, 11.15), rel=1e-3)
    assert flame.power / (4 * np.pi * flame.radius**2) == approx(280.2e3, rel=1e-3)
    assert 0.7335 * flame.flux(np.array(200.0), 0) == approx(20.26e3, rel=1e-3)


def test_nist_point_source():
    assert Flame(0.2 * 41.4e9).flux(np.array(260.0), 0) == approx(9.7e3, abs=50)


def test_water_s_vapour_pressure():
    assert vapour_pressure(293.15, 1) == approx(2339, rel=0.005)


def test_burro_lng_trial():
    assert GasRelease(55.6, 1.76, 111, 298, 10.9).distance(0.05, CONSTANTS.dilutions) == approx(367, rel=0.02)
    cloud = shape(Condition("D", 10.9, 24.85), kind="flash_fire", fuel="LNG", release_rate=55.6 * 1.76)
    assert [at(cloud, x) for x in (-1, 360, 375)] == [1, 1, 0]
    size, length = np.sqrt(55.6 / 10.9), 9.81 * (1.76 / 1.184 - 1) * 55.6 / 10.9**3
    half_width = size + 8 * length + 2.5 * np.cbrt(length * 200**2)
    assert [at(cloud, 200, share * half_width) for share in (0.99, 1.01)] == [1, 0]
    assert at(cloud, -1.02 * (size / 2 + 2 * length)) == 0


def test_a_light_gas_burns_where_its_plume_is_above_the_limit():
    cloud = shape(kind="flash_fire", fuel="methane", release_rate=30)
    x, y = np.meshgrid(np.linspace(1, 150, 150), np.linspace(0, 10, 40))
    across, up = direct.sigmas("rural", "D", x)
    over = 30 / (np.pi * 5 * across * up) * np.exp(-((y / across) ** 2) / 2) / (0.05 * 0.6784)
    clear = np.abs(over - 1) > 0.02
    assert (over > 1).sum() > 500
    assert np.array_equal(cloud.at(x, y)[clear], over[clear] > 1)


def test_kinney_graham_and_its_harm():
    assert overpressure(np.array(5.0)) == approx(29.24e3, rel=2e-4)
    blast = shape(kind="explosion", mass=1000)
    assert 2 * overpressure(np.array([blast.reach, blast.indoor_reach]) / 10) == approx([30e3, 10e3], rel=1e-5)
    between = np.array([blast.reach - 1, blast.reach + 1, blast.indoor_reach + 1])
    assert (blast.outdoors(between).tolist(), blast.indoors(between).tolist()) == ([1, 0, 0], [1, 0.025, 0])
    fuel = shape(kind="explosion", mass=1000 * 4.68 / 46.35 / 0.05, fuel="propane", blast_yield=0.05)
    assert fuel.reach == approx(blast.reach)


def rows(*cells):
    return [FootprintRow(**dict(zip(FootprintRow.model_fields, row, strict=False))) for row in cells]


def test_a_footprint_takes_the_rows_of_its_class_and_nearest_speed():
    table = rows((100, 0.1, None, "D", 2), (100, 0.2, None, "D", 9), (100, 0.3, None, "F", 2))
    conditions = [("D", 5), ("D", 6), ("F", 9), ("E", 2), ("A", 2)]
    found = [at(shape(Condition(*pair, 15), kind="footprint", footprint=table), 50) for pair in conditions]
    assert found == [0.1, 0.2, 0.3, 0.3, 0.1]
    assert at(shape(Condition("A", 2, 15), kind="footprint", footprint=table + rows((100, 0.4))), 50) == 0.4


def test_a_footprint_is_linear_between_rows_or_made_of_nested_contours():
    profile = shape(kind="footprint", footprint=rows((100, 1, 10), (300, 0, 50)))
    assert [at(profile, *point) for point in ((50, 9), (200, 29), (200, 31), (301, 0))] == approx([1, 0.5, 0, 0])
    contours = rows((0, 0.9, 0), (50, 0.9, 10), (100, 0.9, 0), (0, 0.1, 0), (150, 0.1, 60), (300, 0.1, 0))
    nested = shape(kind="footprint", footprint=contours)
    assert [at(nested, *point) for point in ((50, 5), (50, 15), (200, 0), (50, 25))] == approx([0.9, 0.1, 0.1, 0])


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"kind": "sector", "reach": 9, "angle": 9}, "no weather"),
        ({"kind": "toxic", "substance": "chlorine", "release_rate": 1, "duration": 1}, "dense cloud"),
        ({"kind": "toxic", "substance": "phosgene", "release_rate": 9000, "duration": 30}, "past 10 km"),
        ({"kind": "flash_fire", "fuel": "hydrogen", "release_rate": 1, "height": 50}, "tall vent"),
        ({"kind": "jet_fire", "fuel": "methane", "release_rate": 0.1, "height": 90}, "harms nobody"),
        ({"kind": "pool_fire", "fuel": "LNG", "diameter": 150}, "beyond the trials"),
        ({"kind": "toxic", "substance": "HF", "source": "flashing", "mass": 100}, "2 to 5 times too low"),
        ({"kind": "footprint", "footprint": rows((100, 0.5))}, "ends at a lethality"),
        ({"kind": "footprint", "footprint": rows((100, 0.01, None, "F"))}, "no rows for class D"),
    ],
)
def test_a_model_outside_its_range_warns(fields, words):
    assert any(words in warning for warning in site_warnings(Site(scenarios=[Scenario(name="a", **fields)])))
    assert not site_warnings(Site(scenarios=[Scenario(name="a", kind="circle", reach=9)]))
