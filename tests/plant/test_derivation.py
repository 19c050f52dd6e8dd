"""Equipment to scenarios, against a peer's discharge rates and a reference calculation."""

import json

import pytest
from pytest import approx

from reliab_core.cli.main import main
from reliab_core.components import Component
from reliab_core.errors import InputError
from reliab_core.plant import Equipment, Override, derive, equipment_table, read_equipment, working_table
from reliab_core.site import Constants, Population, Site
from reliab_core.study import (
    Change,
    Measure,
    Study,
    assess,
    edited,
    rank_drivers,
    read_study,
    scenario_frequencies,
    study_bytes,
    study_warnings,
    with_measures,
)
from reliab_core.systems import Expression, System
from reliab_core.tables import AmbiguityError, ReadOptions, Source, to_csv, to_xlsx

SPHERE = Equipment(name="Sphere", type="pressure vessel", substance="propane", inventory=50_000)
LINE = Equipment(
    name="Line", type="pipe", substance="chlorine", inventory=20_000, diameter=50, length=40, isolation="automatic"
)
TANK = Equipment(name="Tank", type="atmospheric tank", substance="hexane", inventory=1e6, bund_area=400)
PEOPLE = Site(population=Population(x=[60, 200], y=[0, 50], people=[5, 100]), cells=20)


def derived(item, *overrides):
    return derive(item, overrides, Constants())


@pytest.mark.parametrize(
    ("fields", "hole", "rate"),
    [
        ({"substance": "methane", "pressure": 10}, 10, 0.0843),
        ({"substance": "methane", "pressure": 1.5}, 50, 0.3032),
        ({"substance": "hydrogen", "pressure": 50}, 100, 15.32),
        ({"substance": "toluene", "liquid_head": 10}, 10, 0.5943),
        ({"substance": "ammonia"}, 10, 1.368),
    ],
)
def test_discharge_rates(fields, hole, rate):
    found = derived(SPHERE.replace(**fields), Override(figure="hole in a vessel", value=hole))
    assert found.releases[-1].rate == approx(rate, rel=0.005)


def test_flashing_and_pools():
    ammonia = derived(SPHERE.replace(substance="ammonia"))
    assert (ammonia.contents.pressure, ammonia.releases[0].flashed) == approx((7.282e5, 0.1615), rel=0.005)
    assert {scenario.kind for scenario in ammonia.scenarios} == {"toxic"}
    toluene = derived(TANK.replace(substance="toluene", liquid_head=10)).scenarios
    assert [s.diameter for s in toluene if s.kind == "pool_fire"][-1] == approx(3.10, rel=0.005)
    hexane = {s.name: s for s in derived(TANK).scenarios}
    assert hexane["Tank: all in 10 min, flash fire"].release_rate == approx(2.556, rel=0.005)
    assert hexane["Tank: all at once, pool fire"].diameter == approx((4 * 600 / 3.14159) ** 0.5, rel=1e-4)
    assert hexane["Tank: all at once, pool fire"].frequency == approx(5e-6)
    assert not derived(TANK.replace(substance="diesel")).scenarios


def test_an_isolated_chlorine_pipe():
    rows = [(r.rate, r.duration, r.own_frequency) for r in derived(LINE).releases]
    expected = [(74.98, 121.5, 3.996e-5), (74.98, 266.8, 4e-8), (0.4649, 360.4, 1.998e-4), (0.4649, 1800, 2e-7)]
    assert rows == [approx(row, rel=0.005) for row in expected]
    assert len(derived(LINE.replace(isolation="manual")).releases) == 2


def test_a_vessel_of_propane():
    rows = [(s.kind, s.mass or s.release_rate, s.frequency) for s in derived(SPHERE).scenarios]
    expected = [
        ("fireball", 50_000, 2.45e-7), ("flash_fire", 44_150, 1.53e-7), ("explosion", 44_150, 1.02e-7),
        ("jet_fire", 83.33, 2.5e-7), ("flash_fire", 83.33, 1.5e-7), ("explosion", 24_800, 1e-7),
        ("jet_fire", 1.242, 2e-6), ("flash_fire", 1.242, 4.8e-6), ("explosion", 71, 3.2e-6),
    ]  # fmt: skip
    assert rows == [(kind, approx(size, rel=0.01), approx(frequency)) for kind, size, frequency in expected]


@pytest.mark.parametrize("substance", [row.name for row in Constants().substances])
def test_every_substance_in_every_type_conserves_its_frequency(substance):
    critical = Constants().substance(substance).critical_temperature
    base = SPHERE.replace(
        substance=substance, pressure=20 if critical < 288.15 else None, diameter=80, length=30, release_rate=2
    )
    for kind in ("process vessel", "heat exchanger", "pipe", "relief valve"):
        found = derived(base.replace(type=kind, isolation="remote", side="tubes"))
        assert len({s.name for s in found.scenarios}) == len(found.scenarios)
        clouds = [s for s in found.scenarios if s.kind != "pool_fire"]
        whole = sum(release.own_frequency for release in found.releases)
        assert sum(s.frequency for s in clouds) <= whole * (1 + 1e-9)
        assert sum(s.frequency for s in found.scenarios) >= whole * (1 - 1e-9) or substance in ("kerosene", "diesel")


