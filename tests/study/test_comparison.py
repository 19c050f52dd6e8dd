from dataclasses import astuple

from reliab_core.site import Place, Population
from reliab_core.study import Study, example_study
from reliab_core.study.comparison import differences, differences_table
from tests.study.by_hand import STUDY


def rows(before, after):
    return [astuple(item) for item in differences(before, after)]


def with_site(study, **changes):
    return study.replace(site=study.site.replace(**changes))


def test_order_and_bookkeeping_are_no_differences():
    assert rows(STUDY, STUDY.replace(components=STUDY.components[::-1], invented=(1,))) == []


def test_a_figure_an_item_and_a_setting_are_each_named():
    study = example_study()
    first, *others = study.components
    other = study.replace(
        name="Later", components=(first.replace(repair_time=77.0), *others[1:]), criteria=study.criteria
    )
    other = with_site(other, places=(*study.site.places, Place(name="Inn", x=0, y=1)), cells=50)
    assert rows(study, other) == [
        ("study", "", "name", study.name, "Later"),
        ("components", first.name, "repair_time", first.repair_time, 77.0),
        ("components", others[0].name, "exists", True, False),
        ("places", "Inn", "exists", False, True),
        ("site", "", "cells", study.site.cells, 50),
    ]


def test_a_change_deep_in_an_item_has_its_path():
    frame = example_study().frames[0]
    low, *upper = frame.storeys
    heavier = frame.replace(storeys=(low.replace(mass=low.mass + 1e-9), *upper))
    found = differences(Study(frames=[frame]), Study(frames=[heavier]))
    assert [astuple(item) for item in found] == [("frames", frame.name, "storeys[1].mass", low.mass, low.mass + 1e-9)]
    shown = differences_table(found).iloc[0]
    assert shown["Before"] != shown["After"]


def test_a_long_column_gives_its_few_changed_rows_or_their_count():
    def town(people):
        return with_site(Study(), population=Population(x=range(100), y=[0] * 100, people=people))

    assert rows(town([1] * 100), town([1] * 99 + [5])) == [("population", "", "people[100]", 1, 5)]
    assert rows(town([1] * 100), town([2] * 100)) == [
        ("population", "", "people", "100 rows", "100 rows, of which 100 differ")
    ]


def test_every_part_of_the_example_differs_from_an_empty_study():
    study = example_study()
    given = {part for part, value in (*study, *study.site) if value != getattr(Study(), part, None)}
    given -= {part for part, value in Study().site if value == getattr(study.site, part)}
    found = {item.field if item.part in ("study", "site") else item.part for item in differences(Study(), study)}
    assert found == given - {"site", "invented", "readings"}
