"""Files of any kind into one study, and out again."""

import io
import json
import shutil
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from pytest import approx

from reliab_core import api
from reliab_core.cli.main import main
from reliab_core.components import read_components
from reliab_core.components.outlook import outlook
from reliab_core.dashboard.study.exports import zipped_tables
from reliab_core.errors import InputError
from reliab_core.locations import DATA
from reliab_core.plant import Override
from reliab_core.study import Study, assess, example_study, read_study
from reliab_core.study.comparison import differences
from reliab_core.study.example import depot_study
from reliab_core.study.intake import export, sources_at, take_in, workbook_bytes
from reliab_core.study.intake.telling import parts_of
from reliab_core.study.intake.template import template_bytes
from reliab_core.study.missing import gaps
from reliab_core.study.storage.drafts import Draft, earlier_studies, shelve
from reliab_core.systems.io.reading import read_system
from reliab_core.tables import ReadOptions, Source

TESTS = Path(__file__).parents[2]
VESSEL = "name,type,x,y,substance,inventory (t)\nV,pressure vessel,0,0,chlorine,20\n"


def odd_study():
    """Names that suit no file, and parts that no table holds."""
    study = read_study(Source.from_path(TESTS / "study" / "storage" / "saved" / "format-1.reliab"))
    mef = read_system([Source.from_path(TESTS / "cases" / "trees" / "ageing_rate.xml")]).value
    log = read_components(
        Source.from_path(TESTS / "cases" / "failure-data" / "log.csv"), ReadOptions(answers={"observed": "2 years"})
    )
    copies = [study.systems[1].replace(name=name) for name in ("settings", 'a / "b": c?', "=1+1", "x" * 40, "X" * 41)]
    return study.replace(
        name="12",
        systems=(mef, *copies, *study.systems),
        components=(*study.components, *log.value),
        frames=(study.frames[0].replace(name="a/b", hazard=None, occupants=0), *study.frames),
        equipment=depot_study().equipment,
        overrides=[Override(figure="blast yield", value=0.05)],
    )


@pytest.mark.parametrize("name", ["folder", "book.xlsx"])
@pytest.mark.parametrize("make", [example_study, depot_study, odd_study, Study])
def test_a_study_survives_the_round_trip(make, name, tmp_path):
    export(make(), tmp_path / name)
    back = take_in(sources_at([tmp_path / name]))
    assert (back.problems, differences(make(), back.study)) == ([], [])
    assert back.whole() == make() or make is odd_study


