"""The one description of what is presented. The screen and all four reports only lay it out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from reliab_core.figures.theme import Tone
from reliab_core.reports.cells import RESULT_DIGITS, columns_as_text, printable

_CURVE_ROWS = 16


@dataclass(frozen=True, eq=False)
class Chart:
    """A figure of lines, areas, markers or bars. `note` explains its terms in a line.

    A `map` or a `drawing` fills a slide by itself, under what it `says`, which is worked out only if it is shown.
    """

    title: str
    figure: go.Figure
    note: str = ""
    form: Literal["chart", "map", "drawing"] = "chart"
    says: Callable[[], str] = str

    @property
    def finding(self) -> str:
        """Its own answer, if it has one."""
        return self.says()


@dataclass(frozen=True, eq=False)
class Table:
    """Numbers as numbers, with units in the headers. Where room is short, a `curve` is thinned and not cut off.

    An appendix on paper has at `most` so many of its rows.
    """

    title: str
    frame: pd.DataFrame
    note: str = ""
    curve: bool = False
    digits: int = RESULT_DIGITS
    most: int = 60

    def as_text(self, most: int) -> tuple[list[str], list[list[str]], str]:
        """The headers, the first rows as people read them, and a line on the rows that were cut."""
        count = len(self.frame)
        most = min(most, _CURVE_ROWS) if self.curve else most
        thinned = self.curve and count > most
        frame = (
            self.frame.iloc[np.linspace(0, count - 1, most).round().astype(int)] if thinned else self.frame.head(most)
        )
        headers = [printable(str(header)) for header in frame.columns]
        values = frame.to_numpy(dtype=object).T.tolist()
        columns = columns_as_text(headers, values, self.digits, abscissa=self.curve)
        kept = [index for index, column in enumerate(columns) if any(column) or not count]
        rows = [[columns[index][row] for index in kept] for row in range(len(frame))]
        cut = f"{'A spread of' if thinned else 'The first'} {most:,} of {count:,} rows; the Excel report has them all."
        return [headers[index] for index in kept], rows, cut if count > most else ""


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
        """The panels on a wide screen: each table alone, then the map beside the charts, then each drawing."""
        charts = [panel for panel in self.panels if isinstance(panel, Chart)]
        beside = tuple(chart for chart in charts if chart.form != "drawing")
        return [
            *((panel,) for panel in self.panels if isinstance(panel, Table)),
            *([beside] if beside else []),
            *((chart,) for chart in charts if chart.form == "drawing"),
        ]

    @property
    def in_turn(self) -> list[Panel]:
        """The panels one after another: tables, then charts, then maps and drawings."""
        return sorted(self.panels, key=lambda panel: 0 if isinstance(panel, Table) else 1 + (panel.form != "chart"))

    def screens(self) -> Iterator["Section"]:
        """The section in parts that each fit a slide, with one panel each. The first has its figures and warnings."""
        panels = self.in_turn
        shares = not panels or isinstance(panels[0], Table) or panels[0].form == "chart"
        if shares or self.figures or self.lines or self.warnings:
            yield replace(self, panels=tuple(panels[:shares]), tables=())
        for panel in panels[shares:]:
            own = panel.finding if isinstance(panel, Chart) else ""
            yield Section(self.topic, self.page, own or self.finding, "plain" if own else self.tone, panels=(panel,))


@dataclass(frozen=True, eq=False)
class Report:
    """A whole study for its readers. `notice` says that data is invented; `methods` and `terms` are (title, text).

    The `briefing` answers the main questions, the `exhibits` show what lies behind the answers, and the `topics` sum up
    each part of the study.
    """

    title: str
    notice: str
    briefing: tuple[Section, ...]
    exhibits: tuple[Section, ...]
    topics: tuple[Section, ...]
    inputs: tuple[Table, ...]
    methods: tuple[tuple[str, str], ...]
    terms: tuple[tuple[str, str], ...]
    provenance: str

    @property
    def sections(self) -> tuple[Section, ...]:
        """All of them, in their order."""
        return self.briefing + self.exhibits + self.topics

    @property
    def summary(self) -> tuple[Section, ...]:
        """What the first page sums up: the briefing, or in a study with none the topics."""
        return self.briefing or self.topics

    @property
    def chapters(self) -> list[tuple[str, tuple[Section, ...]]]:
        """The findings, and then the topics that are only their background."""
        if not self.briefing:
            return [("Findings", self.topics + self.exhibits)]
        return [("Findings", self.briefing + self.exhibits), *([("Background", self.topics)] if self.topics else [])]

    @property
    def warnings(self) -> tuple[str, ...]:
        """The warnings that bear on the summary, each once. Any other stands beside its own topic."""
        return tuple(dict.fromkeys(warning for section in self.summary for warning in section.warnings))
