"""The study, its file, and the chain from failure rates to lives."""

from reliab_core.study.chain.assessment import Assessment, accident_table, assess, place_table, scenario_frequencies
from reliab_core.study.drivers import Driver, driver_table, rank_drivers
from reliab_core.study.editing import edited, rates_notes, with_rates
from reliab_core.study.example import example_study
from reliab_core.study.measures.appraisal import Choice, Package, appraisal_table, choose, package, switched_on
from reliab_core.study.measures.carrying_out import with_measures
from reliab_core.study.measures.records import Appraisal, Change, Measure
from reliab_core.study.measures.table import measures_table, read_measures
from reliab_core.study.model import Study
from reliab_core.study.provenance import provenance_notice
from reliab_core.study.storage.file import read_study, study_bytes
from reliab_core.study.uncertainty import Uncertainty, sample_uncertainty
from reliab_core.study.warnings import study_warnings

__all__ = [
    "Appraisal",
    "Assessment",
    "Change",
    "Choice",
    "Driver",
    "Measure",
    "Package",
    "Study",
    "Uncertainty",
    "accident_table",
    "appraisal_table",
    "assess",
    "choose",
    "driver_table",
    "edited",
    "example_study",
    "measures_table",
    "package",
    "place_table",
    "provenance_notice",
    "rank_drivers",
    "rates_notes",
    "read_measures",
    "read_study",
    "sample_uncertainty",
    "scenario_frequencies",
    "study_bytes",
    "study_warnings",
    "switched_on",
    "with_measures",
    "with_rates",
]
