"""Reliab's public Python names. Those in `__all__` are kept in every later release; all other modules are internal.

>>> results(example_study())["verdict"]
'intolerable'
"""

import math
import warnings
from dataclasses import asdict
from pathlib import Path
from typing import Any

from reliab_core.components import read_components
from reliab_core.components.tables import components_json
from reliab_core.errors import InputError, LimitError, ReliabError
from reliab_core.reports import report_bytes, report_warnings
from reliab_core.saving import save
from reliab_core.study import (
    Study,
    assess,
    choose,
    example_study,
    rank_drivers,
    rates_notes,
    read_study,
    sample_uncertainty,
    scenario_frequencies,
    study_bytes,
    study_warnings,
    with_rates,
)
from reliab_core.study.model import Reading
from reliab_core.study.verdict import has_people
from reliab_core.tables import ReadOptions, Source

__all__ = [
    "InputError",
    "LimitError",
    "ReliabError",
    "example_study",
    "open_study",
    "results",
    "save_study",
    "with_rates_file",
    "write_report",
]


def open_study(path: str | Path) -> Study:
    """Open a `.reliab` file. Pass the study to the other functions here; its attributes are internal."""
    return read_study(Source.from_path(path))


def save_study(study: Study, path: str | Path) -> None:
    """Write a `.reliab` file."""
    save(path, study_bytes(study))


def with_rates_file(
    study: Study, path: str | Path, *, rate_unit: str | None = None, time_unit: str | None = None
) -> Study:
    """A new study with a file's failure data, taken by name. What was assumed or left out comes as warnings."""
    answers = {key: unit for key, unit in (("rate-unit", rate_unit), ("time-unit", time_unit)) if unit}
    loaded = read_components(Source.from_path(path), ReadOptions(answers=answers))
    for note in (*loaded.remarks, *loaded.warnings, *rates_notes(study, loaded.value)):
        warnings.warn(note, stacklevel=2)
    return with_rates(study, loaded.value).with_reading(Reading.of("failure rates", Path(path).name, loaded))


def write_report(study: Study, path: str | Path) -> None:
    """Write a `.pptx`, `.pdf`, `.html` or `.xlsx` report."""
    save(path, report_bytes(study, Path(path).suffix))
    for warning in report_warnings(study, Path(path).suffix):
        warnings.warn(warning, stacklevel=2)


def results(study: Study) -> dict[str, Any]:
    """The figures of `reliab study --json`, under the same keys."""
    result, sampled, choice = assess(study), sample_uncertainty(study), choose(study)
    return {
        "components": components_json(study.components),
        "scenarios": scenario_frequencies(study),
        "pll": result.pll if has_people(study) else None,
        "fn": result.curve.pairs(),
        "verdict": result.region,
        "places": {item.name: item.risk for item in result.places},
        "worst_spot": asdict(result.spots[0]) | {"limit": _finite(result.spots[0].limit)} if result.spots else None,
        "not_judged": [item.name for item in result.unjudged],
        "drivers": [{"name": d.name, "kind": d.kind, "pll_share": d.share} for d in rank_drivers(study)],
        "measures": [
            {"name": one.names[0], "cost": one.cost, "pll_after": one.pll_after, "cost_per_life": one.cost_per_life}
            for one in choice.singles
        ],
        "recommended": list(choice.recommended.names),
        "warnings": list(study_warnings(study)),
        "notes": [f"{reading.part}: {note}" for reading in study.readings for note in reading.notes],
        "uncertainty": sampled
        and {"pll_low": sampled.pll_low, "pll_high": sampled.pll_high, "chance_met": sampled.chance_met},
    }


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
