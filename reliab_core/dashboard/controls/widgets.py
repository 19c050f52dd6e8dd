"""What pages show: headings, figures, charts, tables and messages, with users' text kept as text."""

import html
import math
import re
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Literal, TypeVar

import pandas as pd
import streamlit as st

from reliab_core.dashboard.controls.charts import chart as chart
from reliab_core.dashboard.controls.charts import clickable_chart as clickable_chart
from reliab_core.dashboard.controls.charts import large_chart as large_chart
from reliab_core.errors import ReliabError
from reliab_core.figures.theme import MARKS, Tone
from reliab_core.records import Progress
from reliab_core.tables import to_csv, to_xlsx
from reliab_core.wording import rough_percent

Option = TypeVar("Option", bound=str)
_SHOWN_ROWS = 5_000
_SHOWN_NOTES = 12
_QUIET_SECONDS = 0.3
_QUIET: dict[str, Any] = {"on_click": "ignore", "type": "tertiary"}
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def plain(text: str) -> str:
    r"""Make text safe wherever Streamlit reads Markdown: labels, options, messages and captions.

    Backslashes do not stop bare addresses, emoji codes or arrows, so an invisible joiner breaks those up.

    >>> plain("![a](b)")
    '!\\[a\\](b)'
    """
    text = re.sub(r"(:(?=\S)|@|www(?=\.)|[-<>~](?=[-=>]))", "\\1\u2060", text, flags=re.IGNORECASE)
    text = re.sub(r"([\\`*_\[\]<>#$~|&]|:(?=\S))", r"\\\1", text)
    return re.sub(r"(?m)^\s*(?:(\d+)([.)])|([-+=:]))", r"\1\\\2\3", text).replace("\n", "  \n")


def page(title: str, about: str = "") -> None:
    """Start a page with its title and one line on what it is for."""
    st.html(f'<h1 class="rl-title">{html.escape(title)}</h1><p class="rl-about">{html.escape(about)}</p>')


def headline(sentence: str, tone: Tone = "plain") -> None:
    """The page's answer. A tone adds a sign as well as a colour."""
    st.html(f'<p class="rl-headline rl-{tone}">{MARKS[tone]}{html.escape(sentence)}</p>')


def metrics(figures: Iterable[Sequence[str]]) -> None:
    """A row of a few numbers, each as (label, value) or (label, value, a line that explains it)."""
    cards = (
        "".join(
            f'<div class="rl-{part}">{html.escape(text)}</div>'
            for part, text in zip(("label", "value", "hint"), figure, strict=False)
        )
        for figure in figures
    )
    st.html('<div class="rl-metrics">' + "".join(f'<div class="rl-metric">{card}</div>' for card in cards) + "</div>")


def shares(parts: Iterable[tuple[str, float]]) -> None:
    """A few names, each over a bar of its share from 0 to 1."""
    rows = (
        f'<div class="rl-share" style="background-size: {100 * share:.1f}% 3px">'
        f"<span>{html.escape(name)}</span><b>{rough_percent(share) if share >= 0.01 else 'under 1%'}</b></div>"
        for name, share in parts
    )
    st.html(f"<div>{''.join(rows)}</div>")


def large_table(rows: Sequence[Sequence[str]], title: str) -> None:
    """A short table to be read across a room. The first row is its header, and the last its total."""
    lines = (
        "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row)
        for row, tag in zip(rows, ["th", *["td"] * (len(rows) - 1)], strict=True)
    )
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    st.html(f'<table class="rl-table rl-large"><caption>{html.escape(title)}</caption>{body}</table>')


def file_stem(name: str) -> str:
    """A name that is safe for a file on any system."""
    return re.sub(r"\W+", "_", name).strip("_").lower()[:60] or "reliab"


def downloads(frame: pd.DataFrame, name: str, key: str = "") -> None:
    """Offer a table as a workbook and as CSV, each built only when it is asked for."""
    stem, key = file_stem(name), key or name
    st.download_button("↓ Excel", lambda: to_xlsx({name: frame}), f"{stem}.xlsx", _XLSX, f"{key}:xlsx", **_QUIET)
    st.download_button("↓ CSV", lambda: to_csv(frame), f"{stem}.csv", "text/csv", f"{key}:csv", **_QUIET)


