"""Names that are spelled nearly alike."""

import difflib
import unicodedata
from collections.abc import Iterable, Mapping, Sequence

from reliab_core.wording import listed

_LOOKALIKES = str.maketrans("авекмнорстух", "abekmhopctyx")
_COMPARISONS = 100_000


def near_misses(names: Sequence[str], known: Iterable[str], *, closeness: float = 0.75) -> dict[str, tuple[str, ...]]:
    """For each name, up to three known ones like it. Case, punctuation and Cyrillic twins of letters count for nothing.

    >>> near_misses(["pump_A", "Vlave", "tank"], ["Pump A", "Pump B", "Valve"])
    {'pump_A': ('Pump A',), 'Vlave': ('Valve',), 'tank': ()}
    """
    spellings: dict[str, list[str]] = {}
    for name in sorted(known) if names else ():
        spellings.setdefault(_plain(name), []).append(name)
    found = {}
    for place, name in enumerate(names):
        close = [_plain(name)] if _plain(name) in spellings else []
        if not close and closeness < 1 and place * len(spellings) < _COMPARISONS:
            close = difflib.get_close_matches(_plain(name), spellings, cutoff=closeness)
        found[name] = tuple(original for spelling in close for original in spellings[spelling])[:3]
    return found


def same_letters(name: str) -> str:
    """A name in lower case, with Latin letters for the Cyrillic ones that look the same."""
    return name.casefold().translate(_LOOKALIKES)


def plainly(name: str) -> str:
    """A name without what a slip adds: case, wide letters, spaces and a closing mark."""
    return "".join(same_letters(unicodedata.normalize("NFKC", name)).rstrip(".,;:").split())


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, same_letters(name[:100]))) or name


def with_hints(misses: Mapping[str, Sequence[str]]) -> str:
    """List names, each with what may have been meant."""
    hints = {name: " or ".join(f"“{other}”" for other in near) for name, near in misses.items()}
    return listed((f"“{name}”" + (f" (did you mean {hint}?)" if hint else "") for name, hint in hints.items()), 30)
