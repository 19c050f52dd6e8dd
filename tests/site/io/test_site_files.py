"""A site's files, as people bring them and as we write them."""

import io
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from pytest import approx

from reliab_core.errors import InputError, ReliabError
from reliab_core.site import (
    Constants,
    Criteria,
    FrequencyTable,
    History,
    Origin,
    Place,
    Population,
    Route,
    Scenario,
    Site,
    places_table,
    population_table,
    read_fn,
    read_places,
    read_population,
    read_scenarios,
    read_weather,
    risk_map,
    scenarios_table,
    weather_table,
)
from reliab_core.site.consequence.tabulated import FootprintRow
from reliab_core.site.io import record_tables
from reliab_core.site.io.exports import contours_geojson, grid_ascii, grid_csv
from reliab_core.site.io.fn_tables import frequencies_table, history_table
from reliab_core.site.io.footprint_tables import footprint_table, read_footprint
from reliab_core.site.io.plan import read_plan
from reliab_core.site.kinds import KINDS
from reliab_core.site.roses import rose_table
from reliab_core.site.starters import EVEN_WEATHER, of_kind, starter
from reliab_core.tables import AmbiguityError, ReadOptions, Source, to_csv, to_xlsx


def load(read, text, **answers):
    options = ReadOptions(answers={key.replace("_", "-"): value for key, value in answers.items()})
    return read(Source("a.csv", text.encode()), options)


def cases(weather):
    return dict(
        zip(zip(weather.direction, weather.stability, weather.speed, strict=True), weather.probability, strict=True)
    )


FOOTPRINT = tuple(FootprintRow(distance=x, lethality=0.5, half_width=9, stability="F", speed=1.5) for x in (-5, 80))
SCENARIOS = (
    *(of_kind(starter(f"={kind}", "circle").replace(x=3, y=-4, damage=1e6), kind) for kind in KINDS),
    starter("007", "circle").replace(
        frequency=1.25e-7, route=Route(x=[0, 500.5, 900], y=[0, 0, 300], weights=[1, 2.5])
    ),
    Scenario(name="NA", kind="footprint", frequency=0, footprint=FOOTPRINT, indoor_factor=0.2),
)
PEOPLE = Population(
    x=[1, 200], y=[2, 300], people=[3, 4.5], night=[0, 9], indoors_day=[0, 0.93], indoors_night=[1, 0.99],
    size=[50, 0], outline=["", "POLYGON ((100 100, 400 100, 100 700, 100 100))"], name=["<b>", ""],
)  # fmt: skip


@pytest.mark.parametrize(
    ("read", "write", "value"),
    [
        (read_scenarios, scenarios_table, SCENARIOS),
        (read_footprint, footprint_table, FOOTPRINT),
        (read_weather, weather_table, EVEN_WEATHER),
        (
            read_weather,
            weather_table,
            EVEN_WEATHER.replace(sectors=16, period=["day", None] * 8, temperature=[None, -4] * 8),
        ),
        (read_population, population_table, PEOPLE),
        (read_population, population_table, Population(x=[1], y=[2], people=[3])),
        (read_places, places_table, (Place(name="+School", x=1, y=2), Place(name="Gate", x=0, y=-2, use="workers"))),
        (read_fn, frequencies_table, FrequencyTable(frequency=[1e-3, 2e-6], deaths=[1, 30], curve=["a", "b"])),
        (read_fn, history_table, History(deaths=[0, 3], year=[1999, 2004])),
        (record_tables.LINES.read, record_tables.LINES.table, Criteria().lines),
        *(
            (kind.read, kind.table, getattr(Constants(), name))
            for name in ("substances", "spreads", "dilutions")
            for kind in [getattr(record_tables, name.upper())]
        ),
    ],
)
def test_every_table_reads_back_unchanged(read, write, value):
    assert read(Source("a.csv", to_csv(write(value)))).value == value
    assert read(Source("a.xlsx", to_xlsx({"a": write(value)}))).value == value


