"""Work out the example's first screen while the server starts and the browser loads, so that nobody waits for it."""

import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager


def _warm() -> None:
    from reliab_core.reports.briefing import verdict
    from reliab_core.study import example_study

    verdict(example_study())


_THREAD = threading.Thread(target=_warm, daemon=True)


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
