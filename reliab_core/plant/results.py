"""Releases, their working and the user's overrides, as tables."""

from collections.abc import Sequence

import pandas as pd

from reliab_core.plant.derivation import Derived
from reliab_core.plant.equipment import Override
from reliab_core.plant.generic import FIGURES, OF_A_CASE
from reliab_core.site.io.columns import filled, record
from reliab_core.tables import Loaded, ReadOptions, Role, Source, read_table

OVERRIDE_ROLES = (
    Role("figure", required=True),
    Role("value", required=True),
    Role("equipment", "item|tag"),
    Role("case"),
)


def releases_table(derived: Sequence[Derived]) -> pd.DataFrame:
    """One row for each loss-of-containment case. A frequency that a link decides is empty."""
    rows = [
        (
            one.item.name,
            r.work.case,
            r.hole,
            r.own_frequency,
            r.rate,
            r.duration or None,
            r.mass,
            r.flashed,
            "yes" if r.work.used else "",
        )
        for one in derived
        for r in one.releases
    ]
    figures = [
        "Hole (mm)",
        "Frequency (per year)",
        "Release rate (kg/s)",
        "Duration (s)",
        "Mass (kg)",
        "Flash fraction",
    ]
    return pd.DataFrame(rows, columns=["Equipment", "Case", *figures, "Overridden"]).astype(
        dict.fromkeys(figures, float)
    )


def working_table(derived: Sequence[Derived]) -> pd.DataFrame:
    """Every step from a hole's size to a scenario's frequency, with its source."""
    rows: list[tuple[object, ...]] = []
    for one in derived:
        for release in one.releases:
            name, case, own = one.item.name, release.work.case, release.own_frequency
            rows += [(name, *step) for step in release.work.steps.values()]
            links = " and ".join(f"“{link}”" for link in (release.component, release.system) if link)
            for _, scenario, chance in (outcome for outcome in one.outcomes if outcome.release is release):
                title = scenario.rpartition(", ")[2]
                if own is None:
                    rows.append(
                        (name, case, f"→ {title}", chance, "share", f"of the frequency that follows from {links}")
                    )
                else:
                    rows.append(
                        (name, case, f"→ {title}", own * chance, "per year", f"{chance:.4g} of {own:.4g} a year")
                    )
    return pd.DataFrame(rows, columns=["Equipment", "Case", "Figure", "Value", "Unit", "Source"])


def generic_table(overrides: Sequence[Override]) -> pd.DataFrame:
    """The generic figures, with the user's own beside them."""
    own = {override.figure: override.value for override in overrides if not (override.equipment or override.case)}
    rows = [(name, figure.value, own.get(name), figure.unit, figure.origin) for name, figure in FIGURES.items()]
    return pd.DataFrame(rows, columns=["Figure", "Generic", "Your own", "Unit", "Source"]).astype({"Your own": float})


def overrides_table(overrides: Sequence[Override]) -> pd.DataFrame:
    """The overrides, as `read_overrides` reads them."""
    rows = [(o.equipment, o.case, o.figure, o.value, (FIGURES | OF_A_CASE)[o.figure].unit) for o in overrides]
    return pd.DataFrame(rows, columns=["equipment", "case", "figure", "value", "unit"])


def read_overrides(source: Source, options: ReadOptions | None = None) -> Loaded[tuple[Override, ...]]:
    """Read overrides. Each is in its figure's own unit."""
    table, known = read_table(source, (*OVERRIDE_ROLES, Role("unit")), options), FIGURES | OF_A_CASE
    spelled = {name.casefold(): name for name in known}
    columns = {
        "figure": [spelled.get(text.casefold(), text) for text in table.text("figure", required=True)],
        "value": table.numbers("value", required=True),
        "equipment": table.text("equipment"),
        "case": [text.lower() for text in table.text("case")],
    }
    found: dict[tuple[str, ...], Override] = {}
    for index, unit in enumerate(table.text("unit")):
        if override := record(table, index, Override, filled(columns, index)):
            if unit and unit != known[override.figure].unit:
                table.reject(
                    index, f"“{override.figure}” must be in the unit “{known[override.figure].unit}”; convert it"
                )
            if found.setdefault((override.equipment, override.case, override.figure), override) != override:
                table.reject(index, "an earlier row gives this figure another value; keep one")
    return table.finish(tuple(found.values()))
