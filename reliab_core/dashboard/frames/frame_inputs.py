"""The inputs of a building frame: its storeys, its shaking, its hazard, and what its failure leads to."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from reliab_core import frames
from reliab_core.dashboard import layout, state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.figures.motion import MovingFigure
from reliab_core.study.chain.frequencies import frame_feeds
from reliab_core.wording import per_year

KEY = "frame"
_STARTER = (
    frames.Storey(mass=90, height=3.6, ei=190e3, moment_top=520, moment_bottom=750),
    frames.Storey(mass=70, height=3.6, ei=130e3, moment_top=330, moment_bottom=480),
)
_HAZARD = frames.Hazard(
    pga=(0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6), annual_rate=(0.05, 0.01, 2e-3, 4e-4, 6e-5, 6e-6, 3e-7)
)
_BY_PGA, _NO_SCENARIO = "as the PGA", ""


def new(name: str) -> frames.Frame:
    """A frame to start from."""
    return frames.Frame(name=name, storeys=_STARTER)


def store(frame: frames.Frame) -> None:
    """Put a frame in the study and show it, unless no building could have its periods."""
    frames.frame_states(frame.storeys, frame.soil)
    state.update(frames=inputs.swapped(state.study().frames, frame.name, frame))
    inputs.select(KEY, frame.name)


def _change(name: str, **fields: Any) -> None:
    store(next(frame for frame in state.study().frames if frame.name == name).replace(**fields))


def _number(frame: frames.Frame, field: str, label: str, **options: Any) -> None:
    key = f"frame:{frame.name}:{field}"
    inputs.number_field(label, getattr(frame, field), lambda x: _change(frame.name, **{field: x}), key=key, **options)


def shaking(frame: frames.Frame, pgas_along: Sequence[float] | MovingFigure) -> None:
    """The earthquake, and the widening of the fragility curve."""
    change, key = partial(_change, frame.name), f"frame:{frame.name}"
    pgas = {f"{grade} ({pga:g} g)": pga for grade, pga in frames.INTENSITIES.items()}
    stated = next((name for name, pga in pgas.items() if pga == frame.pga), _BY_PGA)
    inputs.slider_field(
        "PGA (g)", frame.pga, lambda x: change(pga=x), pgas_along, key=f"{key}:pga", help="Peak ground acceleration"
    )
    choices = [*pgas, _BY_PGA] if stated == _BY_PGA else list(pgas)
    inputs.choice_field(
        "or MSK-64 intensity", choices, stated, lambda name: change(pga=pgas.get(name, frame.pga)), key=f"{key}:msk"
    )
    inputs.choice_field(
        "Soil",
        list(frames.SOILS),
        frame.soil,
        lambda soil: change(soil=soil),
        key=f"{key}:soil",
        help="Kanai-Tajimi frequency and damping: "
        + "; ".join(f"{soil} {omega:g} rad/s and {zeta:g}" for soil, (omega, zeta) in frames.SOILS.items()),
    )
    _number(frame, "duration", "Duration (s)")
    _number(frame, "dispersion", "Dispersion", help="Widens the fragility curve. Real buildings show 0.4 to 0.6.")


def storeys(frame: frames.Frame) -> None:
    """The table of storeys."""
    st.caption("From the ground up, 1 to 12. EI and moments are totals over a storey's columns; a pinned end has 0.")
    inputs.table_input(
        "storeys",
        frames.storeys_table(frame.storeys),
        frames.read_storeys,
        lambda value: _change(frame.name, storeys=value),
        key=f"frame:{frame.name}:storeys",
        template=frames.storeys_table(_STARTER),
    )


def uploader() -> None:
    """A file of storeys becomes a frame of its own, which inherits no other's hazard or links."""

    def add(storeys: tuple[frames.Storey, ...]) -> None:
        store(frames.Frame.checked(name=inputs.free_name("My building", state.study().frames), storeys=storeys))

    inputs.file_input(
        "Upload a building's storeys, as a new frame", frames.read_storeys, add, key="frames:add", paste=True
    )
    widgets.template_button("storeys", frames.storeys_table(_STARTER), "frames:add")


def hazard(frame: frames.Frame) -> None:
    """The table of the hazard curve."""
    st.caption("How often each PGA is exceeded at the site: a table, or an OpenQuake export of hazard curves.")
    inputs.table_input(
        "hazard curve",
        frames.hazard_table(frame.hazard),
        frames.read_hazard,
        lambda value: _change(frame.name, hazard=value),
        key=f"frame:{frame.name}:hazard",
        template=frames.hazard_table(_HAZARD),
        clear=lambda: _change(frame.name, hazard=None),
    )


def consequences(frame: frames.Frame) -> None:
    """The frame's links into the site's risk."""
    study = state.study()
    scenarios = [scenario.name for scenario in study.site.scenarios]
    release, people = st.columns(2, border=True)
    with release:
        st.markdown("**It releases something**")
        inputs.choice_field(
            "Scenario that a mechanism sets off",
            [_NO_SCENARIO, *scenarios],
            frame.scenario or _NO_SCENARIO,
            lambda name: _change(frame.name, scenario=name or None),
            key=f"frame:{frame.name}:scenario",
            words=lambda name: name or "(none)",
        )
        _number(frame, "release_probability", "Chance of that, given a mechanism", disabled=not frame.scenario)
    with people:
        st.markdown("**It kills its occupants**")
        _number(frame, "occupants", "People inside, on average")
        _number(frame, "collapse_probability", "Chance of collapse, given a mechanism")
        _number(frame, "death_probability", "Chance of death, given collapse")
        inputs.choice_field(
            "Who they are",
            ("", "workers", "public", "out of scope"),
            frame.use,
            lambda use: _change(frame.name, use=use),
            key=f"frame:{frame.name}:use",
            words=lambda use: use or "not stated",
        )
        _number(frame, "time_share", "A worker's share of the year inside")
    if frame.scenario and frame.scenario not in scenarios:
        widgets.notes(
            [f"The site has no scenario “{frame.scenario}”. Choose another, or add it on the risk map."], "error"
        )
    with widgets.guarded():
        fed = [
            f"This frame adds {per_year(feed.frequency)} to “{feed.accident}”." for feed in frame_feeds(study, frame)
        ]
        widgets.notes(
            fed or ["This frame adds nothing to the site's risk until it has a scenario or occupants."], "info"
        )
    layout.link("fn", "See the effect on the F-N diagram")
