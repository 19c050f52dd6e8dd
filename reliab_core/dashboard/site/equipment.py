"""The Equipment page's panels: one item with its working, the whole list, the releases, and the generic figures."""

from collections.abc import Callable
from typing import Any, get_args

import pandas as pd
import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.site.site_effects import effects_panel
from reliab_core.plant import (
    TYPES,
    Derived,
    Equipment,
    Override,
    equipment_table,
    overrides_table,
    read_equipment,
    read_overrides,
    releases_table,
    starter,
    working_table,
)
from reliab_core.plant.equipment import ISOLATIONS, LINES, Side, Type
from reliab_core.plant.generic import FIGURES, OF_A_CASE
from reliab_core.plant.io.tables import HEADERS
from reliab_core.plant.results import generic_table
from reliab_core.site.constants import ZERO_CELSIUS
from reliab_core.study.example import depot_study
from reliab_core.tables import Loaded, ReadOptions, Source, parse_number

_NONE = "none"
_EMPTY = {
    "pressure": "Saturated, or the air's",
    "bund_area": "No bund",
    "inventory": "Unlimited",
    "delayed_ignition": "Generic",
    "length": "None",
}
_FIGURE = "%.4g"


def read(source: Source, options: ReadOptions) -> Loaded[tuple[Equipment, ...]]:
    """Read a list against the study's own substances."""
    return read_equipment(
        source, options, state.study().site.constants, {system.name for system in state.study().systems}
    )


def _store(items: tuple[Equipment, ...]) -> None:
    state.update(equipment=items)


def item_panel() -> None:
    """One item's figures, beside what follows from them."""
    study = state.study()
    if item := inputs.collection("item", study.equipment, _store, key="equipment", new=starter):
        derived = next(one for one in study.derived if one.item.name == item.name)
        left, right = st.columns((2, 3), gap="medium")
        with left:
            _fields(item)
        with right:
            contents = derived.contents
            st.text(
                f"It holds {contents.substance.name} as a {contents.phase}, at {contents.pressure / 1e5:.3g} bar abs."
            )
            view = widgets.views("equipment:item", ("Cases", "Working", "Effects"))
            if view == "Working":
                _working(derived)
            elif view == "Effects" and derived.scenarios:
                scenarios = {scenario.name.removeprefix(f"{item.name}: "): scenario for scenario in derived.scenarios}
                effects_panel(study.site, scenarios[st.selectbox("Scenario", scenarios, key="equipment:scenario")])
            else:
                _releases(releases_table([derived]).drop(columns=["Equipment", "Flash fraction", "Mass (kg)"]))
                rows = [(s.name.removeprefix(f"{item.name}: "), s.frequency) for s in derived.scenarios]
                table = pd.DataFrame(rows, columns=["Scenario", "Frequency (per year)"])
                widgets.result_table(table, "Its scenarios", {"Frequency (per year)": "%.2e"})


def _of_type(item: Equipment, kind: Type) -> Equipment:
    needs = (
        {"diameter": 50} if kind in LINES else {"release_rate": 5} if kind == "relief valve" else {"inventory": 20_000}
    )
    needs |= {"length": 10} if kind == "pipe" and not item.route else {}
    return item.replace(type=kind, **{name: getattr(item, name) or value for name, value in needs.items()})


