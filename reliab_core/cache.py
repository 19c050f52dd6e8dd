"""The one cache for results that are large, or that report their progress. Plain ones use `functools.lru_cache`."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Sequence
from functools import partial, wraps
from typing import Concatenate, Generic, ParamSpec, Self, TypeVar

from reliab_core.records import Progress

P = ParamSpec("P")
T = TypeVar("T")
H = TypeVar("H", bound=Hashable)
Reporting = Callable[Concatenate[Progress, P], T]

_ENTRY_BYTES = 4096
_IDLE = 5_000
_BLOCK = 128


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
        self._allowance, self._idle = self._free, _IDLE

    def make_room(self, count: int) -> Self:
        """Get ready for a site of so many scenarios. For a large one it keeps more, and for longer."""
        with self._lock:
            if 10 * count > self._idle:
                self._free += int(self._allowance * (_growth(10 * count) - _growth(self._idle)))
                self._idle = 10 * count
        return self

    def by_blocks(self, key: Hashable, terms: Sequence[H], add: Callable[[Sequence[H]], T]) -> list[T]:
        """The sums of a long list in blocks. Each is kept, so that a change to one term redoes only its block."""
        size = max(_BLOCK, 2 ** (len(terms) // 32).bit_length())
        blocks = [tuple(terms[start : start + size]) for start in range(0, len(terms), size)]
        return [self.recall((key, block), partial(add, block)) for block in blocks] if len(blocks) > 1 else [add(terms)]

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
                self._free < 0 or next(iter(self._kept.values()))[1] < self._lookups - self._idle
            ):
                self._free += self._size(self._kept.popitem(last=False)[1][0]) + _ENTRY_BYTES
        return value


def _growth(idle: int) -> float:
    return min(idle / _IDLE, 3)


def remembered(count: int) -> Callable[[Reporting[P, T]], Reporting[P, T]]:
    """Keep a function's last results. Its first argument, the progress callback, is no part of the key."""

    def decorate(function: Reporting[P, T]) -> Reporting[P, T]:
        cache = Cache[T](count, lambda _: 2**20 - _ENTRY_BYTES)

        @wraps(function)
        def call(progress: Progress, /, *args: P.args, **kwargs: P.kwargs) -> T:
            return cache.recall((args, *kwargs.items()), lambda: function(progress, *args, **kwargs))

        return call

    return decorate