def test_scenarios_follow_their_row_and_are_not_saved():
    study = Study(
        equipment=[SPHERE],
        site=PEOPLE,
        overrides=[Override(equipment="Sphere", case="hole", figure="frequency", value=1e-3)],
    )
    assert sum(scenario_frequencies(study).values()) == approx(1e-3 + 1e-6)
    assert "overridden" in " ".join(working_table(study.derived)["Source"])
    assert read_study(Source("a", study_bytes(study))) == study
    assert not study.model_dump()["site"]["scenarios"]
    renamed = edited(study, equipment=[SPHERE.replace(name="Ball")])
    assert assess(renamed).pll == approx(assess(study).pll)
    assert edited(study, equipment=[SPHERE.replace(inventory=9_000)]).site.scenarios[0].mass == 9_000
    assert any("changes nothing" in text for text in study_warnings(study.replace(equipment=[TANK])))


@pytest.mark.parametrize("substance", ["chlorine", "hexane"])
def test_links_give_what_the_same_generic_figures_would(substance):
    line = LINE.replace(substance=substance)
    linked = Study(
        equipment=[line.replace(isolation="Trip", leak_component="Flange")],
        components=[
            Component(name="Valve", probability=0.001),
            Component(name="Flange", base_rate=2e-4 / 8760, repair_time=1),
        ],
        systems=[System(name="Trip", model=Expression(text="Valve"))],
        site=PEOPLE,
    )
    assert scenario_frequencies(linked) == approx(scenario_frequencies(Study(equipment=[line])), rel=1e-4)
    shares = {(driver.kind, driver.name): driver.share for driver in rank_drivers(linked)}
    assert (shares["equipment", "Line"], shares["component", "Valve"] > 0) == (approx(1), True)
    with pytest.raises(InputError, match="“Trip”, which is not in the study"):
        assess(linked.replace(systems=()))


@pytest.mark.parametrize(
    ("before", "change", "after"),
    [
        (SPHERE, {"kind": "scale inventory", "value": 0.1}, {"inventory": 5_000}),
        (SPHERE, {"kind": "move equipment", "value": 1, "to": (-900, 0)}, {"x": -900}),
        (TANK.replace(bund_area=None), {"kind": "add bund", "value": 400}, {"bund_area": 400}),
        (
            LINE.replace(isolation=None),
            {"kind": "set closing time", "value": 30},
            {"isolation": "automatic", "closing_time": 30},
        ),
    ],
)
def test_measures_act_on_equipment(before, change, after):
    study = Study(equipment=[before], site=PEOPLE)
    done = with_measures(study, [Measure(name="m", cost=1, life=1, changes=[Change(target=before.name, **change)])])
    assert done == study.replace(equipment=[before.replace(**after)])
    assert assess(done).pll < assess(study).pll


def read(text, **answers):
    return read_equipment(Source("a.csv", text.encode()), ReadOptions(answers=answers)).value


def test_a_list_reads_back_and_in_a_plant_s_own_words():
    items = (SPHERE.replace(impact=True, relief_pressure=18), LINE.replace(closing_time=45), TANK)
    assert read(to_csv(equipment_table(items)).decode()) == items
    gas, line, tank = read(
        "Tag;Equipment type;Fluid;Easting;Northing;Inventory (t);Volume (m3);Op. temp (°C);Op. pressure "
        "(barg);Line size\n"
        "V-1;Separator;Natural gas;0;0;0,5;;20;40;\nP-1;Pump;LPG;5;5;50;;ambient;;DN80\n"
        "T-1;Fixed roof tank;Toluene;9;9;;100;15;atm;\n"
    )
    assert (gas.inventory, gas.temperature, gas.pressure) == approx((500, 293.15, 41.01325))
    assert (line.diameter, tank.inventory) == approx((80, 87_150))


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("atmospheric tank,methane,288,", "“V”.*above its critical temperature"),
        ("pressure vessel,methane,288,", "“V”.*needs a pressure"),
        ("pressure vessel,propan,288,", "“V”.*Did you mean “propane”"),
        ("atmospheric tank,propane,288,", "no atmospheric tank holds"),
        ("pressure vessel,propane,288,0", "gauge"),
        ("tank,propane,288,", "Which type of equipment is “tank”"),
    ],
)
def test_a_row_that_cannot_be_right_is_named(row, words):
    with pytest.raises(InputError, match=words):
        read(f"name,inventory (kg),type,substance,temperature (K),pressure (bar abs)\nV,900,{row}\n")


