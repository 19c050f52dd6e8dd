"""Everything that the user gave, as tables for an auditor."""

from collections.abc import Iterable, Iterator

import pandas as pd

from reliab_core import dependence, frames, markov, wear
from reliab_core.components import components_table
from reliab_core.event_trees import event_trees_table
from reliab_core.plant import equipment_table
from reliab_core.plant.results import generic_table
from reliab_core.records import Record
from reliab_core.reports.cells import INPUT_DIGITS
from reliab_core.reports.content import Table
from reliab_core.site import places_table, population_table, scenarios_table, weather_table
from reliab_core.site.constants import Constants
from reliab_core.site.io.fn_tables import frequencies_table, history_table
from reliab_core.site.io.record_tables import DILUTIONS, LINES, SPREADS, properties_table
from reliab_core.study import Study, measures_table
from reliab_core.study.chain.verdict import has_people
from reliab_core.systems import Expression, FaultTree, Network, SafetyFunction, System, common_causes_table

Named = Iterator[tuple[str, pd.DataFrame]]
_NOTES = {
    "Substances": "A property with “no” under Checked was not checked against its source. Check those that matter.",
    "Physical constants": "A remark marks a value that is yours, has no published source, or was not checked.",
}
_UNITS = {"duration": "s", "pga": "g", "hours": "mission time", "horizon": "years", "years": "years"}
_UNITS |= dict.fromkeys(("public_limit", "worker_limit", "negligible_risk"), "per year")


def input_tables(study: Study) -> tuple[Table, ...]:
    """The tables of the parts that the study has."""
    settings = pd.DataFrame(_settings(study), columns=["Part", "Setting", "Value"], dtype=object)
    named = (*_systems(study), *_site(study), *_buildings(study), ("Settings", settings))
    return tuple(
        Table(
            title, frame, _NOTES.get(title, ""), digits=INPUT_DIGITS, most=60 if title == "Derived scenarios" else 200
        )
        for title, frame in named
        if len(frame)
    )


def readings_table(study: Study) -> pd.DataFrame:
    """What was assumed or left out as each file was read."""
    rows = [(item.file, text) for item in study.readings for text in (*item.warnings, *item.notes)]
    return pd.DataFrame(rows, columns=["File", "What was assumed or left out"])


def _systems(study: Study) -> Named:
    yield "Components", components_table(study.components)
    yield "Common causes", common_causes_table(study.common_causes)
    yield "Spare units", _dumped(study.spares)
    texts = [(s.name, s.model.text) for s in study.systems if isinstance(s.model, Expression)]
    yield "Systems as expressions", pd.DataFrame(texts, columns=["system", "works while"])
    for system in study.systems:
        yield from ((f"{system.name} {part}", frame) for part, frame in _structure(system))
    yield "Event trees", event_trees_table(study.event_trees)
    yield "Measures", measures_table(study.measures)
    yield "Element reliabilities", pd.DataFrame(study.dependence.reliabilities, columns=["name", "reliability"])


def _structure(system: System) -> Named:
    model = system.model
    yield "own figures", components_table(system.figures)
    if isinstance(model, FaultTree | Network | SafetyFunction):
        for part, records in model:
            if isinstance(records, tuple):
                yield part, _dumped(records)
    elif not isinstance(model, Expression):
        yield model.form, pd.DataFrame({model.form: [", ".join(names) for names in model.sets]})


def _dumped(records: Iterable[Record]) -> pd.DataFrame:
    def plain(value: object) -> object:
        if isinstance(value, Record):
            return value.model_dump_json(exclude_defaults=True)
        return ", ".join(map(str, value)) if isinstance(value, tuple) else value

    return pd.DataFrame([{field: plain(value) for field, value in record} for record in records])


