"""Numbers and lists as people read them. Pages, reports and the command all use these."""

import math
from collections.abc import Iterable

_SUPERSCRIPTS = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def power_of_ten(exponent: int) -> str:
    """Write 10 to a power.

    >>> power_of_ten(-6)
    '10⁻⁶'
    """
    return "10" + str(exponent).translate(_SUPERSCRIPTS)


def number(value: float | None, digits: int = 3) -> str:
    """Round to significant digits, with a power of ten where the value is very small or large.

    >>> number(3.21e-6, 2), number(31708.2), number(0.5), number(None)
    ('3.2 × 10⁻⁶', '31,700', '0.5', '—')
    """
    if value is None or math.isnan(value):
        return "—"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if value != 0 and not -2 <= int(exponent) < 9:
        return f"{mantissa} × {power_of_ten(int(exponent))}"
    text = f"{float(f'{mantissa}e{exponent}'):,.{max(digits - 1 - int(exponent), 0)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def at_least(value: float) -> str:
    """Write a number to three digits, never above what it is.

    >>> at_least(9.996), at_least(50)
    ('9.99', '50')
    """
    unit = 10.0 ** (math.floor(math.log10(value)) - 2) if value > 0 else 1
    return number(math.floor(value / unit + 1e-9) * unit)


def per_year(frequency: float) -> str:
    """Write a yearly frequency with its return period.

    >>> per_year(3.2e-6)
    '3.2 × 10⁻⁶ a year (1 in 310,000 years)'
    """
    period = f" (1 in {number(1 / frequency, 2)} years)" if 0 < frequency < 0.5 else ""
    return f"{number(frequency, 2)} a year{period}"


def percent(share: float) -> str:
    """Write a share, never rounding a possible thing to 0% or an uncertain one to 100%.

    >>> percent(0.1639), percent(0.99980023), percent(2e-5)
    ('16%', '99.980%', '0.0020%')
    """
    gap = min(abs(share), abs(1 - share))
    if gap == 0 or 0 < share - 1 < 1e-9:
        return f"{share:.0%}"
    if abs(share) < 1e-6:
        return f"{number(100 * share, 2)}%"
    return f"{share:.{min(max(-1 - math.floor(math.log10(gap)), 0), 14)}%}"


def rough_percent(share: float) -> str:
    """Write a share to a whole percent, unless it is near 0% or 100%.

    >>> rough_percent(0.9102), rough_percent(0.9971)
    ('91%', '99.71%')
    """
    return f"{share:.0%}" if 0.01 <= abs(share) <= 0.99 else percent(share)


def counted(count: int, noun: str, plural: str = "") -> str:
    """Write a count with its noun.

    >>> counted(1, "row"), counted(1200, "row")
    ('1 row', '1,200 rows')
    """
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(items: Iterable[object], most: int = 8) -> str:
    """Join items into a phrase, cutting a long list short.

    >>> listed("abc"), listed("abcde", most=2)
    ('a, b and c', 'a, b and 3 more')
    """
    words = [str(item) for item in items]
    if len(words) > most:
        words[most:] = [f"{len(words) - most:,} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def quoted(names: Iterable[str], most: int = 8) -> str:
    """Join users' names into a phrase, each in quotation marks."""
    return listed((f"“{name}”" for name in names), most)


def money(amount: float, currency: str) -> str:
    """Write a sum to three digits. A sign stands before it, and a word or code after it.

    >>> money(198_640, "€"), money(2.54e6, "RUB"), money(1.2e9, "$")
    ('€199,000', '2.54 million RUB', '$1.2 billion')
    """
    if not math.isfinite(amount):
        return number(amount)
    size, word = next((pair for pair in ((1e9, " billion"), (1e6, " million")) if abs(amount) >= pair[0]), (1, ""))
    text = number(amount / size) + word
    return f"{currency}{text}" if len(currency) == 1 and not currency.isalpha() else f"{text} {currency}".strip()


def shorten(text: str, most: int) -> str:
    """Cut the middle out of a long name, since names often differ only at the end.

    >>> shorten("Pressure transmitter on the north header B", 20)
    'Pressure tran…ader B'
    """
    return text if len(text) <= most else f"{text[: most - most // 3 - 1]}…{text[-(most // 3) :]}"
