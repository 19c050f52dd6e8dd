"""Physical wear of buildings: the entropy of their condition, and a forecast of major repairs."""

from reliab_core.wear.analysis import (
    SURVIVORS,
    WearResult,
    analyse_wear,
    bands_table,
    compare_groups,
    group_warnings,
    groups_table,
    urgency_table,
)
from reliab_core.wear.condition import classes_table
from reliab_core.wear.entropy import entropy, entropy_table, partial_uncertainty
from reliab_core.wear.forecast import AGES, Forecast, forecast_table, repairs_table
from reliab_core.wear.inputs import SCALES, Scale, Survey, WearInputs
from reliab_core.wear.scale_files import read_scale, scale_table
from reliab_core.wear.survey_files import read_survey, survey_table

__all__ = [
    "AGES",
    "SCALES",
    "SURVIVORS",
    "Forecast",
    "Scale",
    "Survey",
    "WearInputs",
    "WearResult",
    "analyse_wear",
    "bands_table",
    "classes_table",
    "compare_groups",
    "entropy",
    "entropy_table",
    "forecast_table",
    "group_warnings",
    "groups_table",
    "partial_uncertainty",
    "read_scale",
    "read_survey",
    "repairs_table",
    "scale_table",
    "survey_table",
    "urgency_table",
]
