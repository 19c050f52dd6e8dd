"""Which inputs differ between two studies."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd

from reliab_core.records import Record
from reliab_core.site import Scenario, Site
from reliab_core.study.model import Study
from reliab_core.wording import counted, number, shorten

Value = str | float | bool | None
EXISTS = "exists"
"""The field of an item that only one of the studies has."""

_NO_INPUTS = ("invented", "readings", "earlier_format")
_MOST_ROWS, _SHORT_LIST, _LONGEST = 20, 8, 200


@dataclass(frozen=True)
class Difference:
    """One input that differs, under the keys of a saved study. `name` is the item's, in a part that has named items.

    `field` is a path within it, such as `branches[Ignites].probability` or `storeys[2].mass`, with rows from 1.
    """

    part: str
    name: str
    field: str
    before: Value
    after: Value


def differences(before: Study, after: Study) -> list[Difference]:
    """Every input that differs. Items are matched by name, so their order is no difference, and a new name is two.

    Scenarios that are derived from equipment are left out. A long column with many changes is one difference.
    """
    return list(_parts("study", before, after))


def _parts(whole: str, before: Record, after: Record) -> Iterator[Difference]:
    for part, old in before:
        new = getattr(after, part)
        if part in _NO_INPUTS or old == new:
            continue
        if isinstance(old, Site):
            yield from _parts(part, old, new)
        elif (items := _by_name(old, new)) is not None:
            for name, one, other in items:
                yield from (Difference(part, name, *found) for found in _within("", one, other))
        elif isinstance(old or new, Record) or (isinstance(old, tuple) and isinstance((old or new or [0])[0], Record)):
            yield from (Difference(part, "", *found) for found in _within("", old, new))
        else:
            yield Difference(whole, "", part, _plain(old), _plain(new))


def _by_name(old: object, new: object) -> list[tuple[str, Record | None, Record | None]] | None:
    """The items of two lists in pairs; None unless each has a name of its own."""
    if not (isinstance(old, tuple) and isinstance(new, tuple)):
        return None
    sides = []
    for items in (old, new):
        given = [item for item in items if not (isinstance(item, Scenario) and getattr(item, "equipment", None))]
        sides.append({name: item for item in given if isinstance(name := getattr(item, "name", None), str)})
        if len(sides[-1]) < len(given):
            return None
    return [(name, sides[0].get(name), sides[1].get(name)) for name in sides[0] | sides[1]]


def _within(path: str, old: Any, new: Any) -> Iterator[tuple[str, Value, Value]]:
    if old == new:
        return
    dot = f"{path}." if path else ""
    if isinstance(old, Record) and type(old) is type(new):
        for field, value in old:
            yield from _within(dot + field, value, getattr(new, field))
    elif (old is None and isinstance(new, Record)) or (new is None and isinstance(old, Record)):
        yield dot + EXISTS, old is not None, new is not None
    elif (items := _by_name(old, new)) is not None:
        for name, one, other in items:
            yield from _within(f"{path}[{name}]", one, other)
    elif isinstance(old, tuple) and isinstance(new, tuple) and len(old) == len(new) and not _is_short(old):
        rows = [row for row, (one, other) in enumerate(zip(old, new, strict=True)) if one != other]
        if len(rows) > _MOST_ROWS:
            yield path, _plain(old), f"{_plain(new)}, of which {len(rows):,} differ"
        for row in rows if len(rows) <= _MOST_ROWS else ():
            yield from _within(f"{path}[{row + 1}]", old[row], new[row])
    elif rows_changed := _gone_and_new(old, new):
        yield from ((path, *pair) for pair in rows_changed)
    else:
        yield path, _plain(old), _plain(new)


def _gone_and_new(old: object, new: object) -> list[tuple[Value, Value]]:
    """The records with no name that only one of two lists has, if they are few."""
    if not (isinstance(old, tuple) and isinstance(new, tuple) and isinstance((old or new)[0], Record)):
        return []
    gone, added = (list((Counter(one) - Counter(other)).elements()) for one, other in ((old, new), (new, old)))
    if len(gone) + len(added) > _MOST_ROWS:
        return []
    return [*((_plain(row), None) for row in gone), *((None, _plain(row)) for row in added)]


def _is_short(values: Sequence[object]) -> bool:
    return len(values) <= _SHORT_LIST and not any(isinstance(value, Record | tuple) for value in values)


def _plain(value: object) -> Value:
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, bytes):
        return f"{counted(len(value), 'byte')}, fingerprint {hashlib.sha256(value).hexdigest()[:8]}"
    if isinstance(value, Record):
        return shorten("; ".join(f"{field}: {_plain(item)}" for field, item in value if item is not None), _LONGEST)
    if isinstance(value, tuple):
        return (", ".join(map(str, value)) or "none") if _is_short(value) else counted(len(value), "row")
    return str(value)


def _in_words(value: Value, digits: int) -> str:
    if isinstance(value, float):
        return re.sub(r"\.?0+ ×", " ×", number(value, digits))
    return ("yes" if value else "no") if isinstance(value, bool) else "none" if value is None else str(value)


def differences_table(found: Sequence[Difference], names: tuple[str, str] = ("Before", "After")) -> pd.DataFrame:
    """The differences in words, with as many digits as it takes to tell two numbers apart."""

    def shown(item: Difference) -> list[str]:
        pair = item.before, item.after
        if item.field.rpartition(".")[2] == EXISTS:
            return ["present" if value else "absent" for value in pair]
        for digits in (6, 12, 17):
            texts = [_in_words(value, digits) for value in pair]
            if texts[0] != texts[1]:
                break
        return texts

    def words(path: str) -> str:
        path = path.removesuffix(EXISTS).rstrip(".") if path.rpartition(".")[2] == EXISTS else path
        return path if "[" in path else path.replace("_", " ").replace(".", ": ")

    rows = [(words(item.part).capitalize(), item.name, words(item.field), *shown(item)) for item in found]
    return pd.DataFrame(rows, columns=["Part", "Name", "Input", *names])
