"""What lies behind the briefing's answers: the change that measures make, the matrix, bow-ties and distances."""

import math
from functools import partial

import pandas as pd

from reliab_core.errors import ReliabError
from reliab_core.event_trees import TreeResult, analyse_tree
from reliab_core.figures.matrix import matrix_figure
from reliab_core.figures.systems.bow_tie import BOW_TIE_TERM, bow_tie_figure
from reliab_core.records import Progress, no_progress
from reliab_core.reports.briefing import Maker
from reliab_core.reports.comparing import WITH_MEASURES, change_charts, change_finding, change_table
from reliab_core.reports.content import Chart, Section, Table
from reliab_core.reports.equipment import EQUIPMENT, equipment
from reliab_core.reports.findings import REGION_TONES
from reliab_core.reports.maps import whole_map
from reliab_core.site import zones_table
from reliab_core.site.effects import effects_table
from reliab_core.site.integration.hazards import layout_of
from reliab_core.study import Study, assess, switched_on, with_measures
from reliab_core.study.chain.links import resolve
from reliab_core.study.chain.verdict import has_people
from reliab_core.study.comparison import differences, differences_table
from reliab_core.study.matrix import Entry, matrix_table, risk_matrix
from reliab_core.wording import counted, number, per_year

CHANGE, MATRIX, BOW_TIES, REACH = "Before and after the measures", "Risk matrix", "Bow-ties", "How far accidents reach"
MATRIX_TERM = (
    "A stronger shade means more expected deaths. The shades are no verdict, since the limits apply to all accidents "
    "together, and an accident in the worst weather can kill far more than its average."
)
_MOST_BOW_TIES, _MOST_DISTANCES, _FARTHEST = 12, 120, 8
_MODELS_REACH = 10_000
_LETHAL = "1% lethality"


def exhibits(study: Study, progress: Progress = no_progress) -> dict[str, Maker]:
    """The exhibits that this study has the data for."""
    whole = not resolve(study).blocking
    parts: dict[str, tuple[Maker, object]] = {
        CHANGE: (change, whole and (has_people(study) or study.site.scenarios) and improved(study, progress)),
        EQUIPMENT: (equipment, whole and study.equipment),
        MATRIX: (matrix, whole and has_people(study)),
        BOW_TIES: (_bow_ties, study.event_trees and not resolve(study).broken),
        REACH: (_reach, whole and study.site.scenarios),
    }
    return {topic: maker for topic, (maker, present) in parts.items() if present}


def improved(study: Study, progress: Progress = no_progress) -> Study | None:
    """The study with the measures that are switched on; None if none are, or they cannot be carried out."""
    try:
        measures = switched_on(study, progress).measures if study.measures else ()
    except ReliabError:
        return None  # The section on spending gives the reason.
    return with_measures(study, measures) if measures else None


def change(study: Study, progress: Progress = no_progress) -> Section:
    """The results today and with the measures that are switched on."""
    after = improved(study, progress) or study
    inputs = differences_table(differences(study, after), ("Today", "With the measures"))
    table = change_table(study, after, WITH_MEASURES, progress)
    return Section(
        CHANGE,
        "compare",
        change_finding(study, after, WITH_MEASURES),
        REGION_TONES[assess(after).region],
        panels=(table, *change_charts(study, after, WITH_MEASURES, progress)),
        tables=(Table("Inputs that the measures change", inputs),),
    )


def matrix(study: Study, progress: Progress = no_progress) -> Section:
    """The risk matrix, before and after the measures that are switched on."""
    after = improved(study, progress)
    entries = risk_matrix(study.bands, assess(study, progress), assess(after, progress) if after else None)
    if not entries:
        return Section(MATRIX, "drivers", "Every accident has a frequency of 0, so the matrix is empty.")
    figure = matrix_figure(study.bands, entries, compared=bool(after))
    return Section(
        MATRIX,
        "drivers",
        _matrix_finding(entries, compared=bool(after)),
        panels=(Chart("Accidents by frequency and toll", figure, MATRIX_TERM, "drawing"),),
        tables=(Table("Risk matrix", matrix_table(entries, compared=bool(after))),),
    )