def test_scenarios_in_other_words_and_units():
    text = (
        "Сценарий;Тип;Частота, 10⁻⁶ 1/год;X, км;Y, км;Вещество;Расход, т/ч;Длительность, с;Масса, т;Damage (M€)\n"
        "Хлор;токсическое поражение;2,5;0,5;0;хлор;36;600;;1,5\nШар;BLEVE;1;0;-1;пропан;;;20;\n"
    )
    gas, ball = load(read_scenarios, text).value
    assert (gas.frequency, gas.x, gas.release_rate, gas.duration, gas.damage) == approx((2.5e-6, 500, 10, 10, 1.5e6))
    assert (ball.kind, ball.fuel, ball.mass, ball.y) == ("fireball", "пропан", 20_000, -1000)
    (pipe,) = load(
        read_scenarios, "kind,reach,frequency (per km per year),route\ncircle,9,1e-4,LINESTRING (0 0, 3000 4000)"
    ).value
    assert pipe.frequency == approx(5e-4)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("a,toxic,1e-4,0,0,clorine,1,1,", "row 2: the substance “clorine” is unknown. Did you mean “chlorine”"),
        ("a,toxic,1e-4,0,0,chlorine,,1,", "row 2: the kind “toxic” needs release rate"),
        ("a,toxik,1e-4,0,0,chlorine,1,1,", "did you mean “toxic”"),
        ("a,toxic,-1,0,0,chlorine,1,1,", "must be at least 0"),
        ("a,toxic,1e-4,,,chlorine,1,1,", "needs both x and y"),
        ("a,toxic,1e-4,,,chlorine,1,1,POINT (1 2)", "LINESTRING"),
    ],
)
def test_a_wrong_scenario_names_its_row_and_cure(row, words):
    with pytest.raises(InputError, match=words):
        load(read_scenarios, f"name,kind,frequency,x,y,substance,release_rate,duration,route\n{row}")


FOUR = {
    (d, s, u): p * q
    for d, p in zip((0, 90, 180, 270), (0.1, 0.2, 0.3, 0.4), strict=True)
    for s, u, q in (("D", 5, 0.75), ("F", 2, 0.25))
}


@pytest.mark.parametrize(
    "text",
    [
        "direction,D5,F2,Total,Remarks\nN,7.5,2.5,10,rare\nE,15,5,20\nS,22.5,7.5,30\nW,30,10,40\nTotal,75,25,100",
        ",D 5 m/s,F/2\n360,657,219\n90,1314,438\n180,1971,657\n270,2628,876",
        "direction (rad),D5,F2\n0,7.5,2.5\n1.5708,15,5\n3.1416,22.5,7.5\n4.7124,30,10",
        "stability,speed,N,E,S,W\nD,5,0.075,0.15,0.225,0.3\nF,2,0.025,0.05,0.075,0.1",
        ",0,90,180,270\nD5,7.5%,15%,22.5%,30%\nF2,2.5%,5%,7.5%,10%",
        "Устойчивость;Скорость ветра, м/с;С;В;Ю;З\nизотермия;4-6;7,5;15;22,5;30\nинверсия;1-3;2,5;5;7,5;10",
        "wind towards,class,wind speed (km/h),hours\n"
        + "\n".join(f"{(d + 180) % 360},{s},{3.6 * u},{p * 80}" for (d, s, u), p in FOUR.items()),
    ],
)
def test_the_same_rose_in_every_layout(text):
    weather = load(read_weather, text).value
    assert {(d, s, round(u, 9)): p for (d, s, u), p in cases(weather).items()} == approx(FOUR)


def test_calms_a_missing_class_and_a_short_total_are_handled_and_told():
    loaded = load(read_weather, "direction,speed,probability\nN,4,0.4\nE,4,0.2\nS,4,0\nW,4,0.1\ncalm,,0.1")
    calms = {(direction, "D", 1): 0.125 / 4 for direction in (0, 90, 180, 270)}
    assert cases(loaded.value) == approx({(0, "D", 4): 0.5, (90, "D", 4): 0.25, (270, "D", 4): 0.125} | calms)
    assert all(any(words in note for note in loaded.notes) for words in ("Calms", "class D", "add up to 0.8"))
    speeds = load(read_weather, "sector,Calm,1-3,3-7\nN,1,3,1\nE,1,1,1\nS,1,1,1\nW,1,0,8").value
    assert rose_table(speeds, "speed").sum().to_dict() == approx({"1 m/s": 20, "2 m/s": 25, "5 m/s": 55})


def test_sectors_are_as_wide_as_the_smallest_gap_or_asked_for():
    header = "direction,stability,speed,probability\n"
    rounded = "".join(f"{int(22.5 * k + 0.5)},D,5,1\n" for k in range(16))
    assert load(read_weather, header + rounded).value.direction[1] == 22.5
    assert load(read_weather, header + "0,D,5,1\n30,D,5,1\n270,D,5,1").value.sectors == 12
    numbered = load(read_weather, header + "1,D,5,1\n2,D,5,0\n3,D,5,0\n4,D,5,3", direction_unit="sector-numbers")
    assert cases(numbered.value) == {(0, "D", 5): 0.25, (270, "D", 5): 0.75}
    assert load(read_weather, header + "all,D,5,1").value.sectors == 1
    for rows in ("270,D,5,1", "90,D,5,1\n270,D,5,1", "0,D,5,1\n40,D,5,1\n100,D,5,1"):
        with pytest.raises(AmbiguityError, match="sector"):
            load(read_weather, header + rows)
    assert load(read_weather, header + "270,D,5,1", sectors="12").value.sectors == 12


