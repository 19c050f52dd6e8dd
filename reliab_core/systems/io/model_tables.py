"""Networks, fault trees and lists of paths or cuts, from tables."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from typing import get_args

from reliab_core.components import FIGURE_ROLES, Component, components_in, has_failure_data
from reliab_core.errors import InputError
from reliab_core.spelling import plainly
from reliab_core.systems.fault_tree import FaultTree, Gate, GateKind, top_gates
from reliab_core.systems.io.name_lists import split_names
from reliab_core.systems.model import Link, Network, SetList
from reliab_core.tables import Role, Table, fold, is_no_data
from reliab_core.tables.headers import fit
from reliab_core.wording import quoted

_END = "(?: ?(?:node|bus|vertex|id))?"
NETWORK_ROLES = (
    Role(
        "from",
        rf"(?:from|start){_END}|(?:node|bus) ?(?:1|a|i)|от|из|откуда|начало|(?:начальный узел|узел (?:1|начала))",
        True,
        names=True,
    ),
    Role(
        "to",
        rf"(?:to|end){_END}|(?:node|bus) ?(?:2|b|j)|до|в|куда|конец|(?:конечный узел|узел (?:2|конца))",
        True,
        names=True,
    ),
    Role(
        "name",
        r"(?:link|line|edge|branch|component|element)(?: (?:name|id))?|u?id|tag"
        r"|наименование|название|имя|элемент|связь|линия",
    ),
    Role("directed", r"one way|direction|направлен\w*|односторонн\w*"),
    Role("source", "исток|источник"),
    Role("target", "sink|сток|цель|потребитель"),
    *FIGURE_ROLES,
)
TREE_ROLES = (
    Role("gate", r"gate (?:name|id)|name|event|output|вентиль|событие|имя|название|наименование", True, names=True),
    Role("type", r"(?:gate )?(?:type|kind|logic)|operator|тип(?: вентиля)?|логика|операция", True),
    Role("inputs", r"input|children|arguments|causes|входы|вход|причины", True, rest=True, names=True),
    Role("top", r"top (?:gate|event)|вершина|вершинное событие"),
)
PARENT_ROLES = (
    Role("name", r"id|node|(?:event|gate)(?: name| id)?|событие|имя|название|наименование", True, names=True),
    Role("parent", r"parent (?:gate|id|name|event|node)|output to|feeds|родитель", True, names=True),
    Role("type", TREE_ROLES[1].synonyms + "|gate|node type", True),
    *FIGURE_ROLES,
)
SET_ROLES = (
    Role("path", r"(?:minimal )?paths?(?: sets?)?|(?:минимальны[йе] )?пут[ьи]", rest=True, names=True),
    Role("cut", r"(?:minimal )?cuts?(?: sets?)?|mcs|(?:минимальн[оы]е )?сечени[ея]", rest=True, names=True),
)
_KINDS = {
    "и": "and",
    "или": "or",
    "не": "not",
    "искл или": "xor",
    "inhibit": "and",
    "запрет": "and",
    "&": "and",
    "|": "or",
    "истина": "true",
    "ложь": "false",
}
_VOTE = re.compile(r"(?:at ?least|vote|не менее)[ (]*(\d{1,6})\)?|(\d{1,6}) ?(?:oo|/|-?out[ -]of-?|of|из) ?(\d{1,6}|n)")
_RANGE = re.compile(r"cardinality[ (]*(\d{1,6})(?:\W+| to )(\d{1,6})\)?")
_EVENT = re.compile(
    r"|-|(?:(?:basic|undeveloped|primary|condition(?:ing|al)?|initiating)(?: event)?)|event|be|leaf|событие"
)
_MOST_CHOICES = 2000


def network_in(table: Table) -> tuple[Network, tuple[Component, ...]]:
    """A network, and the figures in its links' own rows."""
    starts, ends = table.text("from", required=True), table.text("to", required=True)
    starts, ends = _same_nodes(table, starts, ends)
    typed = table.text("name")
    names = link_names(typed, starts, ends)
    figures = components_in(table, names) if has_failure_data(table) else [None] * len(table)
    one_way = table.flags(
        "directed",
        ("directed", "one way", "one-way", "→", "->"),
        ("undirected", "two way", "two-way", "both", "↔", "<->"),
    )
    own: dict[str, Component] = {}
    for index, component in enumerate(figures):
        if component and own.setdefault(component.name, component) != component:
            table.reject(index, f"“{component.name}” has other figures in an earlier row; give each link its own name")
    table.check()
    # Where unnamed links have figures, one without is missing data, and keeps its name so as to be reported.
    expected = any(figure and not named for figure, named in zip(figures, typed, strict=True))
    links = [
        Link(start=start, end=end, name=name if named or expected else None, directed=directed)
        for start, end, name, named, directed in zip(starts, ends, names, typed, one_way, strict=True)
    ]
    stated = {role: _stated(table, role, {*starts, *ends}) for role in ("source", "target")}
    return joined(table, links, stated), tuple(own.values())


