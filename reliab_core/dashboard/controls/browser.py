"""Mount a part of a page that runs in the browser: plain modules of our own, with no build step."""

from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from reliab_core.dashboard.controls.fields import attempt, show_problem


@cache
def _joined(files: tuple[Path, ...], suffix: str) -> str:
    return "\n".join(file.read_text(encoding="utf-8") for file in files if file.suffix == suffix)


def mount(files: tuple[Path, ...], data: Mapping[str, Any], apply: Callable[[Any], object], *, key: str) -> None:
    """Run the scripts among `files` as one module, in their styles. What it sends as `edit` goes to `apply`."""
    # Each server has a register of its own, so this cannot be done once at import.
    draw = st.components.v2.component(f"reliab_{files[0].stem}", js=_joined(files, ".js"), css=_joined(files, ".css"))
    name = key.encode().hex()  # A key may hold a user's name, and a component's may not hold "__".

    def take() -> None:
        if (edit := st.session_state[name].get("edit")) is not None:
            attempt(key, lambda: apply(edit))

    draw(key=name, data=data, on_edit_change=take)
    show_problem(key, once=True)
