"""The weather in which a consequence model is run."""

from typing import NamedTuple

from reliab_core.site.constants import ZERO_CELSIUS, Stability


class Condition(NamedTuple):
    """The weather but for its direction: a Pasquill class, a speed in m/s and an air temperature in °C."""

    stability: Stability
    speed: float
    temperature: float

    @property
    def kelvin(self) -> float:
        """The air temperature in K."""
        return self.temperature + ZERO_CELSIUS
