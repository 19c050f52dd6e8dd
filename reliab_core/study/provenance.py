"""Know the example's invented data wherever any of it is left, even in a saved and much edited study."""

import hashlib
from collections.abc import Iterable, Iterator
from functools import lru_cache

from reliab_core.study.model import Study
from reliab_core.wording import listed

_ROWS = 2_000


def marked_as_example(study: Study) -> Study:
    """The study with all its present data recorded as invented."""
    marks = {_mark(part, item) for part, items in _items(study) for item in items}
    return study.replace(invented=sorted(marks))


@lru_cache(maxsize=16)
def provenance_notice(study: Study) -> str:
    """The line that every screen and report carries while invented data is left; empty once none is."""
    if not (marks := set(study.invented)):
        return ""
    held = {part: [_mark(part, item) in marks for item in items] for part, items in _items(study)}
    parts = [part for part, flags in held.items() if any(flags)]
    if not parts:
        return ""
    if len(parts) > 4 or all(all(flags) for flags in held.values()):
        whole = all(all(flags) for flags in held.values())
        return f"Invented example: {'this study' if whole else 'much of this study'} describes no real plant."
    return f"Invented example data is still in this study's {listed(parts)}. It describes no real plant."


def _mark(part: str, item: object) -> int:
    return int.from_bytes(hashlib.sha256(repr((part, item)).encode()).digest()[:6])


def _rows(*columns: Iterable[object]) -> list[object]:
    return [row[1:] for row in zip(range(_ROWS), *columns, strict=False)]


def _items(study: Study) -> Iterator[tuple[str, list[object]]]:
    """The plain values by which each item is known. Saved studies hold their marks, so these must never change."""
    site, survey = study.site, study.wear.survey
    yield "failure rates", [(c.name, c.base_rate, c.probability) for c in study.components[:_ROWS]]
    yield "systems", [(system.name, sorted(system.elements)) for system in study.systems]
    yield "event trees", [[end.name for end in tree.ends] for tree in study.event_trees]
    yield "scenarios", [(s.kind, s.x, s.y, s.route and s.route.x) for s in site.typed]
    yield "equipment", [(item.type, item.substance, item.x, item.y) for item in study.equipment]
    yield "weather", [[round(share, 6) for share in site.weather.probability[:3]]] if site.weather else []
    yield "people", _rows(site.population.x, site.population.y, site.population.people)
    yield "places", [(place.x, place.y) for place in site.places]
    yield "frames", [[(storey.mass, storey.ei) for storey in frame.storeys] for frame in study.frames]
    yield "hazard curves", [frame.hazard.annual_rate for frame in study.frames if frame.hazard]
    yield "wear survey", _rows(survey.names, survey.wear) if survey else []
    yield "accident records", [data.deaths[:3] for data in (study.fn_data.table, study.fn_data.history) if data]
    yield "measures", [(measure.name, measure.cost) for measure in study.measures]


def is_example(study: Study) -> bool:
    """Whether most of a study is still invented."""
    return provenance_notice(study).startswith("Invented example:")


def names_in(value: object) -> set[str]:
    """The names by which a study, or what a reader gave, can be linked to other things."""
    if isinstance(value, Study):
        parts = ("components", "systems", "event_trees", "equipment", "frames", "measures", "overrides")
        return names_in((*(getattr(value, part) for part in parts), value.site.typed, value.site.places))
    if isinstance(value, tuple):
        return set().union(*map(names_in, value))
    links = (
        *getattr(value, "elements", ()),
        *getattr(value, "members", ()),
        *(change.target for change in getattr(value, "changes", ())),
    )
    return {
        name
        for name in (getattr(value, "name", None), getattr(value, "equipment", None), *links)
        if name and isinstance(name, str)
    }
