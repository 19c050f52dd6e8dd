"""Networks from GraphML, as the table of links that they amount to."""

from xml.etree.ElementTree import Element

import pandas as pd

from reliab_core.components import FIGURE_ROLES, Component, components_in, has_failure_data
from reliab_core.errors import InputError
from reliab_core.systems.io.model_tables import NETWORK_ROLES, network_in
from reliab_core.systems.model import Network
from reliab_core.tables import ReadOptions, Role, Source, Table, read_table, to_csv

_OURS = ("from", "to", "directed", "source", "target", "node")


def read_graphml(file: str, root: Element, options: ReadOptions) -> tuple[Network, tuple[Component, ...], Table]:
    """The network, its figures and how it was read. Attributes of edges and nodes are read like a table's columns."""
    graphs = list(root.iter("graph"))
    if len(graphs) != 1 or root.find(".//hyperedge") is not None:
        raise InputError(f"{file}: it must hold one graph, with no nested graphs or hyperedges. Export a plain graph.")
    graph = graphs[0]
    titles = {key.get("id"): key.get("attr.name") or "" for key in root.iter("key")}

    def attributes(element: Element) -> dict[str, str]:
        keys = (key for key in root.iterfind("key[default]") if key.get("for", "all") in (element.tag, "all"))
        given = {titles[key.get("id")]: key.findtext("default", "") for key in keys}
        given |= {titles.get(data.get("key"), data.get("key", "")): data.text or "" for data in element.findall("data")}
        return {title: text.strip() for title, text in given.items() if title}

    def cells(element: Element) -> dict[str, str]:
        return {title: text for title, text in attributes(element).items() if title.lower() not in _OURS}

    ends = {role: attributes(graph).get(role, "") for role in ("source", "target")}
    default = str(graph.get("edgedefault") == "directed")
    edges = [
        {"from": edge.get("source", ""), "to": edge.get("target", ""), "directed": edge.get("directed", default)}
        | ends
        | cells(edge)
        for edge in graph.iter("edge")
    ]
    if not edges:
        raise InputError(f"{file}: the graph has no edges. Add them, or check that this is the right file.")
    table = _as_table(file, edges, NETWORK_ROLES, options)
    ids = [edge.get("id", "") for edge in graph.iter("edge")]
    # Programs number parallel edges from 0 at each pair of nodes, and such ids are no names.
    if not table.has("name") and all(ids) and len(set(ids)) == len(ids):
        named = [edge | {"name": name} for edge, name in zip(edges, ids, strict=True)]
        table = _as_table(file, named, NETWORK_ROLES, options)
        by_id = not has_failure_data(table)
    else:
        by_id = False
    network, figures = network_in(table)
    rows = [{"node": node.get("id", "")} | cells(node) for node in graph.iter("node")]
    if any(len(row) > 1 for row in rows):
        nodes = _as_table(f"{file}, nodes", rows, (Role("node"), *FIGURE_ROLES), ReadOptions(answers=options.answers))
        if has_failure_data(nodes):
            figures += tuple(filter(None, components_in(nodes, nodes.text("node", required=True))))
            table.settings = nodes.settings | table.settings
            if by_id:
                network = network.replace(links=tuple(link.replace(name=None) for link in network.links))
        table.notes += nodes.finish(None).notes
    return network, figures, table


def _as_table(file: str, rows: list[dict[str, str]], roles: tuple[Role, ...], options: ReadOptions) -> Table:
    return read_table(Source(file, to_csv(pd.DataFrame(rows).fillna(""))), roles, options)
