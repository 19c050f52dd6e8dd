"""Failure data in any of its usual forms, from one file or from several that belong together, as components."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from reliab_core.components.columns import doubt_unused, refuse_other_tables, typed_names
from reliab_core.components.evidence import FromLog
from reliab_core.components.experience.forms import EVERY_ROLE, ROLES, roles_for
from reliab_core.components.experience.lives import components_of_lives
from reliab_core.components.experience.logs import components_of_log
from reliab_core.components.experience.register import Tag, by_class, by_tag, matched, tags_in
from reliab_core.components.experience.updating import updated
from reliab_core.components.figures import figure_columns, has_failure_data, records_of
from reliab_core.components.grouping import grouped, share_among_modes
from reliab_core.components.record import Component
from reliab_core.errors import InputError
from reliab_core.tables import Loaded, ReadOptions, Source, Table, read_table
from reliab_core.tables.reading import joined
from reliab_core.wording import counted, listed, quoted

Components = tuple[Component, ...]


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


def read_components(source: Source, options: ReadOptions | None = None) -> Loaded[Components]:
    """Read a table of rates, a log or lives. Rows with no data are left out; a wrong value refuses the whole file."""
    return read_failure_data([source], options)


@_uncollected()
def read_failure_data(
    sources: Sequence[Source],
    options: ReadOptions | None = None,
    register: Source | None = None,
    known: Sequence[Component] = (),
) -> Loaded[Components]:
    """Read rates, the plant's own records and a register of tags, in any order. Own counts update rates of their name.

    `known` components stand in for a handbook that is not among the files, where the user wishes.
    """
    options = options or ReadOptions()
    options = replace(options, shared=True) if len(sources) + bool(register) > 1 else options
    tables = [
        read_table(source, EVERY_ROLE, options, partial(roles_for, several=len(sources) > 1)) for source in sources
    ]
    lists = [table for table in tables if table.settings["form"].answer == "register"]
    lists += [read_table(register, ROLES["register"], options)] if register else []
    if len(lists) > 1:
        raise InputError(f"{listed(table.file for table in lists)}: give one register at a time, or join them.")
    data = [table for table in tables if not any(table is other for other in lists)]
    if not data and not known:
        raise tables[0].error(
            "it looks like a register of tags, with no failure data. Give the classes' rates with it."
        )
    handbook, own, per_km = _gathered(data, by_length=bool(lists))
    if own and not handbook and known and (lists or {item.name for item in known} & own.keys()):
        prompt = "Should the counts replace the study's rates, or update them (gamma-Poisson)?"
        if data[0].ask("counts", prompt, ("replace", "update"), "replace") == "update":
            handbook = {item.name: item for item in known if lists or item.name in own}
    if lists:
        found = _for_register(lists[0], handbook if data else {item.name: item for item in known}, own, per_km)
    else:
        found = _without_register(data[0], handbook, own)
    return joined([(table.file, table.finish(None)) for table in (*data, *lists)], found)


def _gathered(tables: Sequence[Table], by_length: bool) -> tuple[dict[str, Component], dict[str, Component], set[str]]:
    """The stated figures, the plant's own counts, and the names whose rates are per km."""
    handbook: dict[str, Component] = {}
    own: dict[str, Component] = {}
    per_km: set[str] = set()
    for table in tables:
        form = table.settings["form"].answer
        table.per_km = set() if by_length else None
        read = {"log": components_of_log, "lives": components_of_lives}.get(form or "", _components_of_rates)
        components = read(table)
        per_km |= {name for index, name in enumerate(table.text("name")) if index in (table.per_km or ())}
        counts = form == "log" or (form == "rates" and not any(map(table.has, ("failure_rate", "mtbf", "mttf"))))
        counts &= all(row.failures is not None for item in components for row in item.rows)
        kept = own if counts else handbook
        if twice := [item.name for item in components if item.name in kept]:
            raise table.error(f"another file has figures of this kind for {quoted(twice)} too. Join them in one file.")
        kept |= {item.name: item for item in components}
    return handbook, own, per_km


def _components_of_rates(table: Table) -> Components:
    refuse_other_tables(table)
    if not has_failure_data(table):
        question = table.column_question("failure_rate")
        raise table.doubt(
            question,
            "no column gives a failure rate, an MTBF, a probability, counts of failures, dates of failures or lives. "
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
    return components


def _combined(table: Table, handbook: dict[str, Component], own: Sequence[Component]) -> dict[str, Component]:
    both = {item.name: updated(handbook[item.name], item) for item in own if item.name in handbook}
    if both:
        table.note(f"The plant's own counts updated the rates of {counted(len(both), 'name')} (gamma-Poisson).")
    elif handbook and own:
        table.warn("The counts share no name or class with the rates, so they updated nothing.")
    return handbook | {item.name: item for item in own} | both


def _for_register(
    table: Table, handbook: dict[str, Component], own: dict[str, Component], per_km: set[str]
) -> Components:
    tags = tags_in(table)
    logged = any(isinstance(item.evidence, FromLog) for item in own.values())
    counted_classes = {tag.family for tag in tags if tag.name in own or (logged and not handbook)}
    listed_names = {tag.name for tag in tags}
    tags = matched(table, tags, handbook.keys() | (own.keys() - listed_names) | counted_classes, per_km)
    if strays := [name for name in own if name not in listed_names | {tag.family for tag in tags}]:
        table.warn(f"The register lacks {quoted(strays)}, whose failures count for no class.")
    classes = _combined(table, handbook, by_class(list(own.values()), tags, per_km))
    return (*by_tag(tags, list(classes.values()), per_km), *(own[name] for name in strays))


def _without_register(table: Table, handbook: dict[str, Component], own: dict[str, Component]) -> Components:
    """A column of classes beside the counts is a register of the tags that are there."""
    tags = [Tag(item.name, family) for item in own.values() if (family := item.rows[0].family)]
    if tags and len(tags) == len(own):
        usual = "class" if any(tag.family in handbook for tag in tags) else "tag"
        if table.ask("by", "Rates for each tag, or pooled by class?", ("tag", "class"), usual) == "class":
            table.warn("Only the tags in the counts are pooled. If others never failed, give a register to count them.")
            return by_tag(tags, list(_combined(table, handbook, by_class(list(own.values()), tags)).values()))
        # Each tag has its own data, and so its own draw.
        own = {name: item.each_row(lambda row: row.model_copy(update={"family": None})) for name, item in own.items()}
    return tuple(_combined(table, handbook, list(own.values())).values())
