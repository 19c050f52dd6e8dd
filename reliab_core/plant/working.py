"""The working of one case: each figure as it is taken or worked out, with its source."""

from collections.abc import Sequence
from typing import NamedTuple

from reliab_core.plant.equipment import Override
from reliab_core.plant.generic import FIGURES, OF_A_CASE

OVERRIDDEN = "overridden by the user"


class Step(NamedTuple):
    """One line of the working."""

    case: str
    figure: str
    value: float
    unit: str
    source: str


class Working:
    """Gives figures, or the user's in their place, and writes each down. The narrowest override holds."""

    def __init__(self, case: str, overrides: Sequence[Override]) -> None:
        self.case, self.steps, self.used = case, dict[str, Step](), set[Override]()
        fitting = [own for own in overrides if own.case in ("", case, case.partition(", ")[0])]
        self._own = {own.figure: own for own in sorted(fitting, key=lambda own: (bool(own.equipment), len(own.case)))}

    def generic(self, figure: str) -> float:
        """A figure of the generic table."""
        return self.noted(figure, FIGURES[figure].value, FIGURES[figure].unit, FIGURES[figure].origin)

    def worked(self, figure: str, value: float, how: str) -> float:
        """A figure of this case."""
        return self.noted(figure, value, OF_A_CASE[figure].unit, how)

    def noted(self, figure: str, value: float, unit: str, source: str) -> float:
        """Any figure."""
        if own := self._own.get(figure):
            value, source = own.value, f"{OVERRIDDEN}, from {value:.4g}"
            self.used.add(own)
        self.steps[figure] = Step(self.case, figure, value, unit, source)
        return value
