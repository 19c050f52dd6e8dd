"""The risk map's scenarios: one at a time beside its footprint, or all in a table."""

from collections.abc import Callable
from typing import Any, get_args

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.state.site import change_site, setter, with_origin
from reliab_core.errors import InputError
from reliab_core.figures.site.footprint import footprint_figure, lethality_figure
from reliab_core.site import Origin, Scenario, read_scenarios, scenarios_table
from reliab_core.site.constants import CLASSES, Terrain
from reliab_core.site.io.footprint_tables import footprint_table, read_footprint
from reliab_core.site.io.parameters import PARAMETERS
from reliab_core.site.io.scenario_tables import HEADERS, parse_route, route_text
from reliab_core.site.kinds import KINDS, Kind
from reliab_core.site.preview import preview, weather_names
from reliab_core.site.starters import of_kind, starter
from reliab_core.study import example_study, scenario_frequencies
from reliab_core.tables import Loaded, ReadOptions, Source
from reliab_core.wording import per_year

_KINDS: tuple[Kind, ...] = tuple(KINDS)
_TNT = "TNT"
_EMPTY = {"frequency": "From its links", "damage": "None"} | {name: item.empty for name, item in PARAMETERS.items()}
_HELP = {
    "frequency": "Leave it empty if an event tree or a frame feeds this scenario. For a route it is that of all of it.",
    "damage": "The money lost each time, for the F-G curve.",
} | {name: item.help for name, item in PARAMETERS.items()}


def scenario_panel() -> None:
    """Pick, add and edit a scenario, and see what it does."""
    scenarios = state.study().site.scenarios
    scenario = inputs.collection("scenario", scenarios, setter("scenarios"), key="scenario", new=starter)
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
            template=scenarios_table([of_kind(starter(kind).replace(frequency=1e-5), kind) for kind in _KINDS]),
            clear=lambda: change_site(scenarios=()),
            choices={"kind": _KINDS, "terrain": get_args(Terrain)},
        )


def _read(source: Source, options: ReadOptions) -> Loaded[tuple[Scenario, ...]]:
    return read_scenarios(source, options, state.study().site.constants)


def _take_upload(upload: tuple[tuple[Scenario, ...], Origin | None]) -> None:
    """Someone else's scenarios would break the example's links, so whatever is still the example's lets go."""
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


def _fields(scenario: Scenario) -> None:
    edit, constants = _editor(scenario.name), state.study().site.constants
    wanted = scenario.model.parameters

    def bound(field: str, change: Callable[[Scenario, Any], Scenario] | None = None) -> dict[str, Any]:
        def apply(value: Any) -> None:
            edit(lambda now: change(now, value) if change else now.replace(**{field: value}))

        return {"apply": apply, "key": f"scenario:{scenario.name}:{field}", "help": _HELP.get(field)}

    def show(field: str) -> None:
        label, value = HEADERS[field].capitalize() if len(field) > 1 else HEADERS[field], getattr(scenario, field)
        fuels = [fuel.name for fuel in constants.fuels]
        if field == "kind":
            change = bound(field, lambda now, kind: of_kind(now, kind, state.study().site.constants))
            inputs.choice_field(label, _KINDS, value, words=lambda kind: kind.replace("_", " "), **change)
        elif field == "substance":
            names = [item.name for item in constants.substances]
            inputs.choice_field(label, names, constants.substance(value).name, **bound(field))
        elif field == "fuel" and scenario.kind == "explosion":
            inputs.choice_field(
                label, [_TNT, *fuels], constants.fuel(value).name if value else _TNT, **bound(field, _exploding)
            )
        elif field == "fuel":
            inputs.choice_field(label, fuels, constants.fuel(value).name, **bound(field))
        elif field == "terrain":
            inputs.choice_field(label, get_args(Terrain), value, **bound(field))
        elif field in scenario.model.required or Scenario.model_fields[field].default is not None:
            inputs.number_field(label, value, **bound(field))
        else:
            inputs.number_field(label, value, optional=True, placeholder=_EMPTY.get(field), **bound(field))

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
                show(field)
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
    names = weather_names(study.site, scenario.name)
    chosen = (
        st.selectbox("Weather, the most frequent first", names, key="scenario:weather") if len(names) > 1 else names[0]
    )
    shown = preview(study.site, scenario.name, names.index(chosen))
    st.markdown(f"**Lethality outdoors:** {shown.reach}.")
    widgets.chart(footprint_figure(shown), "scenario:footprint")
    widgets.chart(lethality_figure(shown), "scenario:lethality")
    st.caption(f"**Range of this model.** {scenario.model.validity}")
    if scenario.frequency is None:
        try:
            st.caption(f"Its links give it {per_year(scenario_frequencies(study)[scenario.name])}.")
        except InputError:
            st.caption("Its frequency is not known yet: type one, or let the end of an event tree feed it.")
