"""The questions that turn a click or a drawn shape into a part of the study."""

import math
from collections.abc import Callable
from functools import partial

import streamlit as st

from reliab_core import plant
from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs
from reliab_core.dashboard.controls.fields import attempt, show_problem
from reliab_core.dashboard.site.map import edits
from reliab_core.dashboard.site.map.edits import Sketch
from reliab_core.dashboard.state.site import change_site
from reliab_core.errors import InputError
from reliab_core.site import Place, drawing
from reliab_core.site.geography import parse_point
from reliab_core.site.kinds import Kind
from reliab_core.site.people import with_group
from reliab_core.site.starters import HAPPENINGS, of_kind, starter
from reliab_core.tables import parse_number
from reliab_core.wording import number

_KEY = "map:new"
_USES = ("public", "workers")


def show(sketch: Sketch) -> None:
    """The form for what was just drawn. A refusal keeps both the sketch and the answers."""
    with st.form(_KEY, enter_to_submit=sketch.tool not in ("source", "route")):
        _FORMS[sketch.tool](sketch)
        st.form_submit_button("Cancel", on_click=edits.pick, args=(None,), type="tertiary")
    show_problem(_KEY, once=True)


def _ask(label: str, field: str, placeholder: str = "") -> None:
    st.text_input(label, key=f"{_KEY}:{field}", placeholder=placeholder, autocomplete="off")


def _answer(field: str) -> str:
    return str(st.session_state.get(f"{_KEY}:{field}") or "").strip()


def _number(field: str, noun: str) -> float:
    if not _answer(field):
        raise InputError(f"Type {noun}.")
    return parse_number(_answer(field))


def _submit(label: str, do: Callable[[], object]) -> None:
    st.form_submit_button(label, on_click=attempt, args=(_KEY, do), type="primary", width="stretch")


def _pick_last(kind: str) -> None:
    edits.pick(next((key for key, mark in reversed(edits.marks(state.study()).items()) if mark.kind == kind), None))


def _source(sketch: Sketch) -> None:
    def add(kind: Kind) -> None:
        site, (x, y) = state.study().site, sketch.corners[0]
        name = _answer("name") or inputs.free_name(f"New {HAPPENINGS[kind].lower()}", site.scenarios)
        where = {"route": drawing.route_through(sketch.corners)} if sketch.tool == "route" else {"x": x, "y": y}
        change_site(scenarios=(*site.scenarios, of_kind(starter(name, kind), kind, site.constants).replace(**where)))
        _pick_last("source")

    _ask("Name (optional)", "name")
    st.markdown(f"**What happens {'along this route' if sketch.tool == 'route' else 'here'}?**")
    for kind, words in HAPPENINGS.items():
        _submit(words, partial(add, kind))
    if sketch.tool == "route":
        _submit("It is a pipe: derive its releases", partial(_add_equipment, sketch))


def _add_equipment(sketch: Sketch) -> None:
    items, is_pipe = state.study().equipment, sketch.tool == "route"
    name = _answer("name") or inputs.free_name("New pipe" if is_pipe else "New item", items)
    item = plant.starter(name, *sketch.corners[0])
    if is_pipe:
        item = item.replace(type="pipe", diameter=100, route=drawing.route_through(sketch.corners))
    state.update(equipment=(*items, item))
    _pick_last("equipment")


def _equipment(sketch: Sketch) -> None:
    _ask("Name of the item", "name", "New item")
    st.caption("It starts as a pressure vessel of propane. Say next what it is and holds.")
    _submit("Add the item", partial(_add_equipment, sketch))


def _place(sketch: Sketch) -> None:
    def add() -> None:
        site, (x, y) = state.study().site, sketch.corners[0]
        name = _answer("name") or inputs.free_name("New place", site.places)
        if any(place.name == name for place in site.places):
            raise InputError(f"There is already a place called “{name}”. Choose another name.")
        change_site(places=(*site.places, Place.checked(name=name, x=x, y=y, use=_answer("use"))))
        _pick_last("place")

    _ask("Name of the place", "name", "New place")
    st.radio("Who is there?", _USES, key=f"{_KEY}:use", horizontal=True)
    _submit("Add the place", add)


def _people(sketch: Sketch) -> None:
    def add() -> None:
        people, count = state.study().site.population, _number("people", "the number of people")
        name, use = _answer("name") or f"Group {len(people.x) + 1}", _answer("use")
        if sketch.tool == "area":
            change_site(population=drawing.with_area(people, name, sketch.corners, count, use=use))
        else:
            change_site(population=with_group(people, name, *sketch.corners[0], count, use=use))
        _pick_last("people")

    _ask("How many people?", "people")
    _ask("Name (optional)", "name")
    st.radio("Who are they?", _USES, key=f"{_KEY}:use", horizontal=True)
    st.caption("They count as outdoors, day and night. Shelter and hours are set under People.")
    _submit("Add the people", add)


def _fence(sketch: Sketch) -> None:
    def put() -> None:
        change_site(fence=drawing.fence_through(sketch.corners))
        edits.pick(None)

    _submit("Replace the fence with this" if state.study().site.fence else "Make this the fence", put)


def _fit(sketch: Sketch) -> None:
    first, second = sketch.corners

    def fit() -> None:
        if plan := state.study().site.plan:
            first_at = parse_point(_answer("at")) if _answer("at") else None
            change_site(plan=drawing.fitted(plan, first, second, _number("distance", "the distance"), first_at))
        edits.pick(None)

    _ask("True distance between them (m)", "distance", f"Now {number(math.dist(first, second), 4)}")
    _ask("The first point is at x, y (optional)", "at", f"{first[0]:.10g}, {first[1]:.10g}")
    st.caption("Only the picture changes. Sources and people stay at their coordinates.")
    _submit("Scale the plan", fit)


_FORMS = {
    "source": _source,
    "route": _source,
    "equipment": _equipment,
    "place": _place,
    "people": _people,
    "area": _people,
    "fence": _fence,
    "fit": _fit,
}
