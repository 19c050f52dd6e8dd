"""Which header means what: the roles that a reader wants, and how well a header fits each."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from reliab_core.tables.numbers import SUPERSCRIPTS

_UNIT_WORDS = (
    r"\d+|e|x|х|per|in|of|a|в|на|pct|percent|fraction|deg(?:rees?)?|град\w*|c|k|g|fits?|fpmh|million|billion|thousand"
    r"|mln|млн|млрд|тыс|s|secs?|seconds?|mins?|minutes?|h|hrs?|hours?|d|days?|wk|weeks?|mo|months?|y|yrs?|years?|annum"
    r"|с|сек|мин\w*|ч|час\w*|сут\w*|дн\w*|день|нед\w*|мес\w*|г|год\w*|лет|mm|cm|m|km|metres?|meters?|ft|feet|mi|miles?"
    r"|мм|см|м|км|kg|t|tonnes?|кг|т|n|kn|mn|knm|knm2|m2|m3|кн|кнм|м2|ms|mps|kmh|kph|mph|knots?|kts?|w|kw|bar|pa|kpa|mpa"
    r"|failures?|demand|persons?|чел|шт|pro|par|por|std|stunden?|tage?n?|jahre?n?|heures?|jours?|ans?|horas?|d[ií]as?"
    r"|a[ñn]os?|ore|giorni|ann[io]|bar[ag]|[km]pa[ag]|psi[ag]?|abs|deg[cf]|lb"
)
LOWER = r"lower|low|min|minimum|lb|p?0?5|5th|нижн\w*"
UPPER = r"upper|high|max|maximum|ub|p?95|95th|верхн\w*"
BOUND = rf"{LOWER}|{UPPER}|sd|std|st dev|n [τt]|n tau"
UNDER = " → "
"""Joins a quantity to one of its statistics, other than its mean, in a header of two rows."""
PLAIN, LOOSE = 3, 1


@dataclass(frozen=True)
class Role:
    """A column that a reader wants.

    The patterns are regular expressions over a header's lower-case words, parted by single spaces, so that
    `repairTime` and `Repair_Time [h]` are both `repair time`. The role's own name always fits. `synonyms` must
    match the whole header, units aside; `loose` may match some of its words, counts for less and leaves a note;
    a header in which `avoid` is found never fits. With `rest`, a last column takes the row's surplus cells too.
    With `names`, the column holds names that may look like units, as `(0, 1)` does: a row that fills it is data.

    `merged` says what a cell that is merged over several rows means: it holds for `each`, is `shared` among them,
    belongs to the `first`, or must be asked about. With `any_one`, the first of several
    fitting columns will do. A role that `counts` has whole numbers as a rule. `usual` is the range, in the unit that
    its reader converts to, in which the column's median lies unless the unit that was assumed is wrong. If it is
    `firm`, a median outside it is a question even under the role's plain name.
    """

    name: str
    synonyms: str = ""
    required: bool = False
    loose: str = ""
    avoid: str = ""
    rest: bool = False
    names: bool = False
    merged: Literal["each", "shared", "first", "ask"] = "each"
    counts: bool = False
    any_one: bool = False
    usual: tuple[float, float] = (0, math.inf)
    firm: bool = False

    @property
    def words(self) -> str:
        """The name as it reads in a sentence."""
        return self.name.replace("_", " ")


def fold(header: str) -> str:
    """A header in lower case, with camelCase parted and raised digits written with a caret.

    >>> fold("failureRate·10⁶,  1/Ч")
    'failure rate·10^6, 1/ч'
    """
    text = re.sub(r"\^?([⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+)", lambda raised: "^" + raised[1].translate(SUPERSCRIPTS), header[:300])
    text = unicodedata.normalize("NFKC", text)
    text = re.sub(r"(?<=[a-zа-я]{2})(?=[A-ZА-Я])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", text)
    return " ".join(re.sub("[−–]", "-", text.lower()).replace("ё", "е").replace("_", " ").split())


@lru_cache(maxsize=4096)
def words(header: str) -> str:
    """Only the words and figures of a header."""
    return " ".join(re.findall(r"[^\W_]+|№", fold(header)))


@lru_cache(maxsize=4096)
def _without_units(header: str) -> frozenset[str]:
    """The header's words, with and without its brackets, less any number of closing words that are units."""
    found = set()
    for text in (header, re.sub(r"\(.*?\)|\[.*?\]|\{.*?\}|,.*", " ", fold(header))):
        left = words(text).split()
        found.add(" ".join(left))
        while len(left) > 1 and re.fullmatch(_UNIT_WORDS, left.pop()):
            found.add(" ".join(left))
    return frozenset(found)


@lru_cache(maxsize=512)
def _names(role: Role) -> str:
    names = "|".join(filter(None, [re.escape(role.words).replace(r"\ ", " "), role.synonyms]))
    # "failurerate" and "FAILURERATE" are the same header as "failure rate".
    return re.sub(r"(?<=[^\W\d_]) (?=[^\W\d_])", " ?", names)


@lru_cache(maxsize=20_000)
def fit(header: str, role: Role) -> int:
    """`PLAIN` where the header is one of the role's names, `LOOSE` where it only suggests it, else 0."""
    if UNDER in header:
        return 0
    group, joined, _ = header.partition("_")
    if joined and " " in group and fit(group, role):  # Two rows of headers, joined by a program.
        return 0 if re.search(rf"\b(?:{BOUND})\b", words(header[len(group) :])) else LOOSE
    whole = words(header)
    if not whole or (role.avoid and re.search(rf"\b(?:{role.avoid})\b", whole)):
        return 0
    names = re.compile(_names(role))
    if any(names.fullmatch(name) for name in _without_units(header)):
        return PLAIN
    return LOOSE if role.loose and re.search(rf"\b(?:{role.loose})\b", whole) else 0


def is_bare(header: str, role: Role) -> bool:
    """Whether the header is one of the role's names and nothing more: no unit, known or unknown."""
    return "%" not in header and re.fullmatch(_names(role), words(header)) is not None


def is_plain(header: str, role: Role) -> bool:
    """Whether the header is the role's own name, whose unit the manual fixes."""
    return words(header) == role.words and "%" not in header


def is_unit(cell: str) -> bool:
    """Whether a cell holds only a unit, as in a row of units under the header."""
    found = words(cell)
    only_units = re.fullmatch(rf"(?:(?:{_UNIT_WORDS})(?: |$))*", found) is not None
    return bool(re.fullmatch(r"\(.*\)|\[.*\]", cell)) or (only_units and bool(re.search(r"[^\W\d_]|[%°]", cell)))