def test_gauge_or_absolute_and_degrees_are_asked():
    text = "name,type,substance,inventory,temperature,pressure (bar)\nV,reactor,methane,900,20,9\n"
    with pytest.raises(AmbiguityError, match="unit of “temperature”"):
        read(text)
    with pytest.raises(AmbiguityError, match="gauge"):
        read(text, **{"temperature-unit": "C"})
    assert read(text, **{"temperature-unit": "C", "pressure-is": "gauge"})[0].pressure == approx(10.01325)


def test_the_commands_agree_on_a_list_and_on_its_scenarios(tmp_path, capsys):
    def run(*words):
        assert main([*map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    (tmp_path / "a.csv").write_bytes(to_csv(equipment_table([SPHERE, LINE])))
    found = run("plant", tmp_path / "a.csv", "--scenarios", tmp_path / "s.csv")
    assert (found["releases"][0]["release_rate"], found["releases"][2]["hole"], len(found["scenarios"])) == (
        None,
        10,
        13,
    )
    listed, written = (
        run("site", tmp_path / name, "--at", "100,0", "--cells", 9)["risk_at"] for name in ("a.csv", "s.csv")
    )
    assert listed == approx(written)


PLAIN = "name,type,substance,"


def settled(text):
    return read(PLAIN + text)[0]


@pytest.mark.parametrize(
    ("text", "field", "value"),
    [
        ("inventory (t),diameter (mm),length (m),Flow rate (kg/h)\nL,pipe,chlorine,40,50,60,500", "flow", None),
        ("inventory (t),diameter (mm),Flow rate (kg/h)\nP,pump,chlorine,40,50,3600", "flow", 1),
        ("volume (m3),Quantity (t)\nV,sphere,propane,100,40", "inventory", 40_000),
        ("Number,inventory (t)\nV,sphere,propane,101,40", "count", 1),
        ("No. of tanks,inventory (t)\nV,sphere,propane,6,40", "count", 6),
        ("inventory (t),Elevation (m)\nV,sphere,propane,40,145", "height", 0),
        ("inventory,unit\nV,sphere,chlorine,40,t", "inventory", 40_000),
        ("capacity (t)\nV,sphere,chlorine,50", "inventory", 50_000),
        ("inventory (m3),Level (m)\nT,atmospheric tank,toluene,1000,8", "inventory", 871_500),
        ("inventory (t),Oper. T (°C),Oper. P (barg)\nR,reactor,toluene,10,180,6", "temperature", 453.15),
        ("Inventory,Temp,Pressure\n,,,t,°C,barg\nV,sphere,propane,400,15,9", "pressure", 10.01325),
        ("inventory (t),size,isolation\nP,pump,propane,4,1 1/2,N", "diameter", 38.1),
        ("inventory (t),NPS,isolation\nP,pump,propane,4,4,ROSOV", "diameter", 101.6),
        ("inventory (t),x,y,x2,y2,diameter (mm)\nL,pipe,chlorine,4,0,0,900,0,50", "metres", 900),
        ("inventory (t)\nN,sphere,nitrogen,4\nV,sphere,propane,5", "inventory", 5_000),
    ],
)
def test_columns_that_could_be_taken_for_others(text, field, value):
    assert getattr(settled(text), field) == (value and approx(value))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("inventory (t),Design temperature (°C)\nR,reactor,toluene,10,180", "Is “Design temperature"),
        ("inventory (t),Druck (barg)\nR,reactor,toluene,10,6", "Is “Druck"),
        ("volume (m3),pressure (barg)\nV,sphere,propane,1000,5", "as a gas, or as a liquid"),
        ("inventory (t),Line size\nP,pump,propane,4,16", "unit of “Line size”"),
        ("inventory (t),diameter (m),Height (m)\nT,reactor,toluene,9,3,12", "not the vessel's own"),
        ("inventory (t),Quantity\nV,sphere,propane,4,101", "number of like items"),
        ("inventory (t),Failure rate (/yr)\nV,sphere,propane,4,0.001", "seems to give a frequency"),
        ("inventory (t),temperature (K)\nV,sphere,chlorine,4,20", "frozen"),
        ("inventory (t),temperature (°C)\nV,sphere,chlorine,4,TBC", "TBC"),
        ("diameter (mm),closing time (s)\nP,pump,chlorine,50,30", "no isolation"),
        ("diameter (mm),isolation\nP,pump,chlorine,50,XV-101", "How does the isolation"),
        ("diameter (mm),length (m),route\nL,pipe,chlorine,50,50,0 0; 2000 0", "less than its route"),
    ],
)
def test_what_could_change_the_answer_is_asked_or_refused(text, words):
    with pytest.raises(InputError, match=words):
        settled(text)


def test_every_sheet_of_a_list_is_read():
    book = to_xlsx({"Vessels": equipment_table([SPHERE]), "Lines": equipment_table([LINE])})
    assert read_equipment(Source("a.xlsx", book)).value == (SPHERE, LINE)
