"""Changes to the open study's site, for the panels of the risk map to share."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

from reliab_core.dashboard import state
from reliab_core.site import Origin
from reliab_core.site.geography import origin_text, parse_origin
from reliab_core.tables import Loaded, ReadOptions, Source
from reliab_core.tables.reading import Reader

T = TypeVar("T")


def change_site(**fields: Any) -> None:
    """Change some parts of the site."""
    state.update(site=state.study().site.replace(**fields))


def setter(field: str) -> Callable[[Any], None]:
    """The callback that sets one part of the site."""
    return lambda value: change_site(**{field: value})


def with_origin(read: Reader[T]) -> Reader[tuple[T, Origin | None]]:
    """Give a reader the site's origin, for longitudes and latitudes, and hand on the one that it had to ask for."""

    def located(source: Source, options: ReadOptions) -> Loaded[tuple[T, Origin | None]]:
        origin = state.study().site.origin
        known = {"origin": origin_text(origin)} if origin else {}
        loaded = read(source, replace(options, answers={**known, **options.answers}))
        asked = next((setting.answer for setting in loaded.settings if setting.key == "origin"), None)
        value = (loaded.value, parse_origin(asked) if asked else origin)
        return Loaded(value, loaded.notes, loaded.left_out, loaded.settings, loaded.rows, loaded.warnings)

    return located
