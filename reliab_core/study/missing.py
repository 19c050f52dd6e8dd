"""What a study still lacks for a verdict, in the order in which it is best supplied."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from reliab_core.site.starters import EVEN_WEATHER
from reliab_core.study.chain.links import resolve
from reliab_core.study.chain.verdict import is_peopled
from reliab_core.study.model import Study
from reliab_core.systems import Expression, System
from reliab_core.systems.expression import spelled
from reliab_core.wording import counted, quoted

_MOST_IN_SERIES = 2_000


class Gap(NamedTuple):
    """What is missing, the next step and its page, and a default with the words that offer it, where one exists."""

    text: str
    step: str
    page: str
    offer: str = ""
    default: Callable[[Study], Study] | None = None


def _all_needed(study: Study) -> Study:
    text = " & ".join(spelled(component.name) for component in study.components)
    return study.replace(systems=[System.checked(name="All are needed", model=Expression.checked(text=text))])


def gaps(study: Study) -> Iterator[Gap]:
    """Only what the study's own content calls for."""
    site = study.site
    if broken := resolve(study).blocking:
        yield Gap(
            f"{counted(len(broken), 'link')} cannot be followed. {broken[0].problem}",
            "Mend the broken links",
            "drivers",
        )
    if site.scenarios and not site.weather:
        yield Gap(
            "Weather. Until there is some, the wind is class D at 5 m/s from every side, which leaves out "
            "still nights.",
            "Add the weather",
            "overview",
            "Use an even rose with 20% still nights",
            lambda study: study.replace(site=study.site.replace(weather=EVEN_WEATHER)),
        )
    if site.scenarios and not is_peopled(study):
        yield Gap(
            "People. The map needs none, but a verdict does. Drop in a population, or draw it on the map.",
            "Add the people",
            "risk_map",
        )
    if study.components and not study.systems and not resolve(study).trees:
        unrepaired = [
            c.name
            for c in study.components
            if any(row.failure_rate and not (row.repair_time or row.test_interval or row.probability) for row in c.rows)
        ]
        if unrepaired:
            yield Gap(
                f"Repair times for {quoted(unrepaired, 3)}. Without them there is no downtime or availability.",
                "Add the repair times",
                "rates",
            )
        default = _all_needed if len(study.components) <= _MOST_IN_SERIES and not unrepaired else None
        yield Gap(
            "A system, which says which components back each other up.",
            "Build a system",
            "systems",
            "Take all as needed",
            default,
        )
    if not site.scenarios and (study.components or site.weather or is_peopled(study) or site.places):
        yield Gap("Equipment or scenarios, for a risk map and the lives at risk.", "Add the equipment", "equipment")
    if study.wear.survey and study.wear.survey.year_built and not study.wear.survey_year:
        yield Gap("The year of the wear survey, for a forecast.", "Give the survey's year", "wear")
    if any(frame.hazard is None for frame in study.frames):
        yield Gap("A hazard curve, for how often a frame fails.", "Add a hazard curve", "frames")
    if site.scenarios and is_peopled(study) and not study.measures:
        yield Gap("Measures with their costs, to see what is worth spending on.", "Add measures", "measures")
