"""A register of tags, which take their figures from their classes and pool their own counts in them."""

import math
from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from reliab_core.components.evidence import FromLog
from reliab_core.components.record import Component
from reliab_core.spelling import near_misses, plainly, with_hints
from reliab_core.tables import LENGTH, Table, measured
from reliab_core.wording import quoted


class Tag(NamedTuple):
    """So many like units, all needed, each of that length in km."""

    name: str
    family: str
    quantity: float = 1.0
    length: float = math.nan

    def units(self, per_km: bool) -> float:
        """What its class's rate is multiplied by."""
        return self.quantity * (self.length if per_km else 1)


def tags_in(table: Table) -> list[Tag]:
    """Each row of a register."""
    for role in (role for role in ("name", "class") if not table.has(role)):
        question = table.column_question(role)
        raise table.doubt(question, f"a register needs a column for each tag's {role}. It has {quoted(table.headers)}.")
    if not len(table):
        raise table.error("it has no rows under its header. Add the tags.")
    names, classes = table.text("name", required=True), table.text("class")
    repeated = {name for name, count in Counter(names).items() if name and count > 1}
    for index, name in enumerate(names):
        if name in repeated:
            table.reject(index, f"the tag “{name}” is in several rows; give it one, with its quantity")
        if not classes[index]:
            table.reject(index, f"the tag “{name}” has no class; fill it in")
    quantities = np.nan_to_num(table.numbers("quantity", low=0), nan=1).tolist()
    lengths = measured(table, "length", LENGTH, "km", bare="km", low=0).tolist()
    table.check()
    return list(map(Tag, names, classes, quantities, lengths))


def matched(table: Table, tags: Sequence[Tag], classes: Collection[str], per_km: Collection[str]) -> list[Tag]:
    """The tags under their classes' own spellings. One whose class or length is missing refuses the register."""
    spellings = {plainly(name): name for name in classes}
    tags = [
        tag if tag.family in classes else tag._replace(family=spellings.get(plainly(tag.family), tag.family))
        for tag in tags
    ]
    hints = near_misses(list(dict.fromkeys(tag.family for tag in tags if tag.family not in classes))[:50], classes)
    for index, tag in enumerate(tags):
        if tag.family not in classes and tag.name not in classes:
            meant = with_hints({tag.family: hints.get(tag.family, ())})
            table.reject(
                index, f"the tag “{tag.name}” is of the class {meant}, which has no rate; add it, or correct the class"
            )
        elif tag.family in per_km and tag.name not in classes and math.isnan(tag.length):
            table.reject(index, f"the rate of “{tag.family}” is per length, but “{tag.name}” has no length; fill it in")
    table.check()
    if idle := [tag.name for tag in tags if tag.length > 0 and tag.family not in per_km]:
        table.warn(f"The length of {quoted(idle)} is not used, since the rate of its class is not per length.")
    return tags


def by_tag(tags: Sequence[Tag], classes: Sequence[Component], per_km: Collection[str] = ()) -> tuple[Component, ...]:
    """A component for each tag. Figures under the tag's own name go before those of its class."""
    known = {component.name: component for component in classes}

    def component(tag: Tag) -> Component:
        if tag.name in known and tag.name != tag.family:
            return known[tag.name]
        own = known[tag.family].times(tag.units(tag.family in per_km))
        return own.each_row(lambda row: row.model_copy(update={"family": tag.family})).model_copy(
            update={"name": tag.name}
        )

    return tuple(map(component, tags))


def by_class(own: Sequence[Component], tags: Sequence[Tag], per_km: Collection[str] = ()) -> list[Component]:
    """Counts by tag or by class, as those of one unit of each class. A tag that is not in a log did not fail."""
    known = {component.name: component for component in own}
    watched = next((item.evidence.observed for item in own if isinstance(item.evidence, FromLog)), 0.0)
    members: dict[str, list[Tag]] = {}
    for tag in tags:
        members.setdefault(tag.family, []).append(tag)
    found = []
    for family, its_tags in members.items():
        units = {tag.name: tag.units(family in per_km) for tag in its_tags}
        parts = [(known[name], size) for name, size in units.items() if name in known]
        if family in known and not watched:
            found.append(known[family])
        elif watched:
            logged = [item for item, _ in parts] + ([known[family]] if family in known and family not in units else [])
            down = sum(item.evidence.downtime or 0 for item in logged if isinstance(item.evidence, FromLog))
            found += _pooled(family, logged, max(watched * sum(units.values()) - down, 0), watched)
        elif parts:
            found += _pooled(family, [item for item, _ in parts], sum(basis(item) * size for item, size in parts), 0)
    return found


def failures(component: Component) -> float:
    """The failures that were counted, in all modes."""
    return sum(row.failures or 0 for row in component.rows)


def basis(component: Component) -> float:
    """The hours or the demands in which they were counted."""
    return max(row.exposure or row.demands or 0 for row in component.rows)


def _pooled(name: str, parts: Sequence[Component], whole: float, watched: float) -> list[Component]:
    count, timed = sum(map(failures, parts)), [part for part in parts if part.repair_time is not None]
    if not whole > 0:
        return []
    down, mended = sum((part.repair_time or 0) * failures(part) for part in timed), sum(map(failures, timed))
    figure, field = ("probability", "demands") if any(part.demands for part in parts) else ("base_rate", "exposure")
    figures: dict[str, object] = {figure: (count or 0.5) / whole, field: whole, "failures": count, "correction": 1}
    figures |= {"repair_time": down / mended} if mended else {}
    figures |= {"evidence": _joined_log(parts, watched, whole)} if watched else {}
    return [Component.checked(name=name, **figures)]


def _joined_log(parts: Sequence[Component], watched: float, exposure: float) -> FromLog:
    """Scores for trend add by the roots of their counts; the limits of a repair time are those of exponential ones."""
    from scipy.special import gammaincinv

    logs = [(part.evidence, failures(part)) for part in parts if isinstance(part.evidence, FromLog)]
    tested = [(log.trend, count) for log, count in logs if log.trend is not None]
    down, mended = sum(log.downtime or 0 for log, _ in logs), sum(n for log, n in logs if log.downtime is not None)
    return FromLog(
        observed=watched,
        exposure=exposure,
        downtime=down if mended else None,
        repair_limits=(down / gammaincinv(mended, 0.95), down / gammaincinv(mended, 0.05)) if mended else None,
        trend=sum(u * math.sqrt(n) for u, n in tested) / math.sqrt(sum(n for _, n in tested)) if tested else None,
    )