def _same_nodes(table: Table, *columns: list[str]) -> list[list[str]]:
    """Ask about nodes that differ only in case, width or a closing mark. Letters such as a and A are told apart."""
    counts = Counter(node for column in columns for node in column)
    usual: dict[str, str] = {}
    meant = {node: usual.setdefault(plainly(node), node) for node, _ in counts.most_common() if len(node) > 1}
    if twins := [f"“{node}” and “{other}”" for node, other in meant.items() if node != other]:
        prompt = f"Are {twins[0]}, and any like them, the same node?"
        if table.ask("nodes", prompt, ("same", "different")) == "same":
            return [[meant.get(node, node) for node in column] for column in columns]
    return list(columns)


def link_names(typed: Sequence[str], starts: Sequence[str], ends: Sequence[str]) -> list[str]:
    """Name each unnamed link after its ends, apart from every other name."""
    taken, seen, names = {*typed, *starts, *ends}, Counter[str](), list(typed)
    for index, stem in enumerate(map("{}–{}".format, starts, ends)):
        while not names[index] or (not typed[index] and names[index] in taken):
            seen[stem] += 1
            names[index] = stem + (f" ({seen[stem]})" if seen[stem] > 1 else "")
        taken.add(names[index])
    return names


def joined(table: Table, links: Sequence[Link], stated: dict[str, str | None]) -> Network:
    """The network of these links, asking for the source and the target where the file does not say."""
    if not links:
        raise table.error("it has no links. Add a row for each, with the nodes that it joins.")
    nodes = list(dict.fromkeys(node for link in links for node in (link.start, link.end)))
    if twice := [name for name, count in Counter(link.name for link in links).items() if name and count > 1]:
        table.note(f"Links of one name are one element, and fail together: {quoted(twice)}.")
    if both := [name for name in {link.name: 0 for link in links}.keys() & set(nodes) if name]:
        table.note(f"A link and a node of one name are one element, and fail together: {quoted(sorted(both))}.")
    ends = {role: _choose(table, role, f"Which node is the {role}?", nodes, node) for role, node in stated.items()}
    try:
        return Network.checked(links=tuple(links), **ends)
    except InputError as error:
        raise table.error(f"{error}.") from None


def _choose(table: Table, key: str, prompt: str, names: Sequence[str], default: str | None) -> str:
    """Ask for one of many names, listing them only while they are few enough to read."""
    answer = table.options.answers.get(key, default)
    if answer is not None and answer not in names:
        prompt = f"{prompt} There are {quoted(names)}."
    return table.ask(key, prompt, names if len(names) <= _MOST_CHOICES else (), default)


def _stated(table: Table, role: str, nodes: Collection[str]) -> str | None:
    """A column of this name may just as well say where the figures came from."""
    found = set(table.text(role)) - {""}
    return found.pop() if len(found) == 1 and found <= set(nodes) else None


def fault_tree_in(table: Table) -> FaultTree:
    """A fault tree, one gate a row."""
    names, kinds = table.text("gate", required=True), table.text("type", required=True)
    lists = lists_in(table, "inputs", set(names))
    gates, seen = [], set()
    for index, (name, kind, inputs) in enumerate(zip(names, kinds, lists, strict=True)):
        try:
            if name in seen:
                raise InputError(f"the gate “{name}” is in an earlier row too; give each gate one row")
            if name and kind:
                gates.append(Gate.checked(name=name, inputs=inputs, **_gate_type(kind, len(inputs))))
                seen.add(name)
        except InputError as error:
            table.reject(index, str(error))
    marked = [name for name, flag in zip(names, table.flags("top"), strict=True) if flag]
    table.check()
    for at in table.unused():
        if any(fit(table.headers[at], role) for role in FIGURE_ROLES if role.name in ("probability", "failure_rate")):
            table.warn(f"“{table.headers[at]}” is not used, since a gate's probability follows from its inputs.")
    return topped(table, gates, marked)