def template_button(noun: str, template: pd.DataFrame, key: str) -> None:
    """Offer a few rows that show what a file should hold."""
    name = f"{file_stem(noun)}_template.csv"
    st.download_button("↓ Template", lambda: to_csv(template), name, "text/csv", f"{key}:template", **_QUIET)


def show_table(shown: pd.DataFrame, formats: Mapping[str, str] | None = None) -> None:
    """Show a table. `formats` are those of `NumberColumn`."""
    columns = {
        str(column): st.column_config.NumberColumn(format=(formats or {}).get(str(column)) or _format(values))
        for column, values in shown.items()
        if pd.api.types.is_float_dtype(values)
    }
    st.dataframe(shown, hide_index=True, column_config=columns, placeholder="—")


def result_table(frame: pd.DataFrame, name: str, formats: Mapping[str, str] | None = None) -> None:
    """Show a table with its downloads. `name` is unique on the page."""
    show_table(shown := frame.head(_SHOWN_ROWS), formats)
    with st.container(horizontal=True, vertical_alignment="center"):
        downloads(frame, name)
        if len(frame) > len(shown):
            st.caption(f"The first {len(shown):,} of {len(frame):,} rows. The downloads have them all.")


def folded_table(title: str, build: Callable[[], pd.DataFrame], formats: Mapping[str, str] | None = None) -> None:
    """A table under a fold. It is built and drawn only while that is open, since a grid is slow to draw."""
    fold = st.expander(f"Table: {title[0].lower()}{title[1:]}", key=f"fold:{title}", on_change="rerun")
    if fold.open:
        with fold:
            result_table(build(), title, formats)


def _format(values: "pd.Series[float]") -> str:
    sizes = abs(values.to_numpy(dtype=float, na_value=math.nan))
    sizes = sizes[(sizes > 0) & (sizes < float("inf"))]
    if not len(sizes):
        return "%g"
    if len(nearly_one := sizes[(sizes > 0.999) & (sizes < 1 - 1e-13)]):
        return f"%.{2 - math.floor(math.log10(1 - nearly_one.max()))}g"
    if sizes.min() < 1e-3 or sizes.max() >= 1e12:
        return "%.2e"
    return "%,.0f" if sizes.min() >= 100 or (sizes % 1 == 0).all() else "%.4g" if sizes.max() < 1e4 else "%,.3f"


def notes(lines: Iterable[str], kind: Literal["warning", "info", "error"] = "warning") -> None:
    """Show messages in one box; a long list scrolls."""
    shown = [plain(line) for line in dict.fromkeys(lines)]
    if shown:
        text = shown[0] if len(shown) == 1 else "\n".join(f"- {line}" for line in shown)
        place = st.container(height=300, border=False) if text.count("\n") > _SHOWN_NOTES else st
        getattr(place, kind)(text)


def method(markdown: str, title: str = "Method and limits") -> None:
    """Fold away our own explanation, which may have Markdown and $TeX$."""
    with st.expander(title):
        st.markdown(markdown)


def views(key: str, options: Sequence[Option]) -> Option:
    """Tabs of which only the chosen one is computed. The options are our own words."""
    if st.session_state.get(key) not in options:
        st.session_state[key] = options[0]
    chosen = st.segmented_control(
        "View", options, key=key, required=True, label_visibility="collapsed", persist_state="session"
    )
    return chosen or options[0]


@contextmanager
def progress() -> Iterator[Progress]:
    """Give long work a callback. The bar appears only once the work has taken a noticeable time."""
    slot, due = st.empty(), time.monotonic() + _QUIET_SECONDS

    def report(share: float, doing: str) -> None:
        nonlocal due
        if time.monotonic() >= due:
            slot.progress(min(max(share, 0.0), 1.0), plain(doing))
            due = time.monotonic() + 0.15

    try:
        yield report
    finally:
        slot.empty()


@contextmanager
def guarded() -> Iterator[None]:
    """Show one of our errors in place of the block's results, and let the rest of the page be drawn."""
    try:
        yield
    except ReliabError as error:
        notes([str(error)], "error")
