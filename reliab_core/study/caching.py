"""A bounded cache for long work that reports its progress."""

from collections.abc import Callable
from contextvars import ContextVar
from functools import lru_cache
from typing import Any, Concatenate, ParamSpec, TypeVar

from reliab_core.records import Progress

P = ParamSpec("P")
T = TypeVar("T")
Reporting = Callable[Concatenate[Progress, P], T]


def remembered(size: int) -> Callable[[Reporting[P, T]], Reporting[P, T]]:
    """Like `lru_cache`, but the first argument, the progress callback, is no part of the key."""

    def decorate(function: Reporting[P, T]) -> Reporting[P, T]:
        watcher: ContextVar[Progress] = ContextVar("watcher")

        @lru_cache(maxsize=size)
        def cached(*args: Any, **kwargs: Any) -> T:
            return function(watcher.get(), *args, **kwargs)

        def call(progress: Progress, /, *args: P.args, **kwargs: P.kwargs) -> T:
            token = watcher.set(progress)
            try:
                return cached(*args, **kwargs)  # type: ignore[arg-type]
            finally:
                watcher.reset(token)

        return call

    return decorate
