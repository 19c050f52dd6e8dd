import pytest

from reliab_core.plant import Equipment, Override
from reliab_core.records import no_progress
from reliab_core.reports import equipment, exhibits
from reliab_core.reports.comparing import WITH_MEASURES, compared
from reliab_core.reports.exhibits import matrix
from reliab_core.site import Criteria, Population, Scenario, Site
from reliab_core.study import Appraisal, Change, Measure, Study, rank_drivers, with_measures
from reliab_core.study.bands import Bands
from tests.study.by_hand import measure

# Each circle kills everyone within it: 2, 22 and 2 people.
SITE = Site(
    scenarios=[
        Scenario(name="often", kind="circle", reach=20, frequency=1e-3),
        Scenario(name="large", kind="circle", reach=200, frequency=3e-5),
        Scenario(name="rare", kind="circle", reach=20, frequency=2e-7),
        Scenario(name="never", kind="circle", reach=20, frequency=0),
    ],
    population=Population(x=[10, 100], y=[0, 0], people=[2, 20], name=["hut", "street"]),
)
RARER = measure("rarer", 1, ("scale frequency", "often", 0.05))
NEARER = Measure(
    name="nearer", cost=1, life=1, changes=[Change(kind="move people", target="street", value=1, to=(5, 0))]
)


def study_with(*measures, **more):
    return Study(site=SITE, measures=measures, appraisal=Appraisal(chosen=[m.name for m in measures]), **more)


def cells(section):
    """The text in each cell of each matrix, by row and column."""
    traces = section.panels[0].figure.data
    found = []
    for index, trace in enumerate(traces):
        if trace.textfont.size == 14:
            first = max((at for at in range(index) if not traces[at].fill), default=-1) + 1
            x, y = (sorted({v for t in traces[first:index] for v in t[axis] if v is not None}) for axis in "xy")
            found.append(
                {
                    (sum(edge > south for edge in y) - 1, sum(edge < east for edge in x) - 1): text[3:-4]
                    for east, south, text in zip(trace.x, trace.y, trace.text, strict=True)
                }
            )
    return found


def test_each_accident_is_in_the_cell_of_its_figures_before_and_after():
    section = matrix(study_with(RARER))
    assert cells(section) == [{(4, 2): "1", (2, 3): "2", (0, 2): "3"}, {(2, 2): "1", (2, 3): "2", (0, 2): "3"}]
    assert section.finding.endswith("kills 2 on average. The measures move 1 of 3 accidents to a lower cell.")


def test_own_bands_are_used_and_a_worsening_is_told():
    section = matrix(study_with(NEARER, bands=Bands(frequencies=[1e-5], deaths=[22])))
    assert cells(section) == [{(1, 0): "1", (1, 1): "2", (0, 0): "3"}, {(1, 1): "1, 2", (0, 1): "3"}]
    assert section.finding.endswith("none of 3 accidents to a lower cell, and 2 to a higher band.")


def test_many_accidents_are_all_counted():
    many = [SITE.scenarios[0].replace(name=f"s{i}") for i in range(40)]
    ((text,),) = (found.values() for found in cells(matrix(Study(site=SITE.replace(scenarios=many)))))
    *named, rest = text.replace("<br>", " ").split(", ")
    assert len(named) + int(rest) == 40


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (RARER, "71% fewer"),  # 1.9e-3 of 2.66e-3
        (NEARER, "8.5 times as many"),
        (measure("idle", 1, ("scale frequency", "rare", 1)), "the same"),
    ],
)
def test_a_comparison_says_how_the_deaths_moved(change, words):
    before = Study(site=SITE)
    assert f"Expected deaths are {words}" in compared(before, with_measures(before, [change]), WITH_MEASURES).finding


def test_a_comparison_has_one_notation_and_warns_of_other_criteria():
    after = with_measures(Study(site=SITE, criteria=Criteria(name="Own")), [RARER])
    section = compared(Study(site=SITE), after, ("in the other study", "in this study"))
    table = section.panels[0].frame.set_index("Result")
    assert table.loc["Expected deaths (PLL, a year)"].to_dict() == {
        "The other study": "2.7 × 10⁻³",
        "This study": "7.6 × 10⁻⁴",
    }
    assert "criteria differ" in section.warnings[0]


def test_a_study_with_no_people_claims_no_fall_in_deaths():
    section = compared(Study(site=SITE), Study(), ("before", "after"))
    assert "deaths" not in section.finding
    assert section.panels[0].frame.set_index("Result").loc["Expected deaths (PLL, a year)", "After"] == "—"


def test_equipment_is_ranked_and_grouped_and_its_overrides_are_marked(monkeypatch):
    pipe = {"type": "pipe", "substance": "hexane", "diameter": 80, "length": 50, "inventory": 2e4}
    items = [Equipment(name="far", x=5000, **pipe), Equipment(name="near", **pipe)]
    own = Override(figure="frequency", value=2e-3, equipment="far", case="leak")
    study = Study(equipment=items, overrides=[own], site=Site(population=SITE.population))
    monkeypatch.setattr(equipment, "_WORKED", 1)
    section = equipment.equipment(study)
    assert section.finding.endswith("than “near”, with 100%.")
    assert "for “far”" in section.lines[0]
    tables = {table.title: table.frame for table in section.tables}
    assert tables["Risk by equipment"][["Equipment", "Overridden"]].to_numpy().tolist() == [
        ["near", ""],
        ["far", "yes"],
    ]
    marked = tables["Working"].query("Overridden == 'yes' or Equipment == 'far'")
    assert marked[["Equipment", "Figure", "Value", "Overridden"]].to_numpy().tolist() == [
        ["far", "frequency", 2e-3, "yes"]
    ]
    monkeypatch.setattr(equipment, "MANY_SCENARIOS", 1)
    assert [driver.name for driver in equipment.grouped_drivers(study, rank_drivers(study))] == ["near", "far"]


def test_of_many_scenarios_the_farthest_reaching_are_listed_and_that_is_said(monkeypatch):
    monkeypatch.setattr(exhibits, "_MOST_DISTANCES", 1)
    section = exhibits.exhibits(study := Study(site=SITE))[exhibits.REACH](study, no_progress)
    assert "200 m from “large”, and no farther from any listed scenario" in section.finding
    assert set(section.tables[0].frame["Scenario"]) == {"large"}
    assert section.tables[0].note.startswith("Of 4 scenarios")
