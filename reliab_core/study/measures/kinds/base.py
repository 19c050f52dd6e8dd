"""All that a kind of change must say about itself."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from reliab_core.study.measures.records import Change
    from reliab_core.study.model import Study

Target = Literal["component", "item of equipment", "scenario", "event tree", "frame", "place", "group of people"]
Effect = Literal["failure data", "frequency", "strength", "consequences"]


@dataclass(frozen=True, kw_only=True)
class ChangeKind:
    """One kind of change. The reader, the form and the search for the best set read this."""

    targets: tuple[Target, ...]
    """What it can act on. A renamed one is followed."""
    value: str
    """What its value means."""
    bounds: Literal["any", "above 0", "from 0 to 1"]
    extras: tuple[str, ...] = ()
    """The further fields of `Change` that it takes."""
    effect: Effect
    """Which part of the study must be worked out again."""
    apply: Callable[[Study, Sequence[Change]], Study]
    """Carry out all of a set's changes of this kind. Their targets exist, and their order must not matter."""

    @property
    def target_words(self) -> str:
        """What it can act on, in a sentence."""
        return " or ".join(f"{'an' if target[0] in 'ei' else 'a'} {target}" for target in self.targets)
