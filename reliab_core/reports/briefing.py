"""The briefing: is it acceptable, what drives it, what should we spend, and how sure are we."""

from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from reliab_core.cache import remembered
from reliab_core.errors import ReliabError
from reliab_core.figures.drivers import drivers_figure
from reliab_core.figures.notation import one_notation
from reliab_core.figures.site.fn import fn_figure
from reliab_core.records import Progress, no_progress
from reliab_core.reports import findings
from reliab_core.reports.content import Chart, Panel, Section, Table
from reliab_core.reports.equipment import grouped_drivers
from reliab_core.reports.maps import map_chart, whole_map
from reliab_core.site import REGION_WORDS, map_warnings
from reliab_core.site.societal.history import curve_table
from reliab_core.study import (
    Study,
    accident_table,
    appraisal_table,
    assess,
    choose,
    driver_table,
    place_table,
    rank_drivers,
    sample_uncertainty,
    study_warnings,
    switched_on,
    with_measures,
)
from reliab_core.study.chain.frequencies import accidents
from reliab_core.study.chain.links import resolve
from reliab_core.study.chain.verdict import has_people
from reliab_core.wording import counted, money, number, quoted, rough_percent

Maker = Callable[[Study, Progress], Section]
ACCEPTABLE, DRIVES, SPEND, SURE = "Is it acceptable?", "What drives it?", "What should we spend?", "How sure are we?"


def questions(study: Study) -> dict[str, Maker]:
    """The questions that this study can answer, each with what answers it."""
    if resolve(study).blocking:
        return {ACCEPTABLE: verdict}
    asked: dict[str, tuple[Maker, bool]] = {
        ACCEPTABLE: (verdict, bool(accidents(study))),
        DRIVES: (driving, has_people(study)),
        SPEND: (spending, bool(accidents(study) and study.measures)),
        SURE: (sureness, has_people(study)),
    }
    return {topic: maker for topic, (maker, applies) in asked.items() if applies}


def answered(topic: str, maker: Maker, study: Study, progress: Progress = no_progress) -> Section:
    """A section, or in its place the reason why there is none."""
    try:
        return maker(study, progress)
    except ReliabError as error:
        finding = "No answer can be given until the study is mended."
        return Section(topic, "drivers", finding, "bad", warnings=tuple(str(error).splitlines()))


def verdict(study: Study, progress: Progress = no_progress) -> Section:
    """The verdict, with the map and the F-N curve."""
    section = _verdict(progress, study.plant)
    return replace(section, warnings=tuple(dict.fromkeys((*section.warnings, *study_warnings(study)))))


@remembered(8)
def _verdict(progress: Progress, study: Study) -> Section:
    result = assess(study, progress)
    warnings = tuple(findings.unjudged_lines(result))
    figures, tables = [], [Table("Accidents", accident_table(result))]
    tables += [Table("Individual risk", place_table(result))] if result.spots or result.places else []
    panels: list[Panel] = []
    if study.site.scenarios:
        mapped = whole_map(study, progress)
        panels.append(map_chart(study, progress))
        warnings += map_warnings(mapped)
    if has_people(study):
        figure = fn_figure({"Today": result.curve}, study.criteria)
        panels.append(Chart("How often, and how many", figure, findings.FN_TERM))
        tables.append(Table("F-N curve", curve_table(result.curve), curve=True))
        figures += [
            ("Expected deaths", f"{number(result.pll, 2)} a year", findings.PLL_TERM),
            (
                "A fatal accident",
                _period(float(result.curve.at(1))),
                "one or more deaths, of whatever cause in the study",
            ),
            (
                "Worst case",
                f"{number(result.curve.worst, 2)} deaths" if result.curve.worst >= 1 else "Under 1 death",
                "in the worst accident and weather",
            ),
        ]
    return Section(
        ACCEPTABLE,
        "risk_map" if study.site.scenarios else "fn",
        findings.verdict_finding(study, result),
        findings.REGION_TONES[result.region],
        tuple(figures),
        tuple(panels),
        tuple(findings.verdict_lines(study, result)),
        warnings,
        tuple(tables),
    )


def _period(frequency: float) -> str:
    if frequency == 0:
        return "none found"
    return f"1 in {number(1 / frequency, 2)} years" if frequency < 0.5 else f"{number(frequency, 2)} a year"


def driving(study: Study, progress: Progress = no_progress) -> Section:
    """The top drivers."""
    return _driving(progress, study.plant)


@remembered(8)
def _driving(progress: Progress, study: Study) -> Section:
    ranked = grouped_drivers(study, rank_drivers(study, None, progress))
    chart = Chart("The largest drivers", drivers_figure(ranked, most=8), findings.DRIVER_TERM)
    panels = (chart,) if ranked and ranked[0].share > 0 else ()
    table = Table("Drivers", driver_table(ranked))
    return Section(DRIVES, "drivers", findings.drivers_finding(ranked), panels=panels, tables=(table,))


