"""A scale of wear as a table, in and out."""

import re

import numpy as np
import pandas as pd

from reliab_core.errors import InputError
from reliab_core.tables import Loaded, ReadOptions, Role, Source, read_table, shares
from reliab_core.wear.inputs import MOST_BANDS, SCALES, Scale

_ROLES = (
    Role(
        "upper_edge",
        r"(?:wear )?(?:up )?to|upper(?: limit| bound)?|edge|(?:wear )?(?:band|range)|wear|max"
        r"|верхняя граница|(?:износ )?до|(?:физический )?износ|интервал(?: износа)?",
        True,
    ),
    Role("probability", "p|share|вероятность|доля"),
)


def read_scale(source: Source, options: ReadOptions | None = None) -> Loaded[Scale]:
    """Read bands by their upper edges, or as ranges such as 21–50. A probability defaults to the band's width."""
    table = read_table(source, _ROLES, options)
    cells = [re.sub(r"^[\d.,]+ ?%? ?[-–—] ?", "", c) if isinstance(c, str) else c for c in table.cells("upper_edge")]
    edges = table.numbers("upper_edge", cells=cells, positive=True, high=100, percent=True, required=True)
    for index in np.flatnonzero(np.diff(edges) <= 0).tolist():
        table.reject(index + 1, "its upper edge is not above that of the row before; list the bands from least worn")
    given = not np.isnan(table.numbers("probability")).all()
    probabilities = shares(table, "probability", required=True) if given else np.diff(edges, prepend=0) / 100
    table.check()
    if not 1 <= len(table) <= MOST_BANDS:
        raise table.error(f"it has {len(table):,} bands. A scale needs 1 to {MOST_BANDS}, one in each row.")
    if not given:
        table.note("There are no probabilities, so each band's is its share of the scale.")
    fields = {"edges": tuple(edges.tolist()), "probabilities": tuple(probabilities.tolist())}
    try:
        scale = Scale.checked(name="own", **fields)
    except InputError as error:
        raise table.error(f"{str(error).partition(': ')[2]}. Or leave every probability empty.") from None
    return table.finish(next((known for known in SCALES.values() if known.replace(name="own") == scale), scale))


def scale_table(scale: Scale) -> pd.DataFrame:
    """The bands, as `read_scale` reads them."""
    return pd.DataFrame({"upper edge (%)": scale.edges, "probability": scale.probabilities})
