"""The wording around a unit in a header: its powers of ten, its direction, and anything that leaves it in doubt.

Every function takes text that `fold` has made plain.
"""

import re
from collections.abc import Callable

_POWERS = {"thousands?|тыс\\w*": 3, "millions?|mln|mio|млн|миллион\\w*": 6, "billions?|bn|млрд": 9}
# Words that may stand beside a unit without changing it.
_HARMLESS = re.compile(
    r"per|in|of|an?|the|x|х|e|f|no|number|failures?|fails?|faults?|events?|occurrences?|occ|outages?|trips?|tests?"
    r"|repairs?|units?|items?|components?|calendar|operating|operational|operation|op|running|service|circuit|line"
    r"|mean|avg|average|total|rate|time|mttr|mtbf|mttf|percent|pct|hh|mm|ss|fits?|fpmh|column|λ"
    r"|в|на|за|отк\w*|работы|ед|шт|pro|je|par|por|all|en|em|ausfälle|pannes|fallos|fallas|falhas|guasti"
)
_MULTIPLIERS = re.compile(r"[kmμ]|mill?|mm|kilo|mega|micro|ppm|ppb|pcm|cpm|hundreds?|tens?|dozens?|lakhs?|сот\w*")
_PER = re.compile(r"/|\b(?:per|pro|par|por|p\.a|annual\w*|yearly|hourly|daily|на|за)\b|[^\W\d]\^? ?-1(?!\d)")


def powers_of_ten(text: str) -> tuple[set[int], str]:
    """The sizes of the powers of ten in folded text, whatever their signs, and the text without them.

    Both `λ·10⁶` and `λ, 10⁻⁶` mean that the figures are millionths: a power only ever makes them handy.

    >>> powers_of_ten("λ·10^6, 1/ч")[0], powers_of_ten("per 1,000 km")[0]
    ({6}, {3})
    """
    found: set[int] = set()

    def take(size: int) -> str:
        found.add(size)
        return " "

    text = re.sub(
        r"10 ?(?:\^|\*\*) ?[({]?[+-]?(\d\d?)[)}]?|10-(\d\d?)|(?<![^\W\dx])(?:10?|1\.0)?e[+-]?(\d\d?)",
        lambda m: take(int(m[1] or m[2] or m[3])),
        text,
    )
    text = re.sub(r"(?<![\d.,])1(?:[ ,.]?0){2,}(?!\d)", lambda m: take(m[0].count("0")), text)
    for pattern, size in _POWERS.items():
        text, count = re.subn(rf"\b(?:{pattern})\b", " ", text)
        found |= {size} if count else set()
    return found - {0}, text


def has_stray_figures(text: str) -> bool:
    """Whether figures remain in a unit once `1/` and `⁻¹` are cut, as in `106 h`, which lost its raised 6."""
    return bool(
        re.search(r"\d", re.sub(r"(?<!\d)1 ?/|\^? ?-1(?!\d)|\(column \d+\)|\b1 (?=[^\W\d])|[tт][01]\b", "", text))
    )


def unit_part(text: str, names_a_unit: Callable[[str], object]) -> tuple[str, bool]:
    """The bracket, or the stretch between commas, that holds the unit, and whether that is apart from the name."""
    name, *others = re.split(r"[()\[\]{}]|,(?!\d{3})", re.sub(r"\^[({](.*?)[)}]", r"^\1", text))
    held = [part for part in others if names_a_unit(f"({part})")]
    return (" ".join(held), True) if held else (name, False)


def has_unknown_words(part: str, *, apart: bool) -> bool:
    """Whether what is left beside a unit, once that is cut out, could change its size.

    >>> has_unknown_words("per mill. ", apart=True), has_unknown_words("pump failure rate per ", apart=False)
    (True, False)
    """
    found = re.findall(r"[^\W\d_]+", powers_of_ten(part)[1])
    if not apart:
        if any(_MULTIPLIERS.fullmatch(word) for word in found[1:]):
            return True
        found = found[found.index("per") :] if "per" in found else []
    return not all(_HARMLESS.fullmatch(word) for word in found)


def says_per(text: str) -> bool:
    """Whether a unit is per something, as `1/h`, `per year` and `h⁻¹` are."""
    return bool(_PER.search(text))


def is_inverse(part: str, spellings: str) -> bool:
    """Whether the unit with these spellings is the divisor: so in `tests per year`, but not in `hours per failure`."""
    unit = rf"(?:{spellings})(?![^\W\d])"
    return bool(re.search(rf"(?:/|\b(?:per|pro|par|por)\b) ?{unit}|(?<![^\W\d]){unit}\^? ?-1(?!\d)", part))


def has_negative_power(text: str) -> bool:
    """Whether a power of ten is written with a minus."""
    return bool(re.search(r"10 ?(?:\^|\*\*)? ?[({]?-\d|e-\d", text))


def without_subscript(text: str) -> str:
    """Drop the D (dangerous) or S (safe) before a bracketed unit, as in `λ_D (1/h)`: it is no day or second."""
    return re.sub(r"(?<=\w) [ds] ?(?=[(\[])", " ", text)