def spending(study: Study, progress: Progress = no_progress) -> Section:
    """The measures that are switched on, and what they give."""
    choice, chosen, terms = choose(study, progress), switched_on(study, progress), study.appraisal
    improved = with_measures(study, chosen.measures)
    before, after = assess(study), assess(improved, progress)
    rows = [
        (
            alone.names[0],
            money(alone.cost, terms.currency),
            rough_percent(alone.lives_saved / before.pll) if before.pll else "—",
            findings.rough_money(alone.cost_per_life, terms.currency) if alone.lives_saved > 0 else "saves none",
        )
        for alone in choice.singles
        if alone.names[0] in chosen.names
    ]
    headers = ["Measure", "Cost", "Fall in expected deaths, alone", "Cost per life saved, alone"]
    panels: list[Panel] = [Table("The measures", pd.DataFrame(rows, columns=headers))] if rows else []
    lines = [
        *findings.alternatives(study, chosen, choice),
        f"A measure is worth up to the damage that it avoids, plus {number(terms.disproportion)} times "
        f"{money(terms.value_of_life, terms.currency)} for each death prevented.",
    ]
    if chosen.names != choice.recommended.names:
        lines.append(f"The recommended set is {quoted(choice.recommended.names) or 'empty'}.")
    lines += ["With over 12 measures the sets come from a search, which may miss the best."] if not choice.exact else []
    lines += [findings.ALARP_TERM] if after.region == "tolerable" else []
    write = one_notation([before.pll, after.pll])
    per_life = (
        f"{findings.rough_money(chosen.cost_per_life, terms.currency)} for each life saved"
        if chosen.lives_saved > 0
        else ""
    )
    return Section(
        SPEND,
        "measures",
        *findings.measures_finding(study, chosen, choice),
        figures=(
            ("Cost", money(chosen.cost, terms.currency), per_life),
            ("Expected deaths after", f"{write(after.pll)} a year", f"today {write(before.pll)} a year"),
            ("Verdict after", REGION_WORDS[after.region], f"today: {REGION_WORDS[before.region]}"),
        ),
        panels=tuple(panels),
        lines=tuple(lines),
        warnings=tuple(text for text in study_warnings(improved.plant) if text not in study_warnings(study)),
        tables=(
            Table("Best sets of measures", findings.sets_table(study, choice)),
            Table("Measures one by one", appraisal_table(choice.singles, terms)),
        ),
    )


def sureness(study: Study, progress: Progress = no_progress) -> Section:
    """The uncertainty of the results."""
    result, today = assess(study, progress), sample_uncertainty(study, progress)
    if today is None:
        cause = "no failure rate behind the risk has an error factor above 1, or counts"
        finding = (
            f"The uncertainty is not known: {cause if result.pll else 'no deaths are expected, so none are sampled'}."
        )
        return Section(SURE, "rates", finding, "caution", lines=("Read every figure as an order of magnitude.",))
    try:
        measures = switched_on(study, progress).measures if study.measures else ()
    except ReliabError:
        measures = ()  # The section on spending gives the reason.
    after = sample_uncertainty(with_measures(study, measures), progress) if measures else None
    cases = {name: case for name, case in (("today", today), ("with the measures", after)) if case}
    write = one_notation(value for case in cases.values() for value in (case.pll_low, case.pll_high))
    figures = tuple(
        (
            f"Expected deaths {name}",
            f"{write(case.pll_low)} to {write(case.pll_high)} a year",
            "in 9 of 10 draws",
        )
        for name, case in cases.items()
    )
    rows = [(name, case.pll_low, case.pll_high, case.chance_met, case.draws) for name, case in cases.items()]
    headers = ["Case", "PLL 5% (deaths per year)", "PLL 95% (deaths per year)", "Chance of crossing no limit", "Draws"]
    band = {"N (deaths)": today.band.deaths, "F 5% (per year)": today.band.low, "F 95% (per year)": today.band.high}
    figure = fn_figure({"Today": result.curve}, study.criteria, band=today.band)
    return Section(
        SURE,
        "rates",
        findings.sureness_finding(today, after, result.region != "not judged"),
        figures=figures,
        panels=(Chart("Today's F-N curve and its band", figure, findings.FN_TERM),),
        lines=(
            f"{today.draws:,} draws vary the rates of {counted(len(today.varied), 'component')}. Taken as exact are "
            f"{quoted(today.exact, 3) + '; ' if today.exact else ''}typed figures, earthquakes, weather and physics, "
            "so the true doubt is wider.",
        ),
        tables=(
            Table("Uncertainty", pd.DataFrame(rows, columns=headers)),
            Table("F-N band", pd.DataFrame(band), curve=True),
        ),
    )
