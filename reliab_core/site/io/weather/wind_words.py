"""Directions, speeds and stability classes as people write them in cells and headers."""

import math
import re

from reliab_core.site.constants import CLASSES, Stability
from reliab_core.tables import Table, fold, read_number

ANY_DIRECTION = -1.0
COMPASS = ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")

_POINTS = {
    "n": "north|север(?:о|ный)?|с",
    "s": "south|юж?г?(?:о|ный)?",
    "e": "east|восто(?:к|чный)|в",
    "w": "west|запад(?:ный)?|з",
}
_CALM = re.compile(r"calms?|c|штиль|штили")
_ANY = re.compile(r"all|any|uniform|var|vrb|variable|все|любое|переменн\w*")
_FIGURE = r"\d+(?:[.,]\d+)?"
_CLASS_WORDS = {
    "very unstable": "a",
    "unstable": "b",
    "slightly unstable": "c",
    "neutral": "d",
    "slightly stable": "e",
    "stable": "f",
    "very stable": "f",
    "конвекция": "b",
    "изотермия": "d",
    "инверсия": "f",
    **dict(zip("1234567", "abcdefg", strict=True)),
}


def is_calm(text: str) -> bool:
    """Whether a cell or header stands for no wind."""
    return bool(_CALM.fullmatch(re.sub(r"[\s,(]+%\)?$", "", text.lower())))


def direction(text: str) -> float | None:
    """Degrees from north, `ANY_DIRECTION` for a calm or variable wind, or None.

    >>> [direction(text) for text in ("SSW", "south-west", "СЗ", "270°", "345-15")]
    [202.5, 225.0, 315.0, 270.0, 0.0]
    """
    text = re.sub(r"°|\bdeg\w*|град\w*|[\s,(]+%\)?$", "", text.lower()).strip()
    if is_calm(text) or _ANY.fullmatch(text):
        return ANY_DIRECTION
    if span := re.fullmatch(rf"({_FIGURE}) ?(?:[-–—]|to) ?({_FIGURE})", text):
        low, high = (float(figure.replace(",", ".")) for figure in span.groups())
        return (low + (high - low) % 360 / 2) % 360
    if (degrees := read_number(text)) is not None:
        return degrees % 360 if 0 <= degrees <= 360 else None
    letters = "|".join(f"(?P<{letter}>{spellings})" for letter, spellings in _POINTS.items())
    name = re.sub(r"[\s.-]|erly", "", re.sub(letters, lambda found: found.lastgroup or "", text)).upper()
    return 22.5 * COMPASS.index(name) if name in COMPASS else None


def speed(text: str) -> float | None:
    """A speed, or the middle of a class of speeds; an open top class counts at its lower bound.

    >>> [speed(text) for text in ("2–4 m/s", "<1", "10+", "1,5", "calm")]
    [3.0, 0.5, 10.0, 1.5, 0.0]
    """
    if is_calm(text):
        return 0.0
    if (plain := read_number(text)) is not None:
        return plain if plain >= 0 else None
    text = re.sub(r"(?<=[sсh])\^?(?:-1|⁻¹)", "", text.lower())
    figures = [float(figure.replace(",", ".")) for figure in re.findall(_FIGURE, text)]
    rest = re.sub(rf"{_FIGURE}|wind|speed|ws|over|under|above|below|to|более|менее|свыше|до|от", "", text)
    if not 1 <= len(figures) <= 2 or not re.fullmatch(r"[\W_uv]*(?:m/?s|м/с|km/?h|км/ч|mph|knots?|kts?)?\W*", rest):
        return None
    return math.fsum(figures) / (2 if re.match("[<≤]|under|below|менее|до", text) else len(figures))


def stability_classes(text: str) -> tuple[tuple[Stability, ...], float | None]:
    """The classes that a label names, and its speed if it has one. Class G counts as F.

    >>> stability_classes("F1.5"), stability_classes("C-D"), stability_classes("neutral")
    ((('F',), 1.5), (('C', 'D'), None), (('D',), None))
    """
    text = re.sub(r"^(?:class|stability|класс) ", "", text.lower().strip())
    text = _CLASS_WORDS.get(text, text)
    found = re.fullmatch(r"([a-gавсде](?:[-/]?[a-g])?)(?![^\W\d_])[\s,/_:-]*(.*)", text)
    found = found or re.fullmatch(r"(?=([^/ ]+)[/ ]?([a-g])$).*", text)
    if not found:
        return (), None
    letters, rest = found.groups() if text[0].isalpha() else found.groups()[::-1]
    letters = re.sub("[-/]", "", letters).translate(str.maketrans("авсдеg", "abcdef"))
    named_speed = speed(rest) if rest else None
    if rest and named_speed is None:
        return (), None
    return tuple(name for name in CLASSES if name.lower() in letters), named_speed


def directions_in(table: Table) -> list[float | None]:
    """The column of directions, as degrees from which the wind comes. Asks where they are all small numbers."""
    texts = table.text("direction")
    known = {text: direction(text) for text in set(texts)}
    if not table.has("direction"):
        return [None] * len(texts)
    header = table.header("direction")
    figures = {text: value for text in known if (value := read_number(text)) is not None and 0 <= value <= 360}
    values = sorted(set(figures.values()))
    numbered = bool(values) and values[0] <= 1 and values == [values[0] + k for k in range(len(values))]
    in_radians = re.search(r"\b(?:rad|radians?|рад)\b", fold(header))
    if in_radians or (len(values) >= 4 and values[-1] <= (72 if numbered else 36)):
        sizes = {
            "degrees": 1,
            "sector-numbers": 360 / max(len(values), 1),
            "tens-of-degrees": 10,
            "radians": 180 / math.pi,
        }
        prompt = f"What are the figures in “{header}”? Sector numbers run clockwise, and the first is centred on north."
        choices = [name for name in sizes if numbered or name != "sector-numbers"]
        unit = table.ask("direction-unit", prompt, choices, "radians" if in_radians else None)
        first = values[0] if unit == "sector-numbers" else 0
        known |= {text: round((value - first) * sizes[unit], 6) % 360 for text, value in figures.items()}
    if re.search(r"\b(?:to|towards?|downwind|куда)\b", fold(header)):
        table.note(f"“{header}” is where the wind goes, so it was turned round to where it comes from.")
        known |= {text: (value + 180) % 360 for text, value in known.items() if value is not None and value >= 0}
    return [known[text] for text in texts]
