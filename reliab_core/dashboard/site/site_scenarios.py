"""The risk map's scenarios: one at a time beside its footprint, or all in a table."""

from collections.abc import Callable
from functools import partial
from typing import Any, get_args

import streamlit as st

from reliab_core.dashboard import layout, state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.site.site_effects import effects_panel
from reliab_core.dashboard.state.site import change_site, setter, with_origin
from reliab_core.errors import InputError
from reliab_core.site import Origin, Scenario, read_scenarios, scenarios_table
from reliab_core.site.constants import CLASSES, Terrain
from reliab_core.site.io.footprint_tables import footprint_table, read_footprint
from reliab_core.site.io.parameters import PARAMETERS, direction_of
from reliab_core.site.io.scenario_tables import HEADERS, parse_route, route_text
from reliab_core.site.kinds import KINDS, Kind
from reliab_core.site.kinds.toxic import dense_source
from reliab_core.site.scenarios import SourceForm
from reliab_core.site.starters import HAPPENINGS, materials, of_kind, starter
from reliab_core.study import example_study, scenario_frequencies
from reliab_core.tables import Loaded, ReadOptions, Source
from reliab_core.tables.cells import cell_text
from reliab_core.wording import counted, per_year

_KINDS: tuple[Kind, ...] = tuple(KINDS)
_TNT = "TNT"
_FLOW = ("release_rate", "duration", "mass")
_EMPTY = {"frequency": "From its links", "damage": "None"} | {name: item.empty for name, item in PARAMETERS.items()}
_HELP = {
    "frequency": "Leave it empty if an event tree or a frame feeds this scenario. For a route it is that of all of it.",
    "damage": "The money lost each time, for the F-G curve.",
} | {name: item.help for name, item in PARAMETERS.items()}


def scenario_panel() -> None:
    """Pick, add and edit a scenario, and see what it does."""
    scenarios = state.study().site.typed
    if derived := len(state.study().site.scenarios) - len(scenarios):
        layout.link("equipment", f"{counted(derived, 'scenario')} follow from the equipment, and are changed there")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("**Add a scenario. What happens?**", width="content")
        for kind, words in HAPPENINGS.items():
            inputs.action(words, partial(_add, kind), key=f"scenario:new:{kind}")
    scenario = inputs.collection("scenario", scenarios, setter("scenarios"), key="scenario")
    if scenario:
        left, right = st.columns((4, 5), gap="medium")
        with left:
            _fields(scenario)
        with right, widgets.guarded():
            _preview(scenario)
    inputs.file_input(
        "Upload scenarios, in place of these", with_origin(_read), _take_upload, key="scenarios", paste=True
    )
    if inputs.last_read("scenarios"):
        widgets.notes(state.session().forms.get("scenarios:removed", ()), "info")
    if st.toggle("All scenarios as a table, with downloads and a template", key="scenarios:table"):
        inputs.table_editor(
            "scenarios",
            scenarios_table(scenarios),
            _read,
            setter("scenarios"),
            key="scenarios",
            template=scenarios_table([starter(kind, kind) for kind in _KINDS]),
            clear=lambda: change_site(scenarios=()),
            choices={"kind": _KINDS, "terrain": get_args(Terrain), "source": get_args(SourceForm)},
        )


def _read(source: Source, options: ReadOptions) -> Loaded[tuple[Scenario, ...]]:
    return read_scenarios(source, options, state.study().site.constants)


def _take_upload(upload: tuple[tuple[Scenario, ...], Origin | None]) -> None:
    """Other scenarios would break the example's links, so whatever is still the example's lets go."""
    study, example = state.study(), example_study()
    scenarios, origin = upload
    unlinked: dict[str, Any] = {}
    if not {item.name for item in scenarios} & {item.name for item in example.site.scenarios}:
        frames = tuple(frame.replace(scenario=None, occupants=0) for frame in example.frames)
        spare = {"event_trees": (), "measures": (), "frames": frames}
        unlinked = {name: value for name, value in spare.items() if getattr(study, name) == getattr(example, name)}
    state.update(site=study.site.replace(scenarios=scenarios, origin=origin), **unlinked)
    note = "The example's event trees, measures and frames no longer feed this site. Undo brings them back."
    state.session().forms["scenarios:removed"] = [note] if unlinked else []


def _editor(name: str) -> Callable[[Callable[[Scenario], Scenario]], None]:
    def edit(change: Callable[[Scenario], Scenario]) -> None:
        scenarios = state.study().site.scenarios
        change_site(scenarios=[change(item) if item.name == name else item for item in scenarios])

    return edit


def _bound(scenario: Scenario, field: str, change: Callable[[Scenario, Any], Scenario] | None = None) -> dict[str, Any]:
    def apply(value: Any) -> None:
        _editor(scenario.name)(lambda now: change(now, value) if change else now.replace(**{field: value}))

    return {"apply": apply, "key": f"scenario:{scenario.name}:{field}", "help": _HELP.get(field)}


