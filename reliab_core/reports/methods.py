"""The methods, assumptions and limits that a report states, for the parts that it has."""

from collections.abc import Collection

from reliab_core import frames, wear
from reliab_core.bibliography import Key, cited
from reliab_core.reports.briefing import ACCEPTABLE, DRIVES, SPEND, SURE
from reliab_core.reports.equipment import EQUIPMENT
from reliab_core.reports.exhibits import MATRIX, REACH
from reliab_core.study import Study

TERMS = (
    ("Individual risk", "The chance a year of dying for someone always outdoors at one spot, as on the map."),
    ("Societal risk", "How often (F) an accident kills N or more people at once. The F-N curve shows it."),
    ("Expected deaths", "The deaths a year on average over a very long time; also the potential loss of life (PLL)."),
    ("ALARP", "As low as reasonably practicable: reduce the risk until the cost is out of all proportion."),
    ("Powers of ten", "10⁻⁶ a year is once in a million years, and 3 × 10⁻⁴ is three times in ten thousand years."),
    ("Digits", "Results in tables have two digits, and are less certain than that. The Excel report has more."),
)
_BY_TOPIC = {
    "Failure rates": "Rates are constant in time unless a Weibull law is given or fitted, and a year is 8,760 hours. "
    "Counts have exact 90% limits. A component with a test interval is a "
    "standby whose failure stays hidden until the next test. One with only a repair time is taken to be noticed at "
    "once.",
    "Systems": "Each system is one Boolean function, evaluated exactly on a decision diagram. Components fail and are "
    "repaired independently, but for the common-cause groups that are declared. Proof tests are instant, and "
    "perfect and "
    "simultaneous unless stated otherwise, and the system's own curve is averaged over time.",
    "Event trees": "An end's frequency is that of the initiator times the probability of its sequence. Barriers that "
    "share a component, with each other or with the initiator, are evaluated together.",
    ACCEPTABLE: "This is a quantitative risk assessment (QRA). The location-specific individual risk (LSIR) "
    "at a point is the sum of frequency × lethality over scenarios and weather, for a person who is "
    "outdoors all year. The wind is uniform within each sector, and the ground is flat and open. Shelter counts for "
    "the number of deaths but not for the map. An outcome with N < 1 expected deaths counts at N = 1, with its "
    "frequency × N. Every occupied spot is judged by the individual limit. One earthquake is one accident, in which "
    "frames fail independently, releases share one weather and nobody dies twice. Other accidents do not set each "
    "other off. This is a screening study.",
    DRIVES: "A driver's share is the fall in the expected deaths when that one thing is made perfect and the study is "
    "worked out again.",
    SPEND: "Each set of measures is evaluated as a whole, with each cost spread over its measure's life and nothing "
    "discounted. The recommended set meets the limits if any set does, and of those has the largest worth: "
    "disproportion factor × value of a life × lives saved + damage avoided − cost. It holds at most one of any "
    "alternatives. Up to 12 measures every set is tried. Where over three measures move people, sets are ranked by "
    "adding up their moves, and the best are then worked out in full.",
    SURE: "A rate with an error factor is lognormal with the stated rate as its mean. One from counts is drawn between "
    "its Poisson limits. Components vary independently, but tags of one class together; one draw of each serves "
    "wherever it appears, and the seed is "
    "among the inputs.",
    EQUIPMENT: "Each item has the loss-of-containment cases of its type, with generic frequencies unless a link or an "
    "override gives another. Discharge, flashing, pools and ignition then give its scenarios, as its working shows.",
    MATRIX: "An accident's toll is its mean number of deaths over all weather, counted by itself, so frequency × toll "
    "is its part of the expected deaths, but for those whom two releases of one earthquake would both kill. A figure "
    "on an edge is in the band above it.",
    REACH: "A distance is the farthest at which a level is reached along the accident's axis, from the source, or on a "
    "route from wherever the accident happens.",
    "Accident records": "F(N) is the number of accidents with N or more deaths over the years observed, with exact "
    "Poisson limits, or the sum of the given frequencies. A short record says little about rare, large accidents.",
    "Seismic frames": "Hinges form as a Markov chain whose rates come from a linearised shear building under random "
    "shaking. The fragility curve is widened by the stated dispersion, and integrated over the hazard. "
    f"{frames.SCREENING}",
    "Markov chains": "States change at constant rates, starting from the first state listed.",
    "Wear": "Entropy is −Σ p·log₂ p over the bands of wear. The forecast fits a lognormal age at which each band's "
    f"edge is passed. {wear.SURVIVORS}",
    "Dependence": "The indicators rate a network's shape alone, with no element data. The published rule is for two "
    "elements; applying it at every join is Reliab's extension.",
}


_SOURCES: dict[str, tuple[Key, ...]] = {
    "Failure rates": ("NUREG-0492", "Meeker and Escobar"),
    "Systems": ("NUREG-0492", "IEC 61508-6", "Open-PSA"),
    ACCEPTABLE: ("Purple Book", "HSE"),
    SPEND: ("HSE",),
    EQUIPMENT: ("Purple Book",),
    "Accident records": ("Garwood",),
    "Seismic frames": ("Abakarov and Gasanov", "Tajimi", "Rice"),
    "Wear": ("Shannon",),
    "Dependence": ("Pavlov",),
}


def methods(study: Study, topics: Collection[str]) -> tuple[tuple[str, str], ...]:
    """A paragraph for each topic and each kind of scenario that is used, then the sources that they cite."""
    kinds = {scenario.kind: scenario.model for scenario in study.site.scenarios}.values()
    titles = {
        ACCEPTABLE: "Risk to people",
        DRIVES: "Drivers",
        SPEND: "Measures",
        SURE: "Uncertainty",
        REACH: "Effect distances",
    }
    parts = [
        (titles.get(topic, topic), text, _SOURCES.get(topic, ()))
        for topic, text in _BY_TOPIC.items()
        if topic in topics
    ]
    parts += [(f"Scenario: {kind.title}", kind.validity, kind.sources) for kind in kinds]
    paragraphs = ((title, " ".join([text, *(f"[{key}]" for key in keys)])) for title, text, keys in parts)
    return (*paragraphs, *cited(key for *_, keys in parts for key in keys))
