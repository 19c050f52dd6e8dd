"""A system from users' files, whichever form they hold."""

import re
from collections.abc import Sequence
from pathlib import Path
from xml.etree.ElementTree import Element

from reliab_core.components import Component
from reliab_core.errors import InputError
from reliab_core.systems.io.graphml import read_graphml
from reliab_core.systems.io.mef_reading import read_mef
from reliab_core.systems.io.model_tables import (
    NETWORK_ROLES,
    PARENT_ROLES,
    SET_ROLES,
    TREE_ROLES,
    fault_tree_in,
    is_gate_type,
    lists_in,
    network_in,
    set_list_in,
    tree_by_parent_in,
)
from reliab_core.systems.io.safety_tables import SAFETY_ROLES, safety_function_in
from reliab_core.systems.io.xml_files import Beside, is_xml, with_includes
from reliab_core.systems.model import CommonCause, Expression, Model, System
from reliab_core.tables import (
    AmbiguityError,
    Loaded,
    ReadOptions,
    Role,
    Source,
    Table,
    cell_text,
    is_workbook,
    read_table,
    shares,
)
from reliab_core.tables.cells import Rows
from reliab_core.wording import listed, quoted

Read = tuple[Model, tuple[Component, ...], Table]
_EDGE_LIST = (
    Role("from", "source", True, names=True),
    Role("to", "target", True, names=True),
    *NETWORK_ROLES[2:4],
    *NETWORK_ROLES[6:],
)
EXPRESSION_ROLES = (Role("name", "system", True, names=True), Role("works_while", "expression", True, names=True))
GROUP_ROLES = (
    Role("group", r"name|(?:ccf|common cause)(?: group)?|группа|название|имя", True),
    Role("members", r"components|elements|состав|элементы|члены", True),
    Role("beta", r"(?:β|beta|бета)(?: factor| фактор)?", True),
)


def read_system(
    sources: Sequence[Source], options: ReadOptions | None = None, beside: Beside = lambda _: None
) -> Loaded[System]:
    """Read an expression, a table, a GraphML network, or an Open-PSA model in one or more files.

    The system takes the first file's name. The answers `source`, `target` and `top` settle what a file leaves open.
    """
    options = options or ReadOptions()
    if not sources:
        raise InputError("No file was given. Choose a model.")
    first = sources[0]
    if len(sources) > 1 or is_xml(first):
        model, figures, table = _from_xml(sources, options, beside)
    else:
        model, figures, table = _from_text_or_table(first, options)
    return table.finish(System(name=Path(first.name).stem or "System", model=model, figures=figures))


def xml_roots(sources: Sequence[Source], beside: Beside = lambda _: None) -> list[tuple[str, Element]]:
    """The files of one Open-PSA model, or a single GraphML file, each by its name."""
    several = "Only an Open-PSA model comes in several files; give other models one at a time, and rates apart."
    if others := [source.name for source in sources if not is_xml(source)]:
        raise InputError(f"{listed(others)}: this is not XML. {several}")
    roots = with_includes(sources, beside)
    for file, root in roots:
        if root.tag not in ("opsa-mef", "open-psa", *(["graphml"] if len(roots) == 1 else [])):
            cure = several if root.tag == "graphml" else "Check that this is the right file."
            raise InputError(f"{file}: it holds <{root.tag}>, not an Open-PSA model. {cure}")
    return roots


def _from_xml(sources: Sequence[Source], options: ReadOptions, beside: Beside) -> Read:
    roots = xml_roots(sources, beside)
    if roots[0][1].tag == "graphml":
        return read_graphml(*roots[0], options)
    table = Table(listed(file for file, _ in roots), options)
    if any(root.find("define-event-tree") is not None for _, root in roots):
        table.warn("Its event trees play no part in this fault tree. To follow them, read the file as event trees.")
    return read_mef(table, roots), (), table


