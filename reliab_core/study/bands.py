"""The user's bands for the risk matrix."""

from bisect import bisect
from typing import Self

from pydantic import model_validator

from reliab_core.records import Positive, Record

_ON_THE_EDGE = 1 + 1e-9


class Bands(Record):
    """The rising edges between the matrix's rows, a year, and between its columns, in deaths."""

    frequencies: tuple[Positive, ...] = (1e-6, 1e-5, 1e-4, 1e-3)
    deaths: tuple[Positive, ...] = (0.1, 1, 10, 100)

    @model_validator(mode="after")
    def _rise(self) -> Self:
        if any(
            not 1 <= len(edges) <= 9 or sorted(set(edges)) != list(edges) for edges in (self.frequencies, self.deaths)
        ):
            raise ValueError("each axis needs 1 to 9 edges, in rising order")
        return self

    def cell(self, frequency: float, deaths: float) -> tuple[int, int]:
        """The row and the column, from 0 at the lowest. A figure on an edge is in the band above it.

        >>> Bands().cell(1e-4, 0.5)
        (3, 1)
        """
        return bisect(self.frequencies, frequency * _ON_THE_EDGE), bisect(self.deaths, deaths * _ON_THE_EDGE)
