"""Mount a part of a page that runs in the browser: plain modules of our own, with no build step."""

from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st


@cache
def _joined(files: tuple[Path, ...], suffix: str) -> str:
    return "\n".join(file.read_text(encoding="utf-8") for file in files if file.suffix == suffix)


def mount(
    files: tuple[Path, ...],
    data: Mapping[str, Any],
    heard: Callable[[Any], object] | None,
    *,
    key: str,
    isolated: bool = True,
    **options: Any,
) -> None:
    """Run the scripts among `files` as one module, in their styles. What it sends as `edit` goes to `heard`.

    Its elements outlive a redraw for as long as its key and its place on the page stay.
    """
    # Each server has a register of its own, so this cannot be done once at import.
    js, css = _joined(files, ".js"), _joined(files, ".css")
    draw = st.components.v2.component(f"reliab_{files[0].stem}", js=js, css=css or None, isolate_styles=isolated)
    name = key.replace("_", "%5F")  # A key may hold a user's name, and a component's may not hold "__".

    def take() -> None:
        if heard and (edit := st.session_state[name].get("edit")) is not None:
            heard(edit)

    draw(key=name, data=data, on_edit_change=take, **options)
