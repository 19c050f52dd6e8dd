"""A cache that is bounded by the bytes that it holds, since one map can be a thousand times another."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

T = TypeVar("T")
_ENTRY_BYTES = 4096


class Memory(Generic[T]):
    """Keeps the most recently used results, up to `megabytes`. Safe across threads."""

    def __init__(self, megabytes: int, size: Callable[[T], int]) -> None:
        self._free = megabytes << 20
        self._size = size
        self._kept: OrderedDict[Hashable, T] = OrderedDict()
        self._lock = threading.Lock()

    def recall(self, key: Hashable, compute: Callable[[], T]) -> T:
        """The result that is kept under the key, or else a new one."""
        with self._lock:
            if key in self._kept:
                self._kept.move_to_end(key)
                return self._kept[key]
        value = compute()
        with self._lock:
            if key not in self._kept:
                self._kept[key] = value
                self._free -= self._size(value) + _ENTRY_BYTES
            while self._free < 0:
                self._free += self._size(self._kept.popitem(last=False)[1]) + _ENTRY_BYTES
        return value
