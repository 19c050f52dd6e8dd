"""The one description of what is presented. The screen and all four reports only lay it out."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from reliab_core.figures.theme import Tone
from reliab_core.wording import number

_CURVE_ROWS = 16


@dataclass(frozen=True, eq=False)
class Chart:
    """A figure of lines, areas, markers or bars. `note` explains its terms in a line."""

    title: str
    figure: go.Figure
    note: str = ""


@dataclass(frozen=True, eq=False)
class Table:
    """Numbers as numbers, with units in the headers. Where room is short, a `curve` is thinned and not cut off."""

    title: str
    frame: pd.DataFrame
    note: str = ""
    curve: bool = False

    def as_text(self, most: int, digits: int = 3) -> tuple[list[str], list[list[str]], str]:
        """The headers, the first rows as people read them, and a line on the rows that were cut."""
        count = len(self.frame)
        most = min(most, _CURVE_ROWS) if self.curve else most
        thinned = self.curve and count > most
        frame = (
            self.frame.iloc[np.linspace(0, count - 1, most).round().astype(int)] if thinned else self.frame.head(most)
        )
        frame = frame.loc[:, (frame.notna() & (frame.astype(object) != "")).any()] if len(frame) else frame
        rows = [[_cell(value, digits) for value in row] for row in frame.itertuples(index=False, name=None)]
        cut = f"{'A spread of' if thinned else 'The first'} {most:,} of {count:,} rows; the Excel report has them all."
        return [str(header) for header in frame.columns], rows, cut * (count > most)


Panel = Chart | Table


@dataclass(frozen=True, eq=False)
class Section:
    """One question and its answer. `figures` are (label, value, hint); `tables` are the full results behind it."""

    topic: str
    page: str
    finding: str
    tone: Tone = "plain"
    figures: tuple[tuple[str, str, str], ...] = ()
    panels: tuple[Panel, ...] = ()
    lines: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    tables: tuple[Table, ...] = ()

    @property
    def rows(self) -> list[tuple[Panel, ...]]:
        """The panels as they stand side by side: each table alone, then what is drawn."""
        drawn = tuple(panel for panel in self.panels if not isinstance(panel, Table))
        return [*((panel,) for panel in self.panels if isinstance(panel, Table)), *([drawn] if drawn else [])]

    def screens(self) -> Iterator["Section"]:
        """The section in parts that each fit a slide. Two drawings need one to themselves."""
        groups = self.rows if self.rows and len(self.rows[0]) == 1 else [(), *self.rows]
        for index, group in enumerate(groups):
            first = index == 0
            figures, lines = (self.figures, self.lines) if first else ((), ())
            yield Section(self.topic, self.page, self.finding, self.tone, figures, group, lines, self.warnings)


@dataclass(frozen=True, eq=False)
class Report:
    """A whole study for its readers. `notice` says that data is invented; `methods` are (title, text)."""

    title: str
    notice: str
    briefing: tuple[Section, ...]
    topics: tuple[Section, ...]
    inputs: tuple[Table, ...]
    methods: tuple[tuple[str, str], ...]
    provenance: str

    @property
    def sections(self) -> tuple[Section, ...]:
        """The briefing, then the other topics."""
        return self.briefing + self.topics

    @property
    def warnings(self) -> tuple[str, ...]:
        """Every open warning, once."""
        return tuple(dict.fromkeys(warning for section in self.sections for warning in section.warnings))


def printable(text: str) -> str:
    """Text without the control characters that XML forbids."""
    return re.sub("[\x00-\x1f\x7f\ud800-\udfff\ufffe\uffff]", " ", text)


def _cell(value: object, digits: int) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, int | float | np.integer | np.floating):
        figure = float(value)
        if math.isnan(figure):
            return ""
        if figure.is_integer() and abs(figure) < 1e4:
            return f"{figure:.0f}"
        nines = -math.floor(math.log10(1 - figure)) - 1 if 0.99 < figure < 1 - 1e-14 else 0
        return re.sub(r"\.?0+ ×", " ×", number(figure, min(digits + nines, 16)))
    return "" if value is None or value is pd.NA else printable(str(value))
