"""The headline of each part of a study, beside the briefing."""

import pandas as pd

from reliab_core import dependence, frames, markov, wear
from reliab_core.components import ranking_table
from reliab_core.components.experience.findings import record_findings
from reliab_core.components.outlook import outlook
from reliab_core.errors import ReliabError
from reliab_core.event_trees import analyse_tree, tree_warnings
from reliab_core.figures.buildings.chains import history_figure
from reliab_core.figures.buildings.frames import fragility_figure
from reliab_core.figures.buildings.wear import bands_figure, forecast_figure
from reliab_core.figures.site.fn import fn_figure
from reliab_core.figures.systems.dependence import curves_figure
from reliab_core.figures.systems.rates import rates_figure
from reliab_core.records import HOURS_PER_YEAR, Progress, no_progress
from reliab_core.reports.briefing import Maker
from reliab_core.reports.content import Chart, Section, Table
from reliab_core.reports.findings import FN_TERM, REGION_TONES, rough_money
from reliab_core.site import FnData, judge
from reliab_core.site.societal.criteria import REGIONS
from reliab_core.site.societal.history import (
    curve_table,
    history_band,
    history_sentence,
    installation_curve,
    observed_curve,
    table_curves,
)
from reliab_core.study import Study
from reliab_core.systems import analyse, bounds, importance_table
from reliab_core.systems.bdd.limits import DiagramLimitError
from reliab_core.wording import counted, number, per_year, percent


def topics(study: Study) -> dict[str, Maker]:
    """The parts that this study has, each with what sums it up."""
    parts: dict[str, tuple[Maker, object]] = {
        "Systems": (_systems, study.systems),
        "Failure rates": (failure_rates, study.components),
        "Event trees": (_event_trees, study.event_trees),
        "Accident records": (_records, study.fn_data != FnData()),
        "Seismic frames": (_frames, study.frames),
        "Markov chains": (_chains, study.chains),
        "Wear": (_wear, study.wear != wear.WearInputs()),
        "Dependence": (_dependence, study.dependence != dependence.DependenceInputs()),
    }
    return {topic: maker for topic, (maker, present) in parts.items() if present}


def failure_rates(study: Study, _progress: Progress = no_progress) -> Section:
    """The components, ranked."""
    ranked, whole = ranking_table(study.components), counted(len(study.components), "component")
    first = max(study.components, key=lambda component: component.failure_rate or 0)
    name, rate = first.name, first.failure_rate or 0
    findings = record_findings(study.components)
    tables = (Table("Components ranked", ranked), *(Table(title, frame) for title, _, frame in findings))
    lines = (*([] if study.systems else outlook(study.components)), *(sentence for _, sentence, _ in findings))
    if not rate > 0:
        return Section("Failure rates", "rates", f"The study has {whole}, none with a failure rate.", tables=tables)
    finding = f"Of {whole}, “{name}” fails most often: {per_year(rate * HOURS_PER_YEAR)}."
    chart = Chart("The most frequent failures", rates_figure(ranked))
    return Section("Failure rates", "rates", finding, panels=(chart,), lines=lines, tables=tables)


def _systems(study: Study, progress: Progress) -> Section:
    rows, tables, warnings = [], [], []
    sentences = {}
    for system in study.systems:
        try:
            result = analyse(system, study.parts, progress)
        except DiagramLimitError:
            warnings.append(f"“{system.name}” has no exact answer. {bounds(system, study.parts, progress).sentence}")
            continue
        except ReliabError as error:
            warnings.append(f"“{system.name}” is left out. {error}")
            continue
        importance = importance_table(result)
        often = None if result.failure_frequency is None else result.failure_frequency * HOURS_PER_YEAR
        down = result.average_unavailability
        rows.append((system.name, 1 - down, down, often, result.weakest[0] if result.weakest else ""))
        sentences[system.name] = result.sentence
        tables.append(Table(f"Importance in {system.name}", importance))
        warnings += [text if system.name in text else f"“{system.name}”: {text}" for text in result.warnings]
    headers = ["System", "Mean availability", "Share of time down", "Failures a year", "Weakest component"]
    frame = pd.DataFrame(rows, columns=headers).sort_values(headers[2], ascending=False, ignore_index=True)
    least = f"Of {len(frame)} systems, this is down the most: " if len(frame) > 1 else ""
    finding = least + sentences[frame["System"][0]] if len(frame) else "No system has an exact answer."
    table = Table("Systems", frame, "Availability is the share of time for which a system is able to work.")
    return Section("Systems", "systems", finding, panels=(table,), warnings=tuple(warnings), tables=tuple(tables))


