"""What one scenario does in one weather: its distances, its chart and its footprint on the site."""

import pandas as pd
import streamlit as st

from reliab_core.dashboard.controls import widgets
from reliab_core.figures.site.footprint import effect_figure, footprint_figure, lethality_figure
from reliab_core.site import Scenario, Site
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.effects import USUAL_WEATHER, accident
from reliab_core.site.roses import prevailing
from reliab_core.wording import number


def effects_panel(site: Site, scenario: Scenario) -> None:
    """The scenario's effect distances, in a weather that the user picks."""
    own = sorted(set(zip(site.weather.stability, site.weather.speed, strict=True))) if site.weather else []
    weathers = {f"Class {name}, {speed:.3g} m/s": (name, speed) for name, speed in (*USUAL_WEATHER, *own)}
    left, right = st.columns(2)
    stability, speed = weathers[left.selectbox("Weather", weathers, key="effects:weather")]
    wind_from = right.slider("Wind from (degrees)", 0, 360, round(prevailing(site.weather)), key="effects:wind")
    shown = accident(scenario, site.constants, Condition(stability, speed, site.constants.air_temperature))
    farthest = shown.distances[-1].distance
    st.markdown(f"**1% lethality outdoors** {f'reaches {number(farthest)} m' if farthest else 'is reached nowhere'}.")
    view = widgets.views(
        "effects:view", ("On the map", *(["Effect"] if shown.effect else []), "Lethality", "Distances")
    )
    if view == "Distances":
        rows = [(reach.title, reach.distance) for reach in shown.distances]
        table = pd.DataFrame(rows, columns=["Effect", "Distance (m)"])
        widgets.result_table(table, "Effect distances", {"Distance (m)": "%,.0f"})
    elif view == "On the map":
        widgets.chart(footprint_figure(site, shown, wind_from), "effects:map")
    else:
        widgets.chart((effect_figure if view == "Effect" else lethality_figure)(shown), "effects:chart")
    st.caption(f"**Range of this model.** {scenario.model.validity}")