def _matrix_finding(entries: list[Entry], *, compared: bool) -> str:
    first = entries[0].before
    if first and first.deaths:
        text = (
            f"No accident brings more expected deaths than “{entries[0].name}”: its frequency is "
            f"{per_year(first.frequency)}, "
            f"and it kills {number(first.deaths, 2)} on average."
        )
    else:
        text = "No accident is expected to kill anyone today."
    if not compared:
        return text
    lower, higher = sum(entry.falls for entry in entries), sum(entry.rises for entry in entries)
    text += f" The measures move {lower or 'none'} of {counted(len(entries), 'accident')} to a lower cell"
    return text + (f", and {higher:,} to a higher band." if higher else ".")


def _bow_ties(study: Study, _progress: Progress) -> Section:
    results = [analyse_tree(tree, study.systems, study.parts) for tree in study.event_trees]
    results.sort(key=lambda result: (result.expected_damage, result.accident_frequency), reverse=True)
    charts = tuple(
        Chart(
            result.tree.name,
            bow_tie_figure(result, study.systems, study.parts),
            "" if index else BOW_TIE_TERM,
            "drawing",
            partial(_tree_finding, result),
        )
        for index, result in enumerate(results[:_MOST_BOW_TIES])
    )
    finding = f"The study follows {counted(len(results), 'initiating event')} from causes through barriers to outcomes."
    cut = f"The first {_MOST_BOW_TIES} by expected damage, and then by the frequency of accidents, are drawn."
    return Section(BOW_TIES, "event_trees", finding, panels=charts, lines=(cut,) if results[_MOST_BOW_TIES:] else ())


def _tree_finding(result: TreeResult) -> str:
    if not (ends := [end for end in result.tree.ends if end.scenario]):
        return result.sentence
    return (
        f"“{result.tree.initiator.name}” has a frequency of {per_year(result.initiating_frequency)}, and the outcomes "
        f"that feed a scenario have {per_year(math.fsum(result.frequencies[end.name] for end in ends))}."
    )


def _reach(study: Study, progress: Progress) -> Section:
    site, names, note = study.site, None, ""
    if len(site.scenarios) > _MOST_DISTANCES:
        hazards = layout_of(site, progress).by_name
        names = sorted(hazards, key=lambda name: -hazards[name].distance_to(0.01))[:_MOST_DISTANCES]
        note = (
            f"Of {len(hazards):,} scenarios, these are the {_MOST_DISTANCES} whose 1% lethality reaches farthest in "
            "the site's weather."
        )
    table = effects_table(site, names, progress)
    far = table.select_dtypes("number").to_numpy().max(initial=0) > _MODELS_REACH
    doubt = f" Beyond {_MODELS_REACH:,} m a distance only means “very far”." if far else ""
    full = Table(
        "Effect distances",
        table,
        f"{note} A distance of 0 means that the level is never reached.{doubt}".strip(),
        most=1000,
    )
    tables = full, Table("Risk zones", zones_table(whole_map(study, progress)))
    lethal = table[table["Effect"] == _LETHAL].drop(columns="Effect").set_index("Scenario")
    lethal = lethal.loc[lethal.max(axis=1).sort_values(ascending=False, kind="stable").index]
    if not lethal.to_numpy().any():
        finding = "In the two usual weathers, no listed scenario gives a 1% chance of death outdoors."
        return Section(REACH, "risk_map", finding, tables=tables)
    finding = (
        f"In the two usual weathers, a 1% chance of death outdoors reaches {number(lethal.iloc[0].max(), 2)} m from "
        f"“{lethal.index[0]}”, and no farther from any {'listed ' if names else ''}scenario."
    )
    about = "Class D is a usual day, and class F a still night. Other weather can carry farther."
    cut = f" These are the {_FARTHEST} farthest." if len(lethal) > _FARTHEST else ""
    panel = Table("Distance to 1% lethality", pd.DataFrame(lethal.head(_FARTHEST)).reset_index(), about + cut)
    return Section(REACH, "risk_map", finding, panels=(panel,), lines=(note,) if note else (), tables=tables)