def _fields(item: Equipment) -> None:
    study = state.study()

    def bound(field: str, change: Callable[[Equipment, Any], Equipment] | None = None) -> dict[str, Any]:
        def apply(value: Any) -> None:
            now = next(other for other in state.study().equipment if other.name == item.name)
            given = {field: None if value == _NONE else value} | (
                {"closing_time": None} if field == "isolation" else {}
            )
            changed = change(now, value) if change else now.replace(**given)
            _store(inputs.swapped(state.study().equipment, item.name, changed))

        return {"apply": apply, "key": f"equipment:{item.name}:{field}"}

    choices = {
        "substance": [row.name for row in study.site.constants.substances],
        "isolation": [_NONE, *ISOLATIONS, *(system.name for system in study.systems)],
        "leak_component": [_NONE, *(component.name for component in study.components[:2_000])],
        "side": [_NONE, *get_args(Side)],
    }
    own = {"pipe": ("diameter", "length", "isolation"), "relief valve": ("release_rate",), "heat exchanger": ("side",)}
    typical = own.get(item.type, ("diameter", "isolation") if item.type in LINES else ())
    place = () if item.route else ("x", "y")
    fields = [
        "type",
        "substance",
        "inventory",
        "temperature",
        "pressure",
        "bund_area",
        *typical,
        *place,
        "count",
        "delayed_ignition",
    ]
    fields += ["leak_component"] if study.components or item.leak_component else []
    for start in range(0, len(fields), 2):
        for column, field in zip(st.columns(2), fields[start : start + 2], strict=False):
            label, value = (
                HEADERS[field][0].upper() + HEADERS[field][1:] if len(field) > 1 else HEADERS[field],
                getattr(item, field),
            )
            with column:
                if field == "type":
                    inputs.choice_field(label, TYPES, value, **bound(field, _of_type))
                elif field in choices:
                    chosen = study.site.constants.substance(value).name if field == "substance" else value or _NONE
                    inputs.choice_field(label, choices[field], chosen, **bound(field))
                elif field == "temperature":
                    change = bound(field, lambda now, celsius: now.replace(temperature=celsius + ZERO_CELSIUS))
                    inputs.number_field(label, round(value - ZERO_CELSIUS, 6), **change)
                elif field in _EMPTY:
                    inputs.number_field(label, value, optional=True, placeholder=_EMPTY[field], **bound(field))
                else:
                    inputs.number_field(label, value, **bound(field))
    st.caption("Its other figures are in the list.")


def _override(equipment: str, case: str, figure: str, text: str) -> None:
    others = [
        own for own in state.study().overrides if (own.equipment, own.case, own.figure) != (equipment, case, figure)
    ]
    given = (
        [Override.checked(equipment=equipment, case=case, figure=figure, value=parse_number(text))]
        if text.strip()
        else []
    )
    state.update(overrides=(*others, *given))


def _override_fields(equipment: str, case: str, figures: list[str]) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        figure = st.selectbox("Figure to override", figures, key=f"override:{bool(equipment)}")
        own = (o.value for o in state.study().overrides if (o.equipment, o.case, o.figure) == (equipment, case, figure))
        inputs.text_field(
            f"Your value ({(FIGURES | OF_A_CASE)[figure].unit})",
            next((f"{value:g}" for value in own), ""),
            lambda text: _override(equipment, case, figure, text),
            key=f"override:{equipment}:{case}:{figure}",
            placeholder="Empty: not overridden",
        )


def _working(derived: Derived) -> None:
    releases = {release.work.case: release for release in derived.releases}
    case = st.selectbox("Case", releases, key="equipment:case")
    table = working_table([derived])
    widgets.result_table(
        table[table["Case"] == case].drop(columns=["Equipment", "Case"]), "Working", {"Value": _FIGURE}
    )
    figures = [name for name in releases[case].work.steps if name in FIGURES or name in OF_A_CASE]
    _override_fields(derived.item.name, case, sorted(figures, key=lambda name: name not in OF_A_CASE))


def _releases(table: pd.DataFrame) -> None:
    formats = {str(name): "%.2e" if "year" in str(name) else _FIGURE for name in table.select_dtypes("number")}
    widgets.result_table(table if table["Overridden"].any() else table.drop(columns="Overridden"), "Releases", formats)


def list_panel() -> None:
    """All the items as a table to edit."""
    inputs.table_editor(
        "equipment",
        equipment_table(state.study().equipment),
        read,
        _store,
        key="equipment",
        template=equipment_table(depot_study().equipment),
        clear=lambda: _store(()),
        choices={"type": TYPES, "side": get_args(Side), "state": ("gas", "liquid")},
    )


def releases_panel() -> None:
    """Every case of every item."""
    _releases(releases_table(state.study().derived))


def figures_panel() -> None:
    """The generic figures with their sources, and all the overrides."""
    overrides = state.study().overrides
    _override_fields("", "", list(FIGURES))
    widgets.result_table(generic_table(overrides), "Generic figures", {"Generic": _FIGURE, "Your own": _FIGURE})
    st.markdown("**Your overrides.** With no equipment, one holds for all the plant; with no case, for all of an item.")
    inputs.table_input(
        "overrides",
        overrides_table(overrides),
        read_overrides,
        lambda given: state.update(overrides=given),
        key="overrides",
        clear=lambda: state.update(overrides=()),
    )