def test_hours_logged_in_tens_of_degrees_give_an_even_rose():
    hours = [f"{d},4,0,0" for d in range(10, 361, 10)] * 3 + ["0,0,0,0"] * 12 + ["999,999,0,99"] * 5
    loaded = load(read_weather, "wind direction,wind speed,GHI,cloud (tenths)\n" + "\n".join(hours))
    table = rose_table(loaded.value, "stability")
    assert table.to_numpy() == approx(np.tile([90 / 16, 10 / 16], (16, 1)))
    assert (list(table.columns), len(loaded.left_out)) == (["class E", "class F"], 5)


def test_a_frequency_table_is_never_taken_for_hours_nor_hours_for_one():
    rows = [f"{direction},{speed},{direction + 1}" for direction in range(0, 360, 10) for speed in (2, 5, 9)]
    with pytest.raises(AmbiguityError, match="no column was found for probability"):
        load(read_weather, "\n".join(["direction,speed,Häufigkeit", *rows]))
    hours = load(read_weather, "\n".join(["time,direction,speed,p", *(f"{k},{row}" for k, row in enumerate(rows))]))
    assert rose_table(hours.value, "stability").to_numpy() == approx(100 / 16)


def test_third_party_weather(shared):
    greensboro, pvgis, floris = (
        read_weather(Source.from_path(shared / "site" / name))
        for name in ("tmy3_greensboro_723170TYA.csv", "pvgis_tmy_45N_8E.epw", "windrose_floris_long.csv")
    )
    assert 87.6 * rose_table(greensboro.value, "stability").sum().to_numpy() == approx([77, 696, 1277, 3959, 873, 1878])
    assert any("1,050 hours were calm" in note for note in greensboro.notes)
    assert any("no cloud figure (8,760 hours)" in note for note in pvgis.notes)
    assert (floris.value.sectors, set(floris.value.stability)) == (72, {"D"})


def test_longitude_and_latitude_need_the_origin():
    text = "lon,lat,population\n10.01,50,5\n10,50.01,7"
    for answers in ({}, {"origin": "50, 10"}, {"origin": "here"}):
        with pytest.raises(AmbiguityError, match="origin"):
            load(read_population, text, **answers)
    people = load(read_population, text, origin="10,50").value
    # A degree at 50° north is 71,696 m along the parallel and 111,229 m along the meridian.
    assert (*people.x, *people.y) == approx((716.96, 0, 0, 1112.29), abs=0.1)
    with pytest.raises(AmbiguityError, match="metres, or degrees"):
        load(read_population, text.replace("lon,lat", "x,y"))


def test_geojson_polygons_and_points():
    square = {"type": "Polygon", "coordinates": [[[10, 50], [10.01, 50], [10.01, 50.01], [10, 50.01], [10, 50]]]}
    features = [
        {"type": "Feature", "properties": {"pop_2020": count, "lat": 1}, "geometry": geometry}
        for count, geometry in ((120, square), (3, {"type": "Point", "coordinates": [10, 50.01, 9]}), (None, square))
    ]
    loaded = load(read_population, json.dumps({"type": "FeatureCollection", "features": features}), origin="10,50")
    assert (loaded.value.people, loaded.left_out) == ((120, 3), ((3, "it has no number of people"),))
    assert (*loaded.value.x, *loaded.value.y) == approx((358.4, 0, 556.1, 1112.3), abs=0.1)
    assert [bool(outline) for outline in loaded.value.outline] == [True, False]


def test_people_by_day_and_night_and_the_customary_shelter():
    people = load(read_population, "x,y,Day population,Night population,Indoors (%)\n0,5,10,2,80").value
    assert (people.people, people.night, people.indoors_day, people.indoors_night) == ((10,), (2,), (0.8,), (0.8,))
    people = load(read_population, "x,y,people\n0,5,10", shelter="customary", cell_size="250").value
    assert (people.indoors_day, people.indoors_night, people.size) == ((0.93,), (0.99,), (250,))


@pytest.mark.parametrize(
    ("columns", "day", "night"),
    [
        ("Population,Day fraction,Night fraction\n0,5,100,1,0.2", 100, 20),
        ("Population,Day (%),Night (%)\n0,5,100,50,20", 50, 20),
        ("Population ('000),People at night\n0,5,2,1", 2000, 1),
    ],
)
def test_shares_and_thousands_of_people(columns, day, night):
    people = load(read_population, f"x,y,{columns}").value
    assert (people.people, people.night) == ((day,), (night,))