def tree_by_parent_in(table: Table) -> tuple[FaultTree, tuple[Component, ...]]:
    """A fault tree in which each gate and event has a row that names its parent, or one for each of its parents."""
    names, kinds, parents = table.text("name", required=True), table.text("type"), table.text("parent")
    figures = components_in(table, names) if has_failure_data(table) else [None] * len(table)
    inputs: dict[str, list[str]] = {}
    for index, (name, parent) in enumerate(zip(names, parents, strict=True)):
        for above in () if is_no_data(parent) else split_names(parent, names) if "," in parent else (parent,):
            inputs.setdefault(above, []).append(name)
            if above not in names:
                table.reject(index, f"its parent “{above}” has no row; correct the name, or add that gate")
    gates: dict[str, Gate] = {}
    own: dict[str, Component] = {}
    for index, (name, kind, data) in enumerate(zip(names, kinds, figures, strict=True)):
        try:
            if not _EVENT.fullmatch(fold(kind)):
                gate = Gate.checked(
                    name=name, inputs=inputs.get(name, ()), **_gate_type(kind, len(inputs.get(name, ())))
                )
                if gates.setdefault(name, gate) != gate:
                    raise InputError(f"the gate “{name}” has another type in an earlier row; correct one")
            if data and own.setdefault(name, data) != data:
                raise InputError(f"“{name}” has other figures in an earlier row; correct one, or rename it")
        except InputError as error:
            table.reject(index, str(error))
    for name in inputs.keys() & set(names) - gates.keys() if not table.wrong else ():
        table.reject(names.index(name), f"“{name}” has inputs, so it is a gate; give its type, such as and or or")
    table.check()
    if stated := [name for name in gates if own.pop(name, None)]:
        table.warn(f"The figures of {quoted(stated)} are not used, since a gate's probability follows from its inputs.")
    if adrift := [name for name in names if name not in gates and not any(name in below for below in inputs.values())]:
        table.warn(f"These events have no parent, and so play no part: {quoted(adrift)}.")
    return topped(table, list(gates.values())), tuple(own.values())


def is_gate_type(text: str) -> bool:
    """Whether a cell names a type of gate."""
    kind = fold(text).removesuffix(" gate")
    return kind in _KINDS or kind in get_args(GateKind) or bool(_VOTE.fullmatch(kind))


def lists_in(table: Table, role: str, whole: Collection[str] = ()) -> list[tuple[str, ...]]:
    """Each row's names. Cells under no header, to the right of the column, carry on the list.

    A lone name with spaces stays whole if it is in `whole`, or stands between commas in another row.
    """
    beyond = []
    for position in range(table.positions[role] + 1, len(table.headers)):
        if not table.headers[position].startswith("(column"):
            break
        beyond.append(table.text(position))
        table.used.add(position)
    texts = [", ".join(filter(None, cells)) for cells in zip(table.text(role), *beyond, strict=True)]
    known = {*whole, *(name for text in texts if "," in text for name in split_names(text) if "," not in name)}
    return [split_names(text, known) for text in texts]


def _gate_type(text: str, inputs: int) -> dict[str, object]:
    kind = fold(text).removesuffix(" gate")
    if vote := _VOTE.fullmatch(kind):
        if vote[3] not in (None, "n") and int(vote[3]) != inputs:
            raise InputError(f"“{text}” does not fit its {inputs} inputs; correct the type or the inputs")
        if "oo" in kind and 2 * int(vote[2]) != inputs + 1:
            raise InputError(
                f"“{text}” could count working or failed inputs; write atleast k, where k inputs must fail"
            )
        return {"kind": "atleast", "least": int(vote[1] or vote[2])}
    if span := _RANGE.fullmatch(kind):
        return {"kind": "cardinality", "least": int(span[1]), "most": int(span[2])}
    if kind not in {*_KINDS, *_KINDS.values(), "nand", "nor", "iff", "imply"}:
        raise InputError(f"the type “{text[:40]}” is unknown; use and, or, not, xor, or atleast with a number")
    return {"kind": _KINDS.get(kind, kind)}


def topped(table: Table, gates: Sequence[Gate], marked: Sequence[str] = (), **more: object) -> FaultTree:
    """The tree of these gates, asking for its top where several gates could be it."""
    if not gates:
        raise table.error("it has no gates. Add one for the top event, with its type and inputs.")
    try:
        tree = FaultTree.checked(gates=tuple(gates), top=gates[0].name, **more)
    except InputError as error:
        raise table.error(f"{error}.") from None
    tops = marked or top_gates(gates) or [tree.top]
    chosen = table.options.answers.get("top")
    if len(tops) > 1 or chosen:
        choices = [*tops, *(gate.name for gate in gates if gate.name == chosen and chosen not in tops)]
        prompt = f"Which gate is the top event? No other gate uses {quoted(tops)}."
        chosen = table.ask("top", prompt, choices)
    return tree.model_copy(update={"top": chosen or tops[0]})


def set_list_in(table: Table) -> SetList:
    """A list of paths or of cuts, one a row."""
    if table.has("path") == table.has("cut"):
        raise table.error("it needs one column, headed either “path” or “cut”. Keep just one of them.")
    role = "path" if table.has("path") else "cut"
    table.text(role, required=True)
    sets = lists_in(table, role)
    table.check()
    if all(len(names) == 1 and names[0].isdigit() for names in sets) and len(table.headers) > 1:
        raise table.error(f"“{table.header(role)}” only numbers the rows. Put that header over the lists of names.")
    if not sets or not all(sets):
        raise table.error(f"a {role} is missing or empty. Give each a row, with commas between its elements.")
    return SetList(form="paths" if role == "path" else "cuts", sets=tuple(sets))
