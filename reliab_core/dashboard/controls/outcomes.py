"""What came of reading a file: what was understood, its question or its refusal, and how it was read."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from reliab_core.dashboard.controls.fields import choice_field, text_field
from reliab_core.dashboard.controls.previews import as_understood
from reliab_core.dashboard.controls.widgets import notes, result_table, show_table
from reliab_core.errors import ReliabError
from reliab_core.tables import AmbiguityError, Loaded, Question, TableError, row_list
from reliab_core.tables.reading import NOT_USED

_LISTED, _PREVIEWED = 20, 6
Answer = Callable[[Question, str], object]


def ask(question: Question, answer: Answer, key: str, **options: Any) -> None:
    """A drop-down, or a box where the answer is typed."""
    field: dict[str, Any] = {"key": f"{key}:{question.key}", "apply": partial(answer, question), **options}
    if question.choices:
        choice_field(question.prompt, question.choices, question.answer, **field)
    else:
        text_field(question.prompt, question.answer or "", **field)


def show_outcome(outcome: Loaded[Any] | ReliabError | None, answer: Answer, key: str) -> None:
    """Every answer, given or assumed, can be changed."""
    if isinstance(outcome, Loaded):
        notes(outcome.warnings)
        notes([*outcome.notes, *(f"Left out {line}." for line in row_list(outcome.left_out, _LISTED))], "info")
        if len(understood := as_understood(outcome.value)):
            st.caption("What was understood: the first rows, as they will be used.")
            show_table(understood.head(_PREVIEWED).dropna(axis=1, how="all"))
        if len(outcome.left_out) > _LISTED:
            with st.expander(f"All {len(outcome.left_out):,} rows that were left out"):
                result_table(pd.DataFrame(outcome.left_out, columns=["row", "why"]), f"left out {key}")
    elif isinstance(outcome, AmbiguityError):
        cause = str(outcome).replace(outcome.question.prompt, "").rstrip(": ")
        notes([f"{cause.rstrip('.')}. The study stays as it was until this is settled."])
        ask(replace(outcome.question, answer=None), answer, key)
    else:
        notes([f"{outcome}\nThe study stays as it was."], "error")
        if isinstance(outcome, TableError) and len(outcome.rows) > _LISTED:
            result_table(pd.DataFrame(outcome.rows, columns=["row", "what is wrong"]), f"wrong rows {key}")
    settings = outcome.settings if isinstance(outcome, Loaded | TableError) else ()
    if settings:
        with st.expander("How it was read", expanded=False):
            unused = [question for question in settings if question.answer == NOT_USED]
            with st.container(horizontal=True, vertical_alignment="bottom"):
                for question in settings:
                    if question not in unused:
                        ask(question, answer, key, width=230)
                if unused:
                    with st.popover("Other columns"):
                        for question in unused:
                            ask(question, answer, key)