def _from_text_or_table(source: Source, options: ReadOptions) -> Read:
    plain_text = not is_workbook(source) and source.suffix not in (".csv", ".tsv")
    text = source.text(options.answers.get("encoding")).strip() if plain_text else ""
    opening = next((line for line in text.splitlines() if line.strip() and not line.lstrip().startswith("#")), "")
    if not re.search(r"&|\w\s*\(.*,", opening) and (not plain_text or "\n" in text):
        try:
            return _from_table(source, options)
        except NoModelError:
            if not plain_text:
                raise
    try:
        return Expression.checked(text=text), (), Table(source.name, options)
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None


class NoModelError(InputError):
    """No form's columns are in the table."""


def _from_table(source: Source, options: ReadOptions) -> Read:
    doubts = []
    for roles in (SAFETY_ROLES, TREE_ROLES, PARENT_ROLES, NETWORK_ROLES, _EDGE_LIST, SET_ROLES):
        try:
            table = read_table(source, roles, options)
        except AmbiguityError as doubt:
            found = {s.key for s in doubt.settings if s.answer} & {f"column:{r.name}" for r in roles[:3] if r.required}
            chosen = options.columns.keys() & {role.name for role in roles if role.required}
            if roles in (SAFETY_ROLES, PARENT_ROLES):
                doubts += [doubt] if found & {"column:vote", "column:parent"} or chosen & {"vote", "parent"} else []
            elif "no column was found" not in str(doubt) or chosen or len(found) > (roles is TREE_ROLES):
                doubts.append(doubt)
            continue
        if roles is SAFETY_ROLES:
            return *safety_function_in(table), table
        if roles is PARENT_ROLES:
            return *tree_by_parent_in(table), table
        if roles is TREE_ROLES:
            return fault_tree_in(table), (), table
        if roles is not SET_ROLES:
            return *network_in(table), table
        if table.has("path") or table.has("cut"):
            return set_list_in(table), (), table
    rows: Rows = [*table.preamble, table.headers, *table.rows]
    if all(len(row) > 2 and is_gate_type(cell_text(row[1])) for row in rows):
        table = read_table(source, TREE_ROLES, options, unwritten=("gate", "type", "inputs"))
        table.note("The table has no header, and was read as gate, type and inputs.")
        return fault_tree_in(table), (), table
    if doubts:
        raise doubts[0]
    raise NoModelError(
        f"{source.name}: this is no model of a system. Its columns are {quoted(table.headers)}, but a network needs "
        "“from” and “to”, a fault tree “gate”, “type” and “inputs”, a safety function “name” and “vote”, and a list "
        "“path” or “cut”. "
        "Check that this is the right file, then rename the columns."
    )


def read_common_causes(source: Source, options: ReadOptions | None = None) -> Loaded[tuple[CommonCause, ...]]:
    """Read β-factor groups, one a row."""
    table = read_table(source, GROUP_ROLES, options)
    names, members = table.text("group", required=True), lists_in(table, "members")
    betas = shares(table, "beta", required=True).tolist()
    table.check()
    groups: dict[str, CommonCause] = {}
    for index, name in enumerate(names):
        try:
            if name in groups:
                raise InputError(f"the group “{name}” is in an earlier row too; list all its members in one row")
            groups[name] = CommonCause.checked(name=name, members=members[index], beta=betas[index])
        except InputError as error:
            table.reject(index, str(error))
    return table.finish(tuple(groups.values()))


def read_expressions(source: Source, options: ReadOptions | None = None) -> Loaded[tuple[System, ...]]:
    """Read systems, each a row with its name and its expression."""
    table, systems = read_table(source, EXPRESSION_ROLES, options), []
    rows = zip(table.text("name", required=True), table.text("works_while", required=True), strict=True)
    for index, (name, text) in enumerate(rows):
        try:
            systems += [System.checked(name=name, model=Expression.checked(text=text))] if name and text else []
        except InputError as error:
            table.reject(index, str(error))
    return table.finish(tuple(systems))
