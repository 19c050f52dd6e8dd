"""A study's equipment in reports: which items bring the risk, their working, and the user's overrides."""

from collections.abc import Sequence

import pandas as pd

from reliab_core.plant import Derived, overrides_table, releases_table, working_table
from reliab_core.plant.working import OVERRIDDEN
from reliab_core.records import Progress, no_progress
from reliab_core.reports.cells import INPUT_DIGITS
from reliab_core.reports.content import Section, Table
from reliab_core.study import Assessment, Driver, Study, accident_table, assess
from reliab_core.study.chain.verdict import has_people
from reliab_core.wording import counted, quoted, rough_percent

EQUIPMENT = "Equipment"
MANY_SCENARIOS = 30
"""With more derived scenarios than this, rankings show their equipment in their place."""
_LARGEST, _WORKED = 8, 25


def grouped_drivers(study: Study, ranked: Sequence[Driver]) -> list[Driver]:
    """The ranking without the derived scenarios, if they are many. Their equipment is in it already."""
    derived = {item.name for item in study.site.scenarios if item.equipment}
    many = len(derived) > MANY_SCENARIOS
    return [driver for driver in ranked if not (many and driver.kind == "scenario" and driver.name in derived)]


def equipment_risk_table(study: Study, result: Assessment) -> pd.DataFrame:
    """Each item's scenarios together, the largest risk first. An item with none has a row too."""
    owners = {item.name: item.equipment for item in study.site.scenarios}
    accidents, overridden = accident_table(result), {one.item.name for one in study.derived if _is_overridden(one)}
    sums = accidents.groupby(accidents["Accident"].map(owners)).agg(
        {"Accident": "size", "Worst case (deaths)": "max", "PLL (deaths per year)": "sum"}
    )
    table = sums.reindex([item.name for item in study.equipment], fill_value=0).rename(
        columns={"Accident": "Scenarios"}
    )
    table["Overridden"] = ["yes" if name in overridden else "" for name in table.index]
    table = table.sort_values("PLL (deaths per year)", ascending=False, kind="stable")
    return table.rename_axis("Equipment").reset_index()


def equipment(study: Study, progress: Progress = no_progress) -> Section:
    """The items that bring the most risk, with the working behind their scenarios."""
    result, derived = assess(study, progress), {one.item.name: one for one in study.derived}
    table, scenarios = equipment_risk_table(study, result), sum(len(one.scenarios) for one in derived.values())
    ranked = [derived[name] for name in table["Equipment"]]
    finding = f"The study derives {counted(scenarios, 'scenario')} from {counted(len(ranked), 'item')} of equipment."
    if largest := float(table["PLL (deaths per year)"].iloc[0]):
        share = rough_percent(min(largest / result.pll, 1))
        finding += f" None brings more of the expected deaths than “{ranked[0].item.name}”, with {share}."
    if not has_people(study):
        table = table.drop(columns=["Worst case (deaths)", "PLL (deaths per year)"])
    first = f"The {'largest' if largest else 'first'}"
    own = [one.item.name for one in ranked if _is_overridden(one)]
    lines = (f"Your own figures replace generic or worked ones for {quoted(own, 3)}, and are marked.",) if own else ()
    return Section(
        EQUIPMENT,
        "equipment",
        finding,
        panels=(Table("Items", table.head(_LARGEST), f"{first} {_LARGEST}." if ranked[_LARGEST:] else ""),),
        lines=lines,
        tables=(
            Table("Risk by equipment", table),
            Table("Overrides", overrides_table(study.overrides), digits=INPUT_DIGITS, most=1000),
            Table("Releases", releases_table(ranked), most=120),
            _working(ranked, first),
        ),
    )


def _is_overridden(one: Derived) -> bool:
    return any(release.work.used for release in one.releases)


def _working(ranked: Sequence[Derived], first: str) -> Table:
    """The working of the first items, and every overridden step of the others."""
    table, others = working_table(ranked[:_WORKED]), working_table(list(filter(_is_overridden, ranked[_WORKED:])))
    table = pd.concat([table, others[others["Source"].str.contains(OVERRIDDEN)]] if len(others) else [table])
    table["Overridden"] = ["yes" if OVERRIDDEN in source else "" for source in table["Source"]]
    note = (
        f"{first} {_WORKED} items, and the overridden steps of the others. The Equipment page has each item's working."
        if ranked[_WORKED:]
        else ""
    )
    return Table("Working", table.reset_index(drop=True), note, digits=3, most=200)
