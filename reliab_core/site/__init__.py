"""Site risk: territorial risk maps and F-N curves. Metres, x east and y north; frequencies a year."""

from reliab_core.site.constants import Constants
from reliab_core.site.individual.maps import RiskMap, risk_map
from reliab_core.site.individual.zones import contours, zones_table
from reliab_core.site.integration.outcomes import scenario_outcomes
from reliab_core.site.integration.unit_risk import unit_risk_at
from reliab_core.site.io.fn_tables import read_fn
from reliab_core.site.io.people_tables import places_table, population_table, read_places, read_population
from reliab_core.site.io.scenario_tables import read_scenarios, scenarios_table
from reliab_core.site.io.weather.tables import read_weather, weather_table
from reliab_core.site.model import Origin, Plan, Site
from reliab_core.site.people import Place, Population, relocate
from reliab_core.site.scenarios import Route, Scenario
from reliab_core.site.societal.criteria import PRESETS, REGION_WORDS, Criteria, CriterionLine, Verdict, judge
from reliab_core.site.societal.fn import FnCurve, Outcomes, fn_curve
from reliab_core.site.societal.history import Band, FnData, FrequencyTable, History
from reliab_core.site.warnings import map_warnings, site_warnings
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
    "RiskMap",
    "Route",
    "Scenario",
    "Site",
    "Verdict",
    "Weather",
    "contours",
    "fn_curve",
    "judge",
    "map_warnings",
    "places_table",
    "population_table",
    "read_fn",
    "read_places",
    "read_population",
    "read_scenarios",
    "read_weather",
    "relocate",
    "risk_map",
    "scenario_outcomes",
    "scenarios_table",
    "site_warnings",
    "unit_risk_at",
    "weather_table",
    "zones_table",
]
