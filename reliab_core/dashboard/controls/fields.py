"""Single inputs. Each shows the study's value and hands a new one to `apply`; a refusal appears beside it."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeVar, overload

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls.widgets import notes, plain
from reliab_core.errors import InputError, ReliabError
from reliab_core.tables import cell_text, parse_number

T = TypeVar("T")


def attempt(key: str, do: Callable[[], object]) -> None:
    """Run a change, and keep its refusal to be shown by `show_problem`."""
    problems = state.session().problems
    problems.pop(key, None)
    try:
        do()
    except ReliabError as error:
        problems[key] = str(error)


def show_problem(key: str, *, once: bool = False) -> None:
    """Say why the last change under this key was refused."""
    problems = state.session().problems
    if problem := problems.pop(key, None) if once else problems.get(key):
        notes([problem], "error")


def _bind(key: str, value: object, apply: Callable[[Any], object], *, keep_refused: bool) -> dict[str, Any]:
    """Make a widget follow the study. Refused text stays, to be mended, for as long as the study's value does."""
    now = state.session()
    if key not in st.session_state or now.forms.get(key, value) != value:
        now.problems.pop(key, None)
    now.forms[key] = value
    if (key not in st.session_state or st.session_state[key] != value) and not (keep_refused and key in now.problems):
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: attempt(key, lambda: apply(st.session_state[key]))}


def text_field(
    label: str, value: str, apply: Callable[[str], object], *, key: str, lines: int = 1, **options: Any
) -> None:
    """Text on one line or several. `options`, such as `help` and `placeholder`, go to Streamlit's widget."""
    bound = _bind(key, value, lambda text: apply(text.strip()), keep_refused=True)
    if lines == 1:
        st.text_input(plain(label), autocomplete="off", **bound, **options)
    else:
        st.text_area(plain(label), height=max(24 * lines + 44, 98), **bound, **options)
    show_problem(key)


@overload
def number_field(
    label: str,
    value: float | None,
    apply: Callable[[float], object],
    *,
    key: str,
    optional: Literal[False] = False,
    **options: Any,
) -> None: ...
@overload
def number_field(
    label: str,
    value: float | None,
    apply: Callable[[float | None], object],
    *,
    key: str,
    optional: Literal[True],
    **options: Any,
) -> None: ...
def number_field(
    label: str, value: float | None, apply: Callable[[Any], object], *, key: str, optional: bool = False, **options: Any
) -> None:
    """A number, typed as text because Streamlit's number box misreads `2,5e-7`. If `optional`, empty is None."""

    def take(text: str) -> None:
        if not text and not optional:
            raise InputError(f"“{label}” cannot be empty. Type a number.")
        apply(parse_number(text) if text else None)

    text_field(label, "" if value is None else cell_text(float(f"{value:.12g}")), take, key=key, **options)


def choice_field(
    label: str,
    choices: Sequence[T],
    value: T,
    apply: Callable[[T], object],
    *,
    key: str,
    words: Callable[[T], str] = str,
    optional: bool = False,
    **options: Any,
) -> None:
    """A drop-down. A value that is not among the choices, such as a broken link, is shown as missing.

    One that starts empty must be `optional`: otherwise Streamlit reads a box that was cleared as its first choice.
    """

    def shown(choice: T) -> str:
        return words(choice) + ("" if choice in choices else " (missing)")

    listed = list(choices) if value in choices or value is None else [value, *choices]
    bound = _bind(key, value, apply, keep_refused=False)
    st.selectbox(
        plain(label),
        listed,
        index=0 if value in listed and not optional else None,
        format_func=shown,
        **bound,
        **options,
    )
    show_problem(key, once=True)


def switch_field(label: str, value: bool, apply: Callable[[bool], object], *, key: str, **options: Any) -> None:
    """An on-off switch."""
    st.toggle(plain(label), **_bind(key, value, apply, keep_refused=False), **options)
    show_problem(key, once=True)


def action(label: str, do: Callable[[], object], *, key: str, **options: Any) -> None:
    """A button that changes the study."""
    st.button(plain(label), key=key, on_click=attempt, args=(key, do), **options)
    show_problem(key, once=True)
