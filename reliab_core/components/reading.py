"""Failure data in any of its usual forms, as components."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from reliab_core.components.columns import doubt_unused, refuse_other_tables, typed_names
from reliab_core.components.figures import figure_columns, has_failure_data, records_of
from reliab_core.components.grouping import grouped, share_among_modes
from reliab_core.components.record import Component
from reliab_core.components.roles import COMPONENT_ROLES
from reliab_core.tables import Loaded, Question, ReadOptions, Source, read_table
from reliab_core.tables.reading import NOT_USED
from reliab_core.wording import quoted


@contextmanager
def _uncollected() -> Iterator[None]:
    """Rows hold no cycles, and the collector's scans of them took a third of a large table's time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_uncollected()
def read_components(source: Source, options: ReadOptions | None = None) -> Loaded[tuple[Component, ...]]:
    """Read a table of failure data. Rows with no data are left out; a wrong value refuses the whole file."""
    table = read_table(source, COMPONENT_ROLES, options)
    refuse_other_tables(table)
    if not has_failure_data(table):
        question = Question("column:failure_rate", "Column for failure rate", (*table.headers, NOT_USED))
        raise table.doubt(
            question,
            "no column gives a failure rate, an MTBF, failures with an exposure, an outage rate or a probability. "
            f"Its columns are {quoted(table.headers, 12)}. Check that this is the right file, then choose the column.",
        )
    if not len(table):
        table.check()
        raise table.error("it has no rows under its header. Add the components.")
    names = typed_names(table)
    columns = figure_columns(table, names)
    share_among_modes(table, names, columns)
    rows = records_of(table, names, columns)
    for index, row in enumerate(rows):
        if row is None:
            table.leave_out(index, "no failure data")
    table.check()
    if not any(rows):
        raise table.error("no row has failure data. Check the columns, or fill in the rates.")
    components = grouped(table, names, rows)
    doubt_unused(table)
    return table.finish(components)