def _site(study: Study) -> Named:
    site, constants = study.site, study.site.constants
    yield "Equipment", equipment_table(study.equipment).dropna(axis=1, how="all")
    yield "Generic figures", generic_table(study.overrides) if study.equipment else pd.DataFrame()
    yield "Scenarios", scenarios_table(site.typed).dropna(axis=1, how="all")
    yield "Derived scenarios", scenarios_table([s for s in site.scenarios if s.equipment]).dropna(axis=1, how="all")
    yield "Weather", weather_table(site.weather)
    yield "People", population_table(site.population)
    yield "Places", places_table(site.places)
    yield "Accident history", history_table(study.fn_data.history)
    yield "Accident frequencies", frequencies_table(study.fn_data.table)
    if _is_judged(study):
        yield "Criterion lines", LINES.table(study.criteria.lines)
    sources = {key for scenario in site.scenarios for key in scenario.model.sources}
    held = (constants.substance(item.substance) for item in study.equipment)
    used = dict.fromkeys(filter(None, (*(scenario.material(constants) for scenario in site.scenarios), *held)))
    yield "Substances", properties_table(list(used))
    yield "Physical constants", _constants(constants) if site.scenarios else pd.DataFrame()
    yield "Plume widths", SPREADS.table(constants.spreads if "Briggs" in sources else ())
    yield "Heavy-gas curves", DILUTIONS.table(constants.dilutions if "Britter and McQuaid" in sources else ())
    yield "Heavy-gas curves for a burst", DILUTIONS.table(constants.puffs if "Britter and McQuaid" in sources else ())


def _constants(constants: Constants) -> pd.DataFrame:
    rows = [
        (
            about.title,
            value,
            about.description or "" if value == about.default else f"Yours, in place of {about.default}.",
        )
        for field, about in Constants.model_fields.items()
        if not isinstance(value := getattr(constants, field), tuple)
    ]
    return pd.DataFrame(rows, columns=["Constant", "Value", "Remark"])


def _is_judged(study: Study) -> bool:
    return bool(
        study.site.scenarios or study.fn_data.history or study.fn_data.table or any(f.occupants for f in study.frames)
    )


def _buildings(study: Study) -> Named:
    for frame in study.frames:
        yield f"{frame.name} storeys", frames.storeys_table(frame.storeys)
        if frame.hazard:
            yield f"{frame.name} hazard", frames.hazard_table(frame.hazard)
    for chain in study.chains:
        yield chain.name, markov.chain_table(chain)
    if study.wear != wear.WearInputs():
        yield "Wear scale", wear.scale_table(study.wear.scale)
    if study.wear.survey:
        yield "Wear survey", wear.survey_table(study.wear.survey)


def _settings(study: Study) -> Iterator[tuple[str, str, object]]:
    """The single values of each part, which no table holds."""
    parts: list[tuple[str, Record | None]] = [
        *((system.name, part) for system in study.systems for part in (system, system.model)),
        *((frame.name, frame) for frame in study.frames),
        *((chain.name, chain) for chain in study.chains),
        ("Criteria", study.criteria if _is_judged(study) else None),
        ("Appraisal", study.appraisal if study.measures or study.event_trees else None),
        ("Accident history", study.fn_data.history),
        ("Site", study.site if study.site.scenarios else None),
        ("Site", study.site.origin),
        ("Risk matrix", study.bands if has_people(study) else None),
        ("Wear", study.wear if study.wear.survey else None),
        ("Dependence", study.dependence if study.dependence != dependence.DependenceInputs() else None),
    ]
    for part, record in parts:
        for field, value in record or ():
            short_list = (
                field in ("failed", "chosen", "extent", "frequencies", "deaths")
                and part != "Accident history"
                and value
            )
            if (
                record
                and (short_list or isinstance(value, str | int | float))
                and field not in ("name", "form", "text", "sketch")
            ):
                unit = f" ({_UNITS[field]})" if field in _UNITS else ""
                title = type(record).model_fields[field].title or field.replace("_", " ") + unit
                yield part, title, ", ".join(map(str, value)) if short_list else value