def _field(scenario: Scenario, field: str) -> None:
    bound, constants = partial(_bound, scenario), state.study().site.constants
    label, value = HEADERS[field].capitalize() if len(field) > 1 else HEADERS[field], getattr(scenario, field)
    if field == "kind":
        change = bound(field, lambda now, kind: of_kind(now, kind, state.study().site.constants))
        inputs.choice_field(label, _KINDS, value, words=lambda kind: kind.replace("_", " "), **change)
    elif field == "fuel" and scenario.kind == "explosion":
        inputs.choice_field(
            label,
            [_TNT, *materials(scenario, constants)],
            constants.substance(value).name if value else _TNT,
            **bound(field, _exploding),
        )
    elif field in ("substance", "fuel"):
        inputs.choice_field(label, materials(scenario, constants), constants.substance(value).name, **bound(field))
    elif field == "source":
        sources = ("not given", *get_args(SourceForm))
        change = bound(field, lambda now, to: now.replace(source=None if to == sources[0] else to))
        inputs.choice_field(label, sources, value or sources[0], **change)
    elif field == "direction":
        change = bound(field, lambda now, text: now.replace(direction=None if (to := direction_of(text)) == "" else to))
        inputs.text_field(label, cell_text(value), placeholder=_EMPTY[field], **change)
    elif field in _FLOW and set(_FLOW) <= set(scenario.model.parameters):
        change = bound(field, partial(_flowing, field))
        inputs.number_field(label, value, optional=True, placeholder="From the others", **change)
    elif field == "terrain":
        inputs.choice_field(label, get_args(Terrain), value, **bound(field))
    elif field in scenario.model.required or Scenario.model_fields[field].default is not None:
        inputs.number_field(label, value, **bound(field))
    else:
        inputs.number_field(label, value, optional=True, placeholder=_EMPTY.get(field), **bound(field))


def _fields(scenario: Scenario) -> None:
    bound = partial(_bound, scenario)
    wanted = scenario.model.parameters

    hidden = {"footprint", *(("blast_yield",) if not scenario.fuel else ())}
    fields = [
        "kind",
        "frequency",
        *(() if scenario.route else ("x", "y")),
        *(f for f in wanted if f not in hidden),
        "damage",
    ]
    for start in range(0, len(fields), 2):
        for column, field in zip(st.columns(2), fields[start : start + 2], strict=False):
            with column:
                _field(scenario, field)
    route, weights = route_text(scenario.route)
    hint = "Empty for a point. For a pipeline or road: 0 0; 500 0; 800 300"
    inputs.text_field("Route (x y; x y; …)", route, placeholder=hint, **bound("route", _rerouted))
    if scenario.route:
        change = bound("weights", lambda now, text: now.replace(route=parse_route(route, text)))
        inputs.text_field(
            "Weight of a metre of each stretch", weights, placeholder="Even. Or, for example: 1; 3; 1", **change
        )
    if scenario.kind == "footprint":
        st.caption("Distance and lethality; add a half-width for a cloud, and a class and speed for each weather.")
        rows, given = footprint_table(scenario.footprint), bound("footprint")
        inputs.table_input(
            "footprint", rows, read_footprint, given["apply"], key=given["key"], choices={"stability": CLASSES}
        )


def _flowing(field: str, scenario: Scenario, value: float | None) -> Scenario:
    """Two of the rate, the duration and the mass fix the third, so one that is typed makes another give way."""
    others = [name for name in _FLOW if name != field]
    if value is not None and all(getattr(scenario, name) for name in others):
        return scenario.replace(**{field: value, "release_rate" if field == "mass" else "mass": None})
    return scenario.replace(**{field: value})


def _exploding(scenario: Scenario, fuel: str) -> Scenario:
    if fuel == _TNT:
        return scenario.replace(fuel=None, blast_yield=None)
    return scenario.replace(fuel=fuel, blast_yield=scenario.blast_yield or 0.1)


def _rerouted(scenario: Scenario, text: str) -> Scenario:
    route = parse_route(text) if text else None
    if route and scenario.route and scenario.route.weights:
        if len(route.x) != len(scenario.route.x):
            raise InputError("The weights are for another number of stretches. Empty them first.")
        route = route.replace(weights=scenario.route.weights)
    return scenario.replace(route=route)


def _preview(scenario: Scenario) -> None:
    study = state.study()
    if source := dense_source(scenario, study.site.constants):
        widgets.notes(
            ["This cloud may well be dense, but it is modelled as a passive plume, which can be half too low."]
        )
        inputs.action(
            "Model it as a dense gas" if source == "gas" else "Model it as a flashing liquid",
            lambda: _editor(scenario.name)(lambda now: now.replace(source=source)),
            key="scenario:dense",
            type="primary",
        )
    effects_panel(study.site, scenario)
    if scenario.frequency is None:
        try:
            st.caption(f"Its links give it {per_year(scenario_frequencies(study)[scenario.name])}.")
        except InputError:
            st.caption("Its frequency is not known yet: type one, or let the end of an event tree feed it.")


def _add(kind: Kind) -> None:
    site = state.study().site
    name = inputs.free_name(f"New {HAPPENINGS[kind].lower()}", site.scenarios)
    change_site(scenarios=(*site.scenarios, of_kind(starter(name, kind), kind, site.constants)))
    inputs.select("scenario", name)
