"""How the results moved between two studies: the verdict, the figures, the map and the F-N curve."""

import math
from collections.abc import Callable, Iterator

import pandas as pd

from reliab_core.figures.notation import one_notation
from reliab_core.figures.site.fn import fn_figure
from reliab_core.records import Progress, no_progress
from reliab_core.reports.content import Chart, Section, Table
from reliab_core.reports.findings import FN_TERM, REGION_TONES, lowered
from reliab_core.reports.maps import changed_map_chart, whole_map, zone_words
from reliab_core.site import REGION_WORDS
from reliab_core.study import Assessment, Study, assess, study_warnings
from reliab_core.study.chain.frequencies import accidents
from reliab_core.study.chain.verdict import has_people
from reliab_core.wording import number, rough_percent

Names = tuple[str, str]
"""What the two cases are called within a sentence, such as “today” and “with the measures”."""
WITH_MEASURES = "today", "with the measures"
_PLACES = 5


def compared(before: Study, after: Study, names: Names, progress: Progress = no_progress) -> Section:
    """The whole comparison. A broken link in either study raises `InputError`."""
    if not (accidents(before) or accidents(after)):
        return Section("Comparison", "compare", "Neither study has an accident, so only their inputs can be compared.")
    table = change_table(before, after, names, progress)
    return Section(
        "Comparison",
        "compare",
        change_finding(before, after, names),
        REGION_TONES[assess(after).region],
        panels=(table, *change_charts(before, after, names, progress)),
        warnings=tuple(_warnings(before, after, names)),
    )


def change_finding(before: Study, after: Study, names: Names) -> str:
    """How the verdict and the expected deaths moved."""
    old, new = assess(before), assess(after)
    was, now = (f"“{lowered(REGION_WORDS[result.region])}”" for result in (old, new))
    text = (
        f"The verdict is {now} in both cases" if was == now else f"The verdict is {was} {names[0]} and {now} {names[1]}"
    )
    if not (has_people(before) and has_people(after)):
        return f"{text}."
    if math.isclose(old.pll, new.pll, rel_tol=1e-9):
        return f"{text}. Expected deaths are the same."
    if not old.pll:
        return f"{text}. Expected deaths are {number(new.pll, 2)} a year {names[1]}, and none {names[0]}."
    ratio = new.pll / old.pll
    if ratio >= 1.95:
        return f"{text}. Expected deaths are {number(ratio, 2)} times as many {names[1]}."
    return f"{text}. Expected deaths are {rough_percent(abs(ratio - 1))} {'fewer' if ratio < 1 else 'more'} {names[1]}."


def change_table(before: Study, after: Study, names: Names, progress: Progress = no_progress) -> Table:
    """The main results side by side. A dash stands for what a study does not have."""
    cases = [(study, assess(study, progress)) for study in (before, after)]

    def of_people(figure: Callable[[Assessment], float]) -> list[float]:
        return [figure(result) if has_people(study) else math.nan for study, result in cases]

    places = [{place.name: place.risk for place in result.places} for _, result in cases]
    worst = sorted(places[0] | places[1], key=lambda name: -max(risks.get(name, 0) for risks in places))[:_PLACES]
    yearly = {
        "Expected deaths (PLL, a year)": of_people(lambda result: result.pll),
        "Accidents with 1 or more deaths (a year)": of_people(lambda result: float(result.curve.at(1))),
        "Accidents with 10 or more deaths (a year)": of_people(lambda result: float(result.curve.at(10))),
        **{f"Risk at “{name}” (a year)": [risks.get(name, math.nan) for risks in places] for name in worst},
    }
    write = one_notation(value for values in yearly.values() for value in values)
    tolls = of_people(lambda result: result.curve.worst)
    rows = {
        "Verdict": [REGION_WORDS[result.region] for _, result in cases],
        **{title: list(map(write, values)) for title, values in yearly.items()},
        "Worst case (deaths)": list(map(one_notation(tolls), tolls)),
        "Mapped zone above 10⁻⁶ a year": [
            zone_words(whole_map(study, progress)) if study.site.scenarios else "—" for study, _ in cases
        ],
    }
    kept = [(title, *texts) for title, texts in rows.items() if texts != ["—", "—"]]
    note = f"Of the named places, the {_PLACES} most at risk." if len(places[0] | places[1]) > _PLACES else ""
    return Table("Side by side", pd.DataFrame(kept, columns=["Result", *map(heading, names)]), note)


def change_charts(before: Study, after: Study, names: Names, progress: Progress = no_progress) -> list[Chart]:
    """Both maps in one, and both F-N curves, as far as both studies have them."""
    charts = []
    if before.site.scenarios and after.site.scenarios:
        charts.append(changed_map_chart(before, after, names, progress))
    if has_people(before) and has_people(after):
        old, new = (assess(study, progress).curve for study in (before, after))
        figure = fn_figure({heading(names[1]): new}, after.criteria, before=old)
        figure.update_traces(name=heading(names[0]), selector={"name": "Before"})
        charts.append(Chart("The F-N curve, before and after", figure, FN_TERM))
    return charts


def heading(name: str) -> str:
    """A case's name over a column or in a legend."""
    return name.removeprefix("in ").capitalize()


def _warnings(before: Study, after: Study, names: Names) -> Iterator[str]:
    if before.criteria != after.criteria:
        yield f"The criteria differ, and each verdict is by its own. The chart has the lines that hold {names[1]}."
    if before.site.origin and after.site.origin and before.site.origin != after.site.origin:
        yield "The two sites have different origins, so a point of the map is not the same place in both."
    old, new = study_warnings(before), study_warnings(after)
    yield from (text for text in new if text in old)
    for name, own, others in zip(names, (old, new), (new, old), strict=True):
        yield from (f"{name.capitalize()}: {text}" for text in own if text not in others)