def _event_trees(study: Study, _progress: Progress) -> Section:
    rows, tables = [], []
    warnings: list[str] = []
    for tree in study.event_trees:
        result = analyse_tree(tree, study.systems, study.parts)
        rows.append((tree.name, result.initiating_frequency, result.accident_frequency, result.expected_damage))
        tables.append(Table(f"Ends of {tree.name}", result.table()))
        warnings += tree_warnings(tree, study.systems, study.parts)
    headers = ["Event tree", "Starts a year", "Harmful ends a year", "Expected damage a year"]
    frame = pd.DataFrame(rows, columns=headers).sort_values(headers[:0:-1], ascending=False, ignore_index=True)
    name, starts, _, damage = frame.iloc[0]
    if damage:
        whole = frame[headers[3]].sum()
        amount = rough_money(whole, study.appraisal.currency)
        finding = f"Expected damage is {amount} a year, {percent(damage / whole)} of it from “{name}”."
    else:
        finding = f"“{name}” starts {per_year(starts)}."
    panels = (
        Table("Event trees", frame, "An event tree follows one starting event through the barriers to its ends."),
    )
    return Section("Event trees", "event_trees", finding, panels=panels, warnings=tuple(warnings), tables=tuple(tables))


def _records(study: Study, _progress: Progress) -> Section:
    history, table = study.fn_data.history, study.fn_data.table
    curves = table_curves(table) if table else {}
    judged = {f"“{name}”": curve for name, curve in curves.items()}
    band = history_band(history) if history else None
    if history:
        lead = "For one installation" if history.installations else "If all these accidents were at one installation"
        judged[lead] = installation_curve(history)
        curves[history.name] = observed_curve(history)
        curves |= {"Per installation": judged[lead]} if history.installations else {}
    verdicts = {name: judge(curve, study.criteria) for name, curve in judged.items()}
    if not verdicts:
        return Section("Accident records", "fn", "The table of accidents is empty.")
    name, worst = max(verdicts.items(), key=lambda pair: (REGIONS.index(pair[1].region), pair[1].ratio))
    return Section(
        "Accident records",
        "fn",
        f"{name}: {worst.sentence[0].lower()}{worst.sentence[1:]}",
        REGION_TONES[worst.region],
        panels=(Chart("The F-N curve of the records", fn_figure(curves, study.criteria, band), FN_TERM),),
        lines=(history_sentence(history),) if history else (),
        tables=tuple(
            Table(
                f"F-N of {label}", curve_table(curve, band if history and label == history.name else None), curve=True
            )
            for label, curve in curves.items()
        ),
    )


def _frames(study: Study, _progress: Progress) -> Section:
    results = [frames.analyse_frame(frame) for frame in study.frames]
    worst = max(results, key=lambda result: (result.annual_frequency or 0, result.widened_failure))
    note = "The chance that a storey loses its sideways stiffness (a mechanism), against the strength of the shaking."
    return Section(
        "Seismic frames",
        "frames",
        f"“{worst.frame.name}”: {worst.sentence}",
        panels=(Chart("Fragility", fragility_figure(worst), note),),
        lines=(frames.SCREENING,),
        warnings=tuple(warning for result in results for warning in result.warnings),
        tables=(
            Table("Frames", frames.designs_table(*results)),
            *(Table(f"Storeys of {r.frame.name}", frames.storey_results_table(r)) for r in results),
        ),
    )


def _chains(study: Study, _progress: Progress) -> Section:
    results = [markov.analyse_chain(chain) for chain in study.chains]
    worst = max(results, key=lambda result: result.ever_failed)
    return Section(
        "Markov chains",
        "frames",
        f"“{worst.chain.name}”: {worst.sentence}",
        panels=(Chart("Its state against time", history_figure(worst.history)),),
        warnings=tuple(warning for result in results for warning in result.warnings),
        tables=tuple(Table(f"States of {result.chain.name}", markov.states_table(result)) for result in results),
    )


def _wear(study: Study, _progress: Progress) -> Section:
    result = wear.analyse_wear(study.wear)
    tables = [Table("Wear bands", wear.bands_table(result)), Table("Buildings by urgency", wear.urgency_table(result))]
    chart = Chart("Buildings in each band of wear", bands_figure(result))
    if forecast := result.forecast:
        chart = Chart("The share of buildings in each band of wear, against age", forecast_figure(forecast))
        tables.append(Table("Major repairs to come", wear.repairs_table(forecast, study.wear.survey_year)))
        tables.append(Table("Wear forecast", wear.forecast_table(forecast), curve=True))
    entropy = result.scale_entropy if result.survey_entropy is None else result.survey_entropy
    return Section(
        "Wear",
        "wear",
        result.sentence,
        panels=(chart,),
        lines=(
            f"Entropy, the doubt about a building's condition, is {number(entropy, 2)} bits; 0 would be certainty.",
            *([wear.SURVIVORS] if forecast else []),
        ),
        warnings=result.warnings,
        tables=tuple(tables),
    )


def _dependence(study: Study, _progress: Progress) -> Section:
    result = dependence.analyse_dependence(study.dependence)
    note = "λ under 1 means that failures avoid each other. A common cause does the opposite."
    return Section(
        "Dependence",
        "dependence",
        result.sentence,
        panels=(Chart("The reliability of the network's shape", curves_figure(result), note),),
        warnings=result.warnings,
        tables=(Table("Integral reliability", dependence.curves_table(result), curve=True),),
    )
