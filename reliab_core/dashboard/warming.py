"""Work out the example's first screen while the server starts and the browser loads, so that nobody waits for it."""

import gc
import sys
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import cache

import plotly.graph_objects as go
import streamlit as st


def _warm() -> None:
    # The server hands out the browser's scripts meanwhile, and each of its many small steps waits for a turn.
    turn = sys.getswitchinterval()
    sys.setswitchinterval(turn / 20)
    # Nearly all that is made here stays for good, so looking through it for garbage is wasted.
    gc.disable()
    try:
        try:
            import pandas  # noqa: F401

            _unseen().to_json()
        finally:
            _PLOTLY_READY.set()
        from reliab_core.reports.briefing import verdict
        from reliab_core.study import example_study

        verdict(example_study())
    finally:
        gc.freeze()
        gc.enable()
        sys.setswitchinterval(turn)


_THREAD = threading.Thread(target=_warm, daemon=True)
# Plotly uses pandas and NumPy as it finds them in sys.modules, and fails on one that another thread is still importing.
_PLOTLY_READY = threading.Event()


@asynccontextmanager
async def lifespan(_app: object) -> AsyncIterator[None]:
    """Start the work with the server."""
    if _THREAD.ident is None:
        _THREAD.start()
    yield


def wait() -> None:
    """Let the work finish, so that a page does not do it a second time beside it."""
    if _THREAD.is_alive():
        _THREAD.join()


def fetch_plotly() -> None:
    """Make the browser load Streamlit's copy of Plotly, with which our charts draw, by a chart that is never shown."""
    if _THREAD.is_alive():
        _PLOTLY_READY.wait()
    st.html("<style>.st-key-plotly { display: none; }</style>")
    st.plotly_chart(_unseen(), key="plotly")


@cache
def _unseen() -> go.Figure:
    return go.Figure(layout={"template": {}, "height": 10})
