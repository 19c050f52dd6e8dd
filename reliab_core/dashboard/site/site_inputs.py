"""The risk map's other inputs: weather, people, the plan and extent, and the models' constants."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.state.site import change_site, setter, with_origin
from reliab_core.figures.site.rose import rose_figure
from reliab_core.site import (
    Constants,
    Population,
    places_table,
    population_table,
    read_places,
    read_population,
    read_weather,
    weather_table,
)
from reliab_core.site.constants import CLASSES
from reliab_core.site.geography import origin_text, parse_numbers, parse_origin
from reliab_core.site.io import record_tables
from reliab_core.site.io.plan import read_plan
from reliab_core.site.model import MAX_CELLS
from reliab_core.site.people import with_group
from reliab_core.site.roses import weather_sentence
from reliab_core.site.starters import EVEN_WEATHER
from reliab_core.site.substances import Substance
from reliab_core.study import example_study
from reliab_core.tables import parse_number
from reliab_core.wording import counted, number

_CONSTANT_TABLES: dict[str, tuple[str, record_tables.RecordTable[Any], str]] = {
    "Substances": (
        "substances",
        record_tables.SUBSTANCES,
        "The probit is a + b·ln(Cⁿ·t), with C in its unit and t in minutes. Sets from other sources differ "
        "severalfold, so keep the unit and the source with the constants. An uploaded table adds to these.",
    ),
    "Plume widths": (
        "spreads",
        record_tables.SPREADS,
        "Briggs: σy = y scale·x/√(1 + y bend·x), and σz = z scale·x·(1 + z bend·x)^(z power).",
    ),
    "Heavy gas": (
        "dilutions",
        record_tables.DILUTIONS,
        "Britter and McQuaid: β = min(max(floor, rising), cap, falling), where rising and falling are lines in α.",
    ),
    "Heavy puffs": ("puffs", record_tables.DILUTIONS, "Britter and McQuaid's curves for a burst, in the same form."),
}


def weather_panel() -> None:
    """The rose beside the table that it shows."""
    weather = state.study().site.weather
    left, right = st.columns((3, 2), gap="medium")
    with left:
        st.caption(
            "A frequency table, long or as a matrix, or an hourly year (TMY3, EPW or CSV). A direction is where the "
            "wind comes from."
        )
        inputs.table_input(
            "weather",
            weather_table(weather),
            read_weather,
            setter("weather"),
            key="weather",
            template=weather_table(EVEN_WEATHER),
            clear=lambda: change_site(weather=None),
            choices={"stability": CLASSES, "period": ("day", "night")},
        )
    with right:
        if weather:
            st.text(weather_sentence(weather))
            by = widgets.views("weather:by", ("Speed", "Stability"))
            widgets.chart(rose_figure(weather, by.lower()), "weather:rose")
        else:
            st.caption("With no file, start from class D at 5 m/s (80%) and F at 1.5 m/s (20%), and edit the table.")
            inputs.action(
                "Start from an even rose", lambda: change_site(weather=EVEN_WEATHER), key="weather:even", type="primary"
            )


def people_panel() -> None:
    """The population, and the places that get a verdict of their own."""
    site, example = state.study().site, example_study().site
    people = site.population
    st.text(
        f"{number(sum(people.people), 7)} people by day and {number(sum(people.night or people.people), 7)} at night, "
        f"in {counted(len(people.x), 'row')}. A row is a point, a square cell or a polygon."
    )
    inputs.file_input(
        "Upload people (a table or GeoJSON, in metres or in longitude and latitude)",
        with_origin(read_population),
        lambda upload: change_site(population=upload[0], origin=upload[1]),
        key="people",
        paste=True,
    )
    _group_form()
    inputs.table_editor(
        "people",
        population_table(people),
        read_population,
        setter("population"),
        key="people",
        template=population_table(example.population).head(6),
        clear=lambda: change_site(population=Population()),
    )
    st.markdown("**Named places**, such as a school, are each judged against the limit for the public or for workers.")
    inputs.file_input(
        "Upload places",
        with_origin(read_places),
        lambda upload: change_site(places=upload[0], origin=upload[1]),
        key="places",
        paste=True,
    )
    inputs.table_editor(
        "places",
        places_table(site.places),
        read_places,
        setter("places"),
        key="places",
        template=places_table(example.places),
        clear=lambda: change_site(places=()),
        choices={"use": ("public", "workers")},
    )


def _group_form() -> None:
    def add() -> None:
        x, y, people, size = (
            parse_number(st.session_state[f"group:{field}"] or "0") for field in ("x", "y", "people", "size")
        )
        change_site(
            population=with_group(
                state.study().site.population, st.session_state["group:name"].strip(), x, y, people, size
            )
        )

    labels = {"name": "Group", "x": "East, x (m)", "y": "North, y (m)", "people": "People", "size": "Spread over (m)"}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for field, label in labels.items():
            st.text_input(label, key=f"group:{field}", placeholder="Village" if field == "name" else "0", width=140)
        inputs.action("Add these people", add, key="group:add")


def layout_panel() -> None:
    """Where the site is, what lies under its map, and how the map is laid out."""
    site = state.study().site
    left, right = st.columns(2, gap="medium")
    with left:
        inputs.text_field(
            "Extent: x0, y0, x1, y1 (m)",
            ", ".join(f"{side:.12g}" for side in site.extent or ()),
            lambda text: change_site(extent=parse_numbers(text, 4, "-500, -500, 500, 500") if text else None),
            key="site:extent",
            placeholder="Empty: it follows the hazards",
        )
        inputs.number_field(f"Cells a side (2 to {MAX_CELLS:,})", site.cells, setter("cells"), key="site:cells")
        inputs.text_field(
            "Origin: longitude, latitude",
            origin_text(site.origin),
            lambda text: change_site(origin=parse_origin(text) if text else None),
            key="site:origin",
            placeholder="24.94, 60.17",
        )
        st.caption(
            "The origin is where x = 0 and y = 0 lie. It places the street map and the GeoJSON export, and files that "
            "are read from now on."
        )
    with right:
        inputs.file_input("Upload a site plan (PNG or JPEG, north up)", read_plan, setter("plan"), key="plan")
        if plan := site.plan:
            st.image(plan.image, width=320)
            for column, (field, label) in zip(
                st.columns(3),
                (("width", "Width (m)"), ("x", "Left edge, x (m)"), ("y", "Lower edge, y (m)")),
                strict=True,
            ):
                with column:
                    inputs.number_field(label, getattr(plan, field), partial(_change_plan, field), key=f"plan:{field}")
            inputs.action("Remove the plan", lambda: change_site(plan=None), key="plan:remove")


def _change_plan(field: str, value: float) -> None:
    if plan := state.study().site.plan:
        changed = plan.replace(**{field: value})
        change_site(plan=changed.replace(height=plan.height * changed.width / plan.width))


def constants_panel() -> None:
    """Every constant of the models."""
    constants = state.study().site.constants
    view = widgets.views("constants:view", (*_CONSTANT_TABLES, "Single numbers"))
    if view in _CONSTANT_TABLES:
        field, kind, about = _CONSTANT_TABLES[view]
        st.caption(about)
        rows = kind.table(getattr(constants, field))
        change = _add_substances if field == "substances" else partial(_change_constant, field)
        inputs.file_input(f"Upload {view.lower()}", kind.read, change, key=f"constants:{field}", paste=True)
        inputs.table_editor(
            view.lower(),
            rows,
            kind.read,
            partial(_change_constant, field),
            key=f"constants:{field}",
            choices=kind.choices(),
        )
        if field == "substances" and st.toggle("Each property's source, and whether it was checked"):
            widgets.result_table(record_tables.properties_table(constants.substances), "Sources of the properties")
    else:
        titled = [(name, about.title) for name, about in Constants.model_fields.items() if about.title]
        for start in range(0, len(titled), 3):
            for column, (name, title) in zip(
                st.columns(3, vertical_alignment="bottom"), titled[start : start + 3], strict=False
            ):
                with column:
                    inputs.number_field(
                        title,
                        getattr(constants, name),
                        partial(_change_constant, name),
                        key=f"constants:{name}",
                        help=Constants.model_fields[name].description,
                    )
    if constants != Constants():
        inputs.action(
            "Go back to the built-in constants", lambda: change_site(constants=Constants()), key="constants:reset"
        )


def _change_constant(field: str, value: object) -> None:
    change_site(constants=state.study().site.constants.replace(**{field: value}))


def _add_substances(more: Sequence[Substance]) -> None:
    change_site(constants=state.study().site.constants.with_substances(more))
