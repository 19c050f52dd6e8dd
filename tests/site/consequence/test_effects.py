"""Fires and dense clouds against a peer, measurements and a reference calculation."""

import json

import numpy as np
import pytest
from pytest import approx

from benchmarks import trials
from reliab_core.cli.main import main
from reliab_core.site import Constants, Scenario, Site, unit_risk_at
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.effects import Accident, effects_table
from reliab_core.site.io.record_tables import SUBSTANCES
from reliab_core.tables import AmbiguityError, ReadOptions, Source, to_csv


def accident(stability="D", speed=5, celsius=15, constants=None, **fields):
    return Accident(Scenario(name="a", **fields), constants or Constants(), Condition(stability, speed, celsius))


def at(field, x, y=0):
    return field(np.array([x], dtype=float), np.array([y], dtype=float))[0]


def test_jets_beside_hyram_and_pool_fires_beside_montoir():
    jets, pools = (np.array([row[2:] for row in trials.fires() if row[0] == kind]).T for kind in ("jet", "pool"))
    assert jets[1] == approx([34.2, 39.5, 49.1, 117, 146, 195, 29.8, 34.1, 42.1, 26.1, 30.7, 38.9], rel=0.02)
    assert pools[1] == approx([15.0, 6.2, 11.6, 6.6, 37.8], rel=0.03)
    assert 0.85 < min(jets[1] / jets[0]) < max(jets[1] / jets[0]) < 1.5
    assert 0.7 < min(pools[1] / pools[0]) < max(pools[1] / pools[0]) < 1.45


def test_a_jet_points_anywhere_unless_it_is_aimed():
    jet = Scenario(name="a", kind="jet_fire", fuel="methane", release_rate=6.471, height=1)
    points = [(20, 0), (0, -30), (30, 0), (-30, 0)]
    anywhere, east, up = (
        unit_risk_at(Site(scenarios=[jet.replace(direction=to)]), points)["a"] for to in (None, 90, "vertical")
    )
    assert anywhere[:2] == approx([0.237, 0.124], rel=0.01)
    assert (east[2], east[3]) == approx((1, 0), abs=1e-6)
    assert up[2] == up[3] < 0.01


def test_a_fireball_close_in():
    ball = accident(kind="fireball", fuel="propane", mass=19_775)
    assert [at(ball.field("flux"), x) for x in (50, 100, 200, 400)] == approx([79.9, 53.5, 22.7, 6.61], rel=0.01)
    assert ball.distances[0].distance == approx(148, rel=0.01)


def test_a_raised_flash_fire_keeps_its_shadow():
    vent = {"kind": "flash_fire", "fuel": "methane", "release_rate": 10}
    reaches = [accident(**vent, height=height).distances[-1].distance for height in (0, 3, 5, 20)]
    assert reaches == approx([64.1, 48.0, 45.0, 45.0], rel=0.01)
    assert accident("F", 1.5, **vent, height=5).distances[-1].distance == approx(232, rel=0.01)


@pytest.mark.parametrize(("speed", "reach", "radius"), [(5, 533, 246), (1.5, 394, 281)])
def test_a_burst_of_propane_is_a_puff(speed, reach, radius):
    cloud = accident("D", speed, kind="flash_fire", fuel="propane", mass=44_150).footprint
    assert (cloud.x.max(), cloud.half_width.max()) == approx((reach, radius), rel=0.01)


@pytest.mark.parametrize(
    ("release", "weather", "x", "ppm", "lethality"),
    [
        ({"substance": "chlorine", "release_rate": 10, "duration": 10}, ("D", 5), 300, 670.4, (0.6039, 0.01233)),
        ({"substance": "chlorine", "release_rate": 10, "duration": 10}, ("F", 1.5), 1000, 782.6, (0.7190, 0.7123)),
        ({"substance": "chlorine", "mass": 10_000}, ("D", 3), 500, 1317, (0.6664, 0.6664)),
        ({"substance": "ammonia", "release_rate": 50, "duration": 10}, ("E", 3), 500, 10_790, (0.3889, 0.3600)),
        ({"substance": "CO", "mass": 1000, "source": "gas"}, ("D", 5), 100, 331_800, (0.00916, 0)),
    ],
)
def test_dense_clouds(release, weather, x, ppm, lethality):
    cloud = accident(*weather, **{"kind": "toxic", "source": "flashing"} | release)
    assert at(cloud.field("concentration"), x) == approx(ppm, rel=0.005)
    assert [at(cloud.lethality, x, y) for y in (0, 50)] == approx(lethality, rel=0.005, abs=1e-9)


