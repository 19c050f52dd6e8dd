"""The one cache for results that are large, or that report their progress. Plain ones use `functools.lru_cache`."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Concatenate, Generic, ParamSpec, TypeVar

from reliab_core.records import Progress

P = ParamSpec("P")
T = TypeVar("T")
Reporting = Callable[Concatenate[Progress, P], T]

_ENTRY_BYTES = 4096
_IDLE = 5_000


class Cache(Generic[T]):
    """Keeps the most recently used results, up to `megabytes` by their `size` in bytes. Safe across threads.

    One that 5,000 look-ups have passed by goes too, so that small results do not slowly fill the whole allowance.
    """

    def __init__(self, megabytes: int, size: Callable[[T], int]) -> None:
        self._free = megabytes << 20
        self._size = size
        self._kept: OrderedDict[Hashable, tuple[T, int]] = OrderedDict()
        self._lookups = 0
        self._lock = threading.Lock()

    def recall(self, key: Hashable, compute: Callable[[], T]) -> T:
        """The result that is kept under the key, or else a new one."""
        with self._lock:
            self._lookups += 1
            if found := self._kept.pop(key, None):
                self._kept[key] = (found[0], self._lookups)
                return found[0]
        value = compute()
        with self._lock:
            if key not in self._kept:
                self._kept[key] = (value, self._lookups)
                self._free -= self._size(value) + _ENTRY_BYTES
            while len(self._kept) > 1 and (
                self._free < 0 or next(iter(self._kept.values()))[1] < self._lookups - _IDLE
            ):
                self._free += self._size(self._kept.popitem(last=False)[1][0]) + _ENTRY_BYTES
        return value


def remembered(count: int) -> Callable[[Reporting[P, T]], Reporting[P, T]]:
    """Keep a function's last results. Its first argument, the progress callback, is no part of the key."""

    def decorate(function: Reporting[P, T]) -> Reporting[P, T]:
        cache = Cache[T](count, lambda _: 2**20 - _ENTRY_BYTES)

        @wraps(function)
        def call(progress: Progress, /, *args: P.args, **kwargs: P.kwargs) -> T:
            return cache.recall((args, *kwargs.items()), lambda: function(progress, *args, **kwargs))

        return call

    return decorate
