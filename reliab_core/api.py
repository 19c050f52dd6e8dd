"""Reliab's public Python names. Those in `__all__` are kept in every later release; all other modules are internal.

>>> results(example_study())["verdict"]
'intolerable'
"""

import copy
import math
import warnings
from collections.abc import Callable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from reliab_core.components import read_components
from reliab_core.components.tables import components_json
from reliab_core.errors import InputError, LimitError, ReliabError
from reliab_core.records import no_progress
from reliab_core.reports import report_bytes, report_warnings
from reliab_core.reports.briefing import questions
from reliab_core.reports.content import Chart, Table
from reliab_core.reports.topics import topics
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
from reliab_core.study.chain.verdict import has_people
from reliab_core.study.intake import export, sources_at, take_in
from reliab_core.study.model import Reading
from reliab_core.tables import AmbiguityError, ReadOptions, Source, to_csv

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

__all__ = [
    "InputError",
    "LimitError",
    "ReliabError",
    "build_study",
    "charts",
    "example_study",
    "export_study",
    "open_study",
    "results",
    "save_study",
    "tables",
    "with_rates_file",
    "write_report",
]


def build_study(
    *inputs: str | Path | pd.DataFrame | Mapping[str, pd.DataFrame], answers: Mapping[str, str] | None = None
) -> Study:
    """A study from files, folders, DataFrames, or DataFrames by name. What was assumed comes as warnings.

    A question is an `InputError` that names its key in `answers`.
    """
    sources: list[Source] = []
    for number, given in enumerate(inputs, 1):
        if isinstance(given, str | Path):
            sources += sources_at([given])
            continue
        frames = {f"table {number}": given} if isinstance(given, pd.DataFrame) else given
        sources += [Source(f"{name}.csv", to_csv(_flat(frame))) for name, frame in frames.items()]
    options = ReadOptions(shared=True)
    for key, answer in (answers or {}).items():
        options = options.answered(key, answer)
    try:
        study = take_in(sources, lambda _: options).whole()
    except AmbiguityError as doubt:
        choices = " | ".join(doubt.question.choices) or "…"
        raise InputError(f"{doubt}\nSettle it with answers={{{doubt.question.key!r}: {choices!r}}}") from None
    for reading in study.readings:
        for note in (*reading.notes, *reading.warnings):
            warnings.warn(f"{reading.file}: {note}", stacklevel=2)
    return study


def _flat(frame: pd.DataFrame) -> pd.DataFrame:
    """An index that has a name, or is not of numbers, is a column."""
    if any(frame.index.names) or not pd.api.types.is_numeric_dtype(frame.index):
        return frame.reset_index(names=[name or "name" for name in frame.index.names])
    return frame


def export_study(study: Study, path: str | Path) -> None:
    """Write a study's inputs as a workbook (`.xlsx`) or a folder of tables, which `build_study` reads back."""
    export(study, path)


def tables(study: Study) -> dict[str, dict[str, pd.DataFrame]]:
    """Each topic's results, by the topic's page and then by title."""
    return _by_page(study, lambda part: part.frame.copy() if isinstance(part, Table) else None)


def charts(study: Study) -> "dict[str, dict[str, Figure]]":
    """Each topic's Plotly figures, by the topic's page and then by title."""
    return _by_page(study, lambda part: copy.deepcopy(part.figure) if isinstance(part, Chart) else None)


def _by_page(study: Study, taken: Callable[[object], Any]) -> dict[str, dict[str, Any]]:
    found: dict[str, dict[str, Any]] = {}
    assess(study)
    for maker in (questions(study) | topics(study)).values():
        section = maker(study, no_progress)
        for part in (*section.panels, *section.tables):
            if (value := taken(part)) is not None:
                found.setdefault(section.page, {})[part.title] = value
    return found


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
