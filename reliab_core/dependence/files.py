"""A network's expression and its elements' reliabilities as files."""

import pandas as pd

from reliab_core.dependence.comparison import element_reliabilities
from reliab_core.dependence.inputs import DependenceInputs
from reliab_core.dependence.network import network
from reliab_core.errors import InputError, ReliabError
from reliab_core.systems import expression_text
from reliab_core.tables import Loaded, ReadOptions, Role, Source, read_table, shares

_ROLES = (
    Role("name", "element|component|id|элемент|компонент|наименование|имя", True),
    Role("reliability", "r|p|надежность|вбр|вероятность безотказной работы", True, "reliability|надежность"),
)


def read_expression(source: Source, _options: ReadOptions | None = None) -> Loaded[str]:
    """Read a text file that holds an expression, and give it on one line."""
    text = source.text()
    try:
        return Loaded(expression_text(network(text).tree))
    except ReliabError as error:
        raise InputError(f"{source.name}: {error}") from None


def read_reliabilities(source: Source, options: ReadOptions | None = None) -> Loaded[tuple[tuple[str, float], ...]]:
    """Read each element's chance of working. One with none keeps the general figure."""
    table = read_table(source, _ROLES, options)
    found: dict[str, float] = {}
    for index, (name, value) in enumerate(
        zip(table.text("name", required=True), shares(table, "reliability"), strict=True)
    ):
        if name in found:
            table.reject(index, f"“{name}” comes twice; keep one row for it")
        elif value >= 0:
            found[name] = float(value)
    return table.finish(tuple(found.items()))


def reliabilities_table(inputs: DependenceInputs) -> pd.DataFrame:
    """Every element with its own figure, or none where the general one holds, as `read_reliabilities` reads them."""
    own = dict(inputs.reliabilities)
    names = list(element_reliabilities(inputs) | own)
    return pd.DataFrame({"name": names, "reliability": pd.Series([own.get(name) for name in names], dtype=float)})
