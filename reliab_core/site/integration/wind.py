"""The weather as roses: one for each condition that a footprint can tell apart."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.weather import Weather

TURN = 2 * np.pi


@dataclass(frozen=True, eq=False)
class Rose:
    """The probability that the wind blows *towards* each of equal sectors, and is uniform within it.

    Bearings are in radians clockwise from north, and the first sector begins at `start`.
    """

    start: float
    shares: Floats

    @property
    def width(self) -> float:
        """One sector, in radians."""
        return TURN / len(self.shares)

    @cached_property
    def total(self) -> float:
        """The probability of any direction."""
        return float(self.shares.sum())

    @cached_property
    def _running(self) -> Floats:
        return np.append(0, np.cumsum(np.tile(self.shares, 5)))

    def up_to(self, bearing: Floats) -> Floats:
        """The probability summed clockwise up to each bearing, from two turns before the start."""
        edges = self.start - 2 * TURN + self.width * np.arange(len(self._running))
        return np.asarray(np.interp(bearing, edges, self._running))

    def off_axis(self, bearing: Floats, low: Floats, high: Floats) -> Floats:
        """The probability that the wind is between two angles away from a bearing, on either side."""
        right, left = (
            self.up_to(bearing + high) - self.up_to(bearing + low),
            self.up_to(bearing - low) - self.up_to(bearing - high),
        )
        return right + left


@dataclass(frozen=True, eq=False)
class Wind:
    """How often a condition holds, by direction: at any time, and of that by day and by night."""

    condition: Condition
    always: Rose
    day: Rose
    night: Rose

    def joined(self, other: "Wind") -> "Wind":
        """This and another condition that has the same footprint."""
        pairs = ((self.always, other.always), (self.day, other.day), (self.night, other.night))
        return Wind(self.condition, *(Rose(one.start, one.shares + two.shares) for one, two in pairs))

    @cached_property
    def anywhere(self) -> "Wind":
        """The same chances, spread evenly over all directions."""
        return Wind(
            self.condition, *(Rose(0.0, np.array([rose.total])) for rose in (self.always, self.day, self.night))
        )


class Climate:
    """A weather table made ready for summing. It hashes by identity, which makes it a cheap key."""

    def __init__(self, weather: Weather, air_temperature: float, day_share: float) -> None:
        count, width = len(weather.probability), TURN / weather.sectors
        temperatures = [air_temperature if value is None else value for value in weather.temperature or [None] * count]
        self._conditions = list(map(Condition, weather.stability, weather.speed, temperatures))
        self._start = float(np.radians(weather.direction[0]) + np.pi - width / 2) % width
        towards = (np.radians(weather.direction) + np.pi - self._start) % TURN
        self._sector = (towards / width).astype(np.intp)
        self._sectors = weather.sectors
        self._probability = np.array(weather.probability)
        by_day = {"day": 1.0, "night": 0.0, None: day_share}
        self._by_day = np.array([by_day[period] for period in weather.period or [None] * count])
        self._winds: dict[tuple[str, ...], tuple[Wind, ...]] = {}

    @property
    def day_share(self) -> float:
        """The share of the year that is day."""
        return float(self._probability @ self._by_day)

    def winds(self, fields: tuple[str, ...]) -> tuple[Wind, ...]:
        """The conditions that differ in these fields, the most frequent first."""
        if fields not in self._winds:
            groups: dict[tuple[object, ...], list[int]] = {}
            for row in np.flatnonzero(self._probability).tolist():
                groups.setdefault(tuple(getattr(self._conditions[row], name) for name in fields), []).append(row)
            self._winds[fields] = tuple(sorted(map(self._wind, groups.values()), key=lambda wind: -wind.always.total))
        return self._winds[fields]

    def _wind(self, rows: list[int]) -> Wind:
        weights = (self._probability[rows] * share for share in (1, self._by_day[rows], 1 - self._by_day[rows]))
        roses = (np.bincount(self._sector[rows], part, self._sectors).astype(float) for part in weights)
        return Wind(self._conditions[rows[0]], *(Rose(self._start, shares) for shares in roses))


climate_of = lru_cache(maxsize=16)(Climate)
