"""Whatever a reader gives, as the table that will be used, with units in its headers."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from reliab_core import frames, markov, wear
from reliab_core.components import Component, ranking_table
from reliab_core.event_trees import EventTree, event_trees_table
from reliab_core.plant import Equipment, Override, equipment_table, overrides_table
from reliab_core.records import Record
from reliab_core.site import (
    FrequencyTable,
    History,
    Origin,
    Place,
    Population,
    Scenario,
    Weather,
    places_table,
    population_table,
    scenarios_table,
    weather_table,
)
from reliab_core.site.consequence.tabulated import FootprintRow
from reliab_core.site.io.fn_tables import frequencies_table, history_table
from reliab_core.site.io.footprint_tables import footprint_table
from reliab_core.site.io.record_tables import DILUTIONS, LINES, SPREADS, SUBSTANCES
from reliab_core.study import Measure, measures_table
from reliab_core.systems import CommonCause, Expression, System, common_causes_table, model_table

_FIRST = 50


def _system(system: System) -> pd.DataFrame:
    if isinstance(system.model, Expression):
        return pd.DataFrame({"works while": [system.model.text]})
    return model_table(system.model, system.figures)


_TABLES: dict[type, Callable[[Any], pd.DataFrame]] = {
    Component: ranking_table,
    CommonCause: common_causes_table,
    System: _system,
    EventTree: event_trees_table,
    Equipment: equipment_table,
    Override: overrides_table,
    Scenario: scenarios_table,
    FootprintRow: footprint_table,
    Weather: weather_table,
    Population: population_table,
    Place: places_table,
    FrequencyTable: frequencies_table,
    History: history_table,
    Measure: measures_table,
    frames.Storey: frames.storeys_table,
    frames.Hazard: frames.hazard_table,
    markov.Chain: markov.chain_table,
    wear.Survey: wear.survey_table,
    wear.Scale: wear.scale_table,
    **{rows.kind: rows.table for rows in (SUBSTANCES, SPREADS, DILUTIONS, LINES)},
}


def as_understood(value: object) -> pd.DataFrame:
    """The table of a record, or of the first of many. It is empty for what is no table, such as a picture."""
    if not isinstance(value, tuple):
        return _TABLES.get(type(value), lambda _: pd.DataFrame())(value)
    if len(value) == 2 and (
        isinstance(value[1], Origin | None)
        or (isinstance(value[0], tuple) and value[0] and isinstance(value[0][0], Record))
    ):
        return as_understood(value[0])
    if value and isinstance(value[0], Record):
        return (
            pd.concat(map(_system, value[:_FIRST]))
            if isinstance(value[0], System)
            else _TABLES[type(value[0])](value[:_FIRST])
        )
    return pd.DataFrame(list(value[:_FIRST]), columns=["name", "value"])


def starts_a_study(value: object) -> bool:
    """Whether what a reader gave can stand alone, and is no mere setting or part of one item."""
    while isinstance(value, tuple) and value:
        value = value[0]
    return isinstance(
        value,
        Component
        | System
        | EventTree
        | Equipment
        | Scenario
        | Weather
        | Population
        | Place
        | FrequencyTable
        | History
        | wear.Survey
        | markov.Chain,
    )
