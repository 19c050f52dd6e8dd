"""Site risk: territorial risk maps and F-N curves. Metres, x east and y north; frequencies a year."""

from reliab_core.site.constants import Constants
from reliab_core.site.criteria import PRESETS, REGION_WORDS, Criteria, CriterionLine, Verdict, judge
from reliab_core.site.fn import FnCurve, Outcomes, fn_curve
from reliab_core.site.history import Band, FnData, FrequencyTable, History
from reliab_core.site.model import Origin, Plan, Site
from reliab_core.site.people import Place, Population, relocate
from reliab_core.site.scenarios import Route, Scenario
from reliab_core.site.weather import Weather

__all__ = [
    "PRESETS",
    "REGION_WORDS",
    "Band",
    "Constants",
    "Criteria",
    "CriterionLine",
    "FnCurve",
    "FnData",
    "FrequencyTable",
    "History",
    "Origin",
    "Outcomes",
    "Place",
    "Plan",
    "Population",
    "Route",
    "Scenario",
    "Site",
    "Verdict",
    "Weather",
    "fn_curve",
    "judge",
    "relocate",
]
