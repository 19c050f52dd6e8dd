"""The bundled examples, both invented, read from the files that a user would bring."""

from functools import cache

from reliab_core.locations import DATA
from reliab_core.study.intake.gathering import sources_at, take_in
from reliab_core.study.model import Study


@cache
def example_study() -> Study:
    """A chemical terminal beside a town, with every part that a study can have but equipment."""
    return take_in(sources_at([DATA / "terminal"])).whole()


@cache
def depot_study() -> Study:
    """An LPG depot that is nothing but an equipment list."""
    return take_in(sources_at([DATA / "depot"])).whole()
