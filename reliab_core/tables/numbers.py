"""Numbers as people type them."""

import math
import re
from collections.abc import Sequence
from typing import Literal

import numpy as np

from reliab_core.errors import InputError
from reliab_core.records import Floats

Decimal = Literal["point", "comma"]

_NO_DATA = re.compile(
    r"|-{1,3}|[–—−?…]|\.{1,3}|#?n/?a|n\.a\.?|<na>|nan|null|none|nil|n/?d|n\.d\.|tb[dc]|unknown|missing|no data"
    r"|not (?:available|applicable|known)|\(blank\)|\\n"
    r"|нет(?: данных| сведений)?|#?н/д|н\.д\.|нд|не ?известно|не заполнено|отсутствует"
)
SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_SIGNS = str.maketrans("−–‑\u00a0\u202f\u2009’Ее０１２３４５６７８９．", "---   'Ee0123456789.")
_PLAIN = {
    decimal: re.compile(rf"[+-]?(?:[0-9]+(?:{mark}[0-9]*)?|{mark}[0-9]+)(?:[eE][+-]?[0-9]{{1,3}})?")
    for decimal, mark in (("point", r"\."), ("comma", ","))
}
_DOUBTFUL = re.compile(r"^[+\-−]?[1-9][0-9]{0,2}([.,])[0-9]{3}[^\S\n]?%?$", re.MULTILINE)
_SHAPE = re.compile(
    r"(?P<sign>[+-]?) ?(?:(?P<digits>[0-9.,][0-9.,' ]*?)(?: ?[eEdD](?P<e>[+-]?[0-9]{1,3}))?"
    r"|(?:(?P<factor>[0-9.,]+) ?[x×х*·∙⋅•] ?)?10 ?(?:\^|\*\*) ?[({]?(?P<power>[+-]?[0-9]{1,3})[)}]?"
    r"|(?P<flat>[0-9.,]+) ?[x×х*·∙⋅•] ?10(?P<minus>-[0-9]{1,2})) ?(?P<percent>%?)"
)
_GROUPED = {
    "point": re.compile(
        r"([0-9]*|[1-9][0-9]{0,2}(?:[, '][0-9]{3})+|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})(?:\.([0-9]*))?"
    ),
    "comma": re.compile(r"([0-9]*|[1-9][0-9]{0,2}(?:[. '][0-9]{3})+)(?:,([0-9]*))?"),
}


def is_no_data(text: str) -> bool:
    """Whether the text is empty or one of the usual words for a missing value."""
    return _NO_DATA.fullmatch(text.strip().lower()) is not None


def doubtful_numbers(texts: Sequence[str]) -> dict[str, str]:
    """For each separator, a number such as 1,234 in which it could be a decimal mark or could group thousands."""
    return {match[1]: match[0] for match in _DOUBTFUL.finditer("\n".join(texts))}


def read_number(text: str, decimal: Decimal = "point") -> float | None:
    """The value of the text, or None. `decimal` settles only what both conventions could read."""
    if _PLAIN[decimal].fullmatch(text):
        value = float(text.replace(",", "."))
        return value if math.isfinite(value) else None
    first = _read_with(text, decimal)
    return first if first is not None else _read_with(text, "comma" if decimal == "point" else "point")


def plain_numbers(texts: Sequence[str], decimal: Decimal) -> Floats | None:
    """A whole column at once, with NaN for empty cells, if it has only numbers of the plainest kind."""
    mark = "," if decimal == "comma" else "."
    if not re.fullmatch(rf"[0-9eE+\-{mark}]*", "".join(texts)):
        return None
    try:
        values = np.array([text.replace(",", ".") or "nan" for text in texts], dtype=float)
    except ValueError:
        return None
    return None if np.isinf(values).any() else values


def decimal_shown(text: str) -> Decimal | None:
    """The convention that the text proves, if only one can read it."""
    if "," not in text and "." not in text:
        return None
    point, comma = (_read_with(text, decimal) is not None for decimal in ("point", "comma"))
    return None if point == comma else "point" if point else "comma"


def parse_number(text: str) -> float:
    """Read one typed number. A percent sign divides by 100.

    >>> [parse_number(text) for text in ("2,5E-06", "2.5×10^-6", "1.25·10⁻⁴", "35.00%", "1 234,5")]
    [2.5e-06, 2.5e-06, 0.000125, 0.35, 1234.5]
    """
    text = text.strip()
    if "," in doubtful_numbers([text]):
        raise InputError(f"“{text}” can be read two ways. Type {text.replace(',', '')} or {text.replace(',', '.')}.")
    value = read_number(text)
    if value is None:
        raise InputError(f"“{text[:40]}” is not a number. Type one such as 0.35 or 2.5e-6.")
    return value


def _read_with(text: str, decimal: Decimal) -> float | None:
    if len(text) > 60:
        return None
    text = re.sub(r"\^?([⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+)", lambda raised: "^" + raised[1].translate(SUPERSCRIPTS), text)
    shape = _SHAPE.fullmatch(text.translate(_SIGNS).strip().removeprefix("'"))
    if not shape:
        return None
    parts = _GROUPED[decimal].fullmatch(shape["digits"] or shape["factor"] or shape["flat"] or "1")
    if not parts or not (parts[1] or parts[2]):
        return None
    power = shape["e"] or shape["power"] or shape["minus"]
    if power and parts[1] and not parts[1].isdigit():
        return None  # Nobody groups thousands before a power of ten: in 1,234E-06 the comma is decimal.
    exponent = int(power or 0) - 2 * bool(shape["percent"])
    value = float(f"{shape['sign']}{re.sub(r'[^0-9]', '', parts[1]) or 0}.{parts[2] or 0}e{exponent}")
    return value if math.isfinite(value) else None