def test_an_edit_to_an_exported_table_counts_and_no_foreign_file_is_overwritten(tmp_path):
    export(example_study(), tmp_path)
    export(depot_study(), tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["equipment.csv", "settings.csv"]
    listed = tmp_path / "equipment.csv"
    listed.write_bytes(listed.read_bytes().replace(b"400000", b"1000", 1))
    assert take_in(sources_at([tmp_path])).whole().site.scenarios[0].mass == 1000
    (tmp_path / "mine.csv").write_text("a,b\n")
    with pytest.raises(InputError, match="mine.csv"):
        export(depot_study(), tmp_path)


@pytest.mark.parametrize(
    ("pattern", "holding"),
    [
        ("site/weather_*", "weather"),
        ("site/*.epw", "weather"),
        ("site/rose_*", "weather"),
        ("site/people_*", "people"),
        ("site/hazard_[!l]*", "a hazard curve"),
        ("site/fn_*", "accidents"),
        ("site/c[hi]*", "scenarios"),
        ("site/frame.csv", "a frame's storeys"),
        ("failure-data/[acdfijmprwy]*.csv", "failure rates"),
        ("failure-data/l[io][fgn][!k]*", "failure rates"),
        ("failure-data/tree_[bi]*", "a system"),
        ("failure-data/valve.txt", None),
        ("trees/et_*", "event trees"),
    ],
)
def test_what_a_file_holds_is_told_from_its_content(pattern, holding):
    files = sorted((TESTS / "cases").glob(pattern))
    told = {path.name: next(parts_of(Source(f"file{path.suffix}", path.read_bytes())))[1] for path in files}
    assert told == dict.fromkeys(told, holding) != {}


def test_other_peoples_files_are_told_too(shared):
    told = {
        path.name: [holding for _, holding in parts_of(Source.from_path(path))]
        for path in (shared / "site").glob("[apw]*")
    }
    assert sorted(told.values()) == [["accidents"], ["people"], ["weather"], ["weather"]]


def test_what_is_in_doubt_is_asked_and_nothing_is_counted_twice():
    def taken(**files):
        sources = [Source(f"{name}.csv", text.encode()) for name, text in files.items()]
        return " ".join(map(str, take_in(sources).problems))

    people, rose = "x,y,people\n0,0,5\n", "direction,stability,speed (m/s),probability\nall,D,5,1\n"
    assert "not clear what this holds" in taken(a="colour,size\nred,5\n")
    assert "as well as those in a.csv" in taken(a=people, b=people)
    assert "a study takes one" in taken(a=rose, b=rose)
    assert "More than one file has “V”" in taken(a=VESSEL, b=VESSEL)
    assert "only" in taken(settings="setting,value\nappraisal / bugdet,5\n")
    assert taken(a=VESSEL, b=people, c=rose, settings="setting,value\ncriteria,Netherlands\n") == ""


def test_the_template_has_a_note_on_each_column_and_reads_once_it_is_filled():
    book = openpyxl.load_workbook(io.BytesIO(template_bytes()))
    assert all(cell.comment for sheet in book for cell in sheet[1])
    book["equipment"].append(["V", "pressure vessel", 0, 0, "chlorine", 20_000])
    book["people"].append([None, 100, 0, 50])
    book["failure rates"].append(["Pump", 2, 8])
    book["systems"].append(["Feed", "Pump"])
    book["scenarios"].append(["Boom", "explosion", 1e-5, 0, 0])
    headers = [cell.value for cell in book["scenarios"][1]]
    book["scenarios"].cell(2, headers.index("mass (kg)") + 1, 500)
    book["measures"].append(["Less", 1000, 10, "scale inventory", "V", 0.5])
    book.save(out := io.BytesIO())
    study = take_in([Source("filled.xlsx", out.getvalue())]).whole()
    assert (len(study.site.scenarios), study.systems[0].name, assess(study).pll > 0) == (4, "Feed", True)
    assert [gap.step for gap in gaps(study)] == ["Add the weather"]
    assert not list(gaps(next(gaps(study)).default(study)))


def test_the_command_takes_the_example_s_folder_and_sets_two_studies_side_by_side(tmp_path, capsys):
    def run(*words):
        assert main(["study", *map(str, words), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    assert run(DATA / "terminal") == run()
    shutil.copytree(DATA / "depot", tmp_path / "less")
    listed = tmp_path / "less" / "equipment.csv"
    listed.write_text(listed.read_text("utf-8").replace("propane,400", "propane,40", 1), "utf-8")
    found = run(tmp_path / "less", "--against", DATA / "depot", "--export", tmp_path / "a.xlsx")
    assert found["differences"] == [
        {"part": "equipment", "name": "Propane sphere", "field": "inventory", "before": 4e5, "after": 4e4}
    ]
    assert run(tmp_path / "a.xlsx")["scenarios"] == found["scenarios"] != found["against"]["scenarios"]
    assert main(["study", str(tmp_path / "less"), "--export", str(tmp_path / "less")]) == 2


def test_a_study_from_data_frames_gives_data_frames_and_figures():
    equipment = pd.read_csv(io.StringIO(VESSEL)).rename(columns={"x": "x (m)", "y": "y (m)"}).set_index("name")
    people = pd.DataFrame({"x (m)": [100], "y (m)": [0], "people": [50], "use": "public"})
    with pytest.raises(api.InputError, match="answers={'pressure-is'"):
        api.build_study(equipment.assign(**{"pressure (bar)": 9}))
    with pytest.warns(UserWarning, match="15 °C|outdoors"):
        study = api.build_study(equipment, {"town": people}, DATA / "terminal" / "weather.csv")
    tables = [table for topic in api.tables(study).values() for table in topic.values()]
    sums = [table["PLL (deaths per year)"].sum() for table in tables if "PLL (deaths per year)" in table]
    assert sums[0] == approx(api.results(study)["pll"])
    assert all(figure.data for topic in api.charts(study).values() for figure in topic.values()) and api.charts(study)


def test_rates_alone_say_what_they_can():
    def said(text):
        return " ".join(outlook(read_components(Source("a.csv", text.encode())).value))

    bare = said("name,failure rate (per year)\nA,2\nB,0.5\n")
    assert ("come at 2.5 a year" in bare, "give repair times" in bare, "%" in bare) == (True, True, False)
    whole = said("name,MTBF (h),MTTR (h)\nA,990,10\nB,1900,100\n")
    assert ("“B” costs the most downtime: 440 hours" in whole, "94" in whole) == (True, True)


def test_a_browser_sees_only_its_own_earlier_studies():
    for browser, name in (("a", "Mine"), ("b", "Theirs")):
        shelve(browser, draft := Draft().saved(Study(name=name)), name)
    assert [[found.name for found in earlier_studies(browser)] for browser in "abc"] == [["Mine"], ["Theirs"], []]
    draft.delete()
    assert not earlier_studies("b")


def test_a_later_file_neither_erases_nor_doubles_in_silence():
    def into(study, text, **answers):
        return take_in([Source("a.csv", text.encode())], lambda _: ReadOptions(answers=answers), study)

    first = into(into(None, VESSEL).study, "x,y,people\n0,90,500\n").study
    school, renamed = "x,y,people\n90,0,20\n", VESSEL.replace("\nV,", "\nW,")
    assert all("or replace it" in str(into(first, text).problems[0]) for text in (school, renamed))
    assert [into(first, school, joins=how).whole().site.population.people for how in ("add", "replace")] == [
        (500, 20),
        (20,),
    ]
    assert [len(into(first, renamed, joins=how).whole().equipment) for how in ("add", "replace")] == [2, 1]
    assert into(first, VESSEL.replace("20", "9")).whole().equipment[0].inventory == 9_000
    for back in (Source("a.xlsx", workbook_bytes(depot_study())), Source("a.zip", zipped_tables(depot_study()))):
        assert take_in([back], study=first).whole() == depot_study()


def test_a_measure_s_value_follows_the_unit_in_its_header():
    text = b"measure,cost,life,change,target,value (min)\nm,1,1,set closing time,L,10\n"
    assert take_in([Source("a.csv", text)]).whole().measures[0].changes[0].value == approx(600)