@pytest.mark.parametrize(
    ("read", "text", "words"),
    [
        (read_population, "x,y,people (per hectare)\n0,5,40", "is a density"),
        (read_population, "x,y,population density\n0,5,40", "is a density"),
        (read_population, "x,y,people,day,night\n0,5,40,1,0.2", "or the share"),
        (read_fn, "Year,Number of accidents,Total fatalities\n2001,4,6", "in all of them together"),
        (read_fn, "Frequency (1 in N years),deaths\n1000,3", "What is the unit"),
        (read_fn, "Frequency (years),deaths\n1000,3", "What is the unit"),
        (read_fn, "Frequency (cpm/yr),deaths\n50,3", "What is the unit"),
        (read_weather, "sector,probability\n1,1\n2,1\n3,1\n4,1", "Sector numbers"),
        (read_weather, "direction,speed (Beaufort),probability\nall,3,1", "What is the unit"),
    ],
)
def test_a_column_that_could_be_misread_is_asked_about_or_refused(read, text, words):
    with pytest.raises(InputError, match=words):
        load(read, text)


def test_helsinki_s_grid_is_noticed(shared):
    source = Source.from_path(shared / "site" / "population_helsinki_2020_points.csv")
    assert any(
        "grid of 250 m" in note
        for note in read_population(source, ReadOptions(answers={"origin": "24.93, 60.16"})).notes
    )


HEADERS = {
    read_scenarios: "name,kind,frequency,x,y,reach,route,distance,lethality,stability",
    read_weather: "direction,stability,speed,probability,period,temperature,sectors",
    read_population: "x,y,people,night,indoors,cell size,outline",
    read_places: "name,lon,lat,use",
    read_fn: "fatalities,year,count",
}
CELLS = [
    "",
    "0",
    "1",
    "5",
    "-1",
    "0.5",
    "1e308",
    "2001",
    "circle",
    "footprint",
    "N",
    "D",
    "calm",
    "é",
    "1 2;3 4",
    "POINT EMPTY",
]


@pytest.mark.parametrize("read", HEADERS, ids=lambda read: read.__name__)
@settings(max_examples=25)
@given(st.data())
def test_any_cells_give_a_value_or_one_of_our_errors(read, data):
    headers = data.draw(st.lists(st.sampled_from(HEADERS[read].split(",")), min_size=2, unique=True))
    rows = data.draw(
        st.lists(st.lists(st.sampled_from(CELLS), min_size=len(headers), max_size=len(headers)), max_size=3)
    )
    try:
        outcome = load(read, "\n".join(map(",".join, [headers, *rows])), origin="1,1", sectors="360").value
    except ReliabError as error:
        outcome = str(error).startswith("a.csv")
    assert outcome


def test_exports_put_each_value_in_its_place():
    site = Site(scenarios=[starter("a", "circle").replace(x=300, y=100, reach=80)], extent=(0, 0, 400, 200), cells=20)
    whole = risk_map(site, {"a": 3e-6})
    x, y, risk = np.loadtxt(io.BytesIO(grid_csv(whole)), delimiter=",", skiprows=1).T
    assert np.array_equal(risk, 3e-6 * (np.hypot(x - 300, y - 100) <= 80))
    lines = grid_ascii(risk_map(site.replace(extent=(0, 0, 400, 120)), {"a": 3e-6})).decode().splitlines()
    assert lines[:5] == ["ncols 20", "nrows 6", "xllcorner 0", "yllcorner 0", "cellsize 20"]
    assert (np.loadtxt(lines[6:]) > 0).sum(axis=1).tolist() == [8, 8, 8, 6, 4, 0]
    features = json.loads(contours_geojson(whole, Origin(longitude=10, latitude=50)))["features"]
    assert [feature["properties"]["risk_per_year"] for feature in features] == [1e-6, 1e-7, 1e-8]
    ring = np.array(features[0]["geometry"]["coordinates"][0])
    assert (ring.min(axis=0) + ring.max(axis=0)) / 2 == approx([10 + 300 / 71_696, 50 + 100 / 111_229], abs=1e-6)


def test_a_plan_needs_its_scale():
    out = io.BytesIO()
    Image.new("P", (400, 100)).save(out, "PNG")
    with pytest.raises(AmbiguityError, match="scale"):
        read_plan(Source("plan.png", out.getvalue()))
    plan = read_plan(Source("plan.png", out.getvalue()), ReadOptions(answers={"plan-width": "2000"})).value
    assert (plan.x, plan.y, plan.width, plan.height) == (-1000, -250, 2000, 500)
    with pytest.raises(InputError, match="PNG or JPEG"):
        read_plan(Source("plan.png", out.getvalue()[:60]))
