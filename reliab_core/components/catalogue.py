"""Find a component, or one of its failure modes, by the name that a model gives it."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from reliab_core.components.record import Component


class Found(NamedTuple):
    """A component and, where only one of its modes is meant, that mode."""

    component: Component
    mode: Component | None = None


class Catalogue:
    """Components by name. A mode is `Valve: leaks`, `Valve (2)` for the second, or its own name if that is unique."""

    def __init__(self, components: Iterable[Component]) -> None:
        self.components = {component.name: component for component in components}

    @cached_property
    def _modes(self) -> dict[str, Found]:
        every = [(Found(item, mode), n) for item in self.components.values() for n, mode in enumerate(item.modes, 1)]
        alone = Counter(found.mode.name for found, _ in every if found.mode)
        names: dict[str, Found] = {}
        for found, place in every:
            whole, mode = found.component.name, found.mode.name if found.mode else ""
            spellings = [f"{whole} {mode}", f"{whole} ({place})", *([mode] if alone[mode] == 1 else [])]
            names |= dict.fromkeys(map(_words, spellings), found)
        return names

    def find(self, name: str) -> Found | None:
        """What a name stands for, if anything."""
        if name in self.components:
            return Found(self.components[name])
        return self._modes.get(_words(name)) if self._modes else None


def _words(name: str) -> str:
    """Any mark may part a component from its mode, but a number counts as a place only in brackets."""
    return " ".join(re.findall(r"\(\d+\)$|[^\W_]+", name.casefold()))