def test_a_light_gas_with_a_source_is_the_passive_plume():
    release = {"kind": "toxic", "substance": "CO", "release_rate": 10, "duration": 10}
    x = np.geomspace(100, 5000, 9)
    passive, sourced = (accident(**release, source=to).field("concentration")(x, 0 * x) for to in (None, "gas"))
    assert sourced == approx(passive, rel=0.02)


def test_each_effect_distance_is_where_its_level_is_reached():
    release = {"kind": "toxic", "substance": "chlorine", "source": "flashing", "release_rate": 1, "duration": 10}
    cloud = accident("F", 1.5, **release)
    assert [at(cloud.field(row.effect), row.distance) for row in cloud.distances] == approx(
        [20, 3, 0.5, 0.01], rel=0.01
    )
    table = effects_table(Site(scenarios=[cloud.scenario]))
    assert table.iloc[:, -1].tolist() == [row.distance for row in cloud.distances]


def test_the_command_takes_a_gas_with_no_probit_and_one_s_own_substance(tmp_path, capsys):
    (tmp_path / "s.csv").write_text(
        "name,kind,substance,source,release rate (kg/s),duration (s),mass\n"
        "a,toxic,propane,flashing,50,600,\nb,toxic,mine,flashing,50,600,\nc,explosion,,,,,1\n"
    )
    (tmp_path / "own.csv").write_text("name,molar_mass_g_mol,heat of vaporisation (kJ/kg)\nmine,44.1,345\n")
    options = "--wind-speed 2 --stability f --averaging 20 --at 200,0 --at 0,5,0 --json"
    assert main(["effects", str(tmp_path / "s.csv"), "--substances", str(tmp_path / "own.csv"), *options.split()]) == 0
    a, b, c = json.loads(capsys.readouterr().out)["effects"].values()
    assert a["concentration"][0] == b["concentration"][0] == approx(37_010, rel=0.005)
    assert (a["lethality"], a["distances"][0]["distance"]) == ([None, None], approx(309.1, rel=0.005))
    assert c["overpressure"][1] == approx(2 * 29.24, rel=1e-3)
    assert main(["effects", str(tmp_path / "s.csv"), "--air-temperature", "15"]) == 2


def test_substances_read_back_and_a_probit_needs_its_unit():
    built_in = Constants().substances
    assert SUBSTANCES.read(Source("a.csv", to_csv(SUBSTANCES.table(built_in)))).value == built_in
    bare = Source("a.csv", b"name,probit a,probit b,probit n\nCl2,-8.29,0.92,2\n")
    with pytest.raises(AmbiguityError, match="unit"):
        SUBSTANCES.read(bare)
    own = Constants().with_substances(SUBSTANCES.read(bare, ReadOptions(answers={"probit-unit": "ppm"})).value)
    assert [getattr(own.substance("chlorine"), name) for name in ("a", "unit", "boiling_point")] == [
        -8.29,
        "ppm",
        239.2,
    ]


def test_the_score_against_field_trials(shared):
    count, bias, _, within_two = trials.score(trials.scored(shared / "site" / "trials.csv"), "dense")
    assert (count, 0.67 < bias < 1.5, within_two > 0.7) == (78, True, True)


def test_a_table_of_properties_with_units_in_its_headers(shared):
    path = Source.from_path(shared / "site" / "substances.csv")
    for own in SUBSTANCES.read(path, ReadOptions(answers={"probit-unit": "mg/m3"})).value:
        usual = Constants().substance(own.name)
        fields = (
            "molar_mass",
            "boiling_point",
            "boiling_density",
            "room_density",
            "heat_capacity",
            "heat",
            "a",
            "burning_k",
        )
        assert [getattr(own, name) or 0 for name in fields] == approx(
            [getattr(usual, name) or 0 for name in fields], rel=0.01
        )
