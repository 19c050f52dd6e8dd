"""The moments at which a system is evaluated, with the weights that average its curve over time."""

import math
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander

from reliab_core.components.laws.base import Clock, Moments, Repairs, doublings
from reliab_core.errors import LimitError
from reliab_core.records import Floats
from reliab_core.systems.bdd.diagram import Solution, entries
from reliab_core.systems.bdd.limits import MAX_WORK
from reliab_core.systems.events import Scope
from reliab_core.systems.laws.standard import since_test

_STRETCHES = 5000
_MAX_STRETCHES = 100_000
_PRECISION = 1e-10


def proof_cycles(scope: Scope) -> set[tuple[float, float]]:
    """The first test and the interval of every kind of tested element."""
    return {test for law in scope.laws.values() for test in law.tests}


def along(scope: Scope, times: Floats, repairs: Repairs) -> Moments:
    """Given times after a start with everything new."""
    ages = {period: times if repairs == "none" else since_test(times, period) for _, period in proof_cycles(scope)}
    return Moments(times, np.ones(len(times)), ages, repairs)


def averaging(scope: Scope, *, over_mission: bool, speedup: float = 1.0) -> Moments:
    """Average over the cycle of proof tests. The mission is held at its end, or else repeats and is averaged too.

    `speedup` is the largest factor by which a rate will be multiplied.
    """
    clocks: dict[float, Clock] = {}
    for event in (event for event in scope.events if not event.is_common):
        for own in event.laws[0].clocks(scope.hours * over_mission):
            units, clock = 1 + len(event.spares), clocks.get(own.period, Clock(own.period))
            bends = [time for time in own.corners if time < own.period and time not in clock.corners]
            clocks[own.period] = Clock(
                own.period,
                clock.size + units * own.size,
                clock.speed + units * own.speed * speedup,
                clock.corners.union(bends) if bends else clock.corners,
            )
    # Speeds are rounded up to a power of two, so that a slightly changed rate finds the same rule.
    rounded = (c._replace(speed=2.0 ** math.ceil(math.log2(min(max(c.speed, 1e-30), 1e30)))) for c in clocks.values())
    ages, weights = _rule(tuple(sorted(rounded)))
    mission = ages[scope.hours] if over_mission and scope.hours in ages else np.full(len(weights), scope.hours)
    return Moments(mission, weights, ages, cycling=over_mission and scope.hours > 0)


def check_work(solution: Solution, scope: Scope, moments: Moments) -> None:
    """Refuse at once what would take minutes."""
    if (entries(solution) + 10 * len(scope.events)) * len(moments) > MAX_WORK:
        raise LimitError(
            f"Following {entries(solution) // 2:,} diagram nodes through {len(moments):,} moments is past the limit. "
            "Use fewer different test intervals, or constant probabilities."
        )


@lru_cache(maxsize=32)
def _rule(clocks: tuple[Clock, ...]) -> tuple[dict[float, Floats], Floats]:
    """Gauss-Legendre points on each stretch between tests, over the time after which all tests coincide again."""
    if not clocks:
        return {}, np.ones(1)
    marks = [np.array(sorted({0.0, *clock.corners, *doublings(clock.speed, clock.period)})) for clock in clocks]
    longest = clocks[-1].period
    stretches = sum(len(mark) * longest / clock.period for clock, mark in zip(clocks, marks, strict=True))
    if stretches > _MAX_STRETCHES:
        raise LimitError(
            f"Averaging over time is past the limit of {_MAX_STRETCHES:,} stretches between tests. "
            "Check the units of the shortest and longest test intervals, and of the mission time."
        )
    cycles = math.lcm(*(Fraction(longest / clock.period).limit_denominator(10**6).denominator for clock in clocks))
    horizon = longest * min(cycles, max(int(_STRETCHES / stretches), 1))
    starts = [(np.arange(0, horizon, c.period)[:, None] + mark).ravel() for c, mark in zip(clocks, marks, strict=True)]
    edges = np.unique(np.minimum(np.concatenate([*starts, [horizon]]), horizon))
    nodes, shares = leggauss(min(5 + (sum(clock.size for clock in clocks) + 1) // 2, 12))
    half = np.diff(edges)[:, None] / 2
    weights = (half * shares / horizon).ravel()
    since = {c.period: edges[:-1, None] - (edges[:-1, None] + half) // c.period * c.period for c in clocks}
    ages = {period: np.maximum(start + half * (1 + nodes), 0).ravel() for period, start in since.items()}
    return _on_a_grid(clocks, ages, weights)


def _on_a_grid(
    clocks: tuple[Clock, ...], ages: dict[float, Floats], weights: Floats
) -> tuple[dict[float, Floats], Floats]:
    """The curve is smooth in each clock's age, so a small grid of ages can stand for a long cycle, by interpolation."""
    sizes = [_grid_size(clock) for clock in clocks]
    if math.prod(sizes) >= min(len(weights), _STRETCHES):
        return ages, weights
    grids, bases = [], []
    for clock, size in zip(clocks, sizes, strict=True):
        nodes = leggauss(size)[0]
        grids.append((nodes + 1) / 2 * clock.period)
        at_ages = legvander(2 * ages[clock.period] / clock.period - 1, size - 1)
        bases.append(at_ages @ np.linalg.inv(legvander(nodes, size - 1)))
    total = np.zeros(math.prod(sizes))
    for start in range(0, len(weights), 2000):
        span = slice(start, start + 2000)
        product = weights[span, None]
        for basis in bases[:-1]:
            product = (product[:, :, None] * basis[span, None, :]).reshape(len(product), -1)
        total += (product.T @ bases[-1][span]).ravel()
    points = np.meshgrid(*grids, indexing="ij")
    return {clock.period: point.ravel() for clock, point in zip(clocks, points, strict=True)}, total


def _grid_size(clock: Clock) -> int:
    """One point for each power of the age that the elements can multiply to, and more for the exponentials' bend."""
    bend = clock.speed * clock.period / 4
    if clock.corners or bend > 4:
        return _STRETCHES
    return min(clock.size, 12) + next(n for n in range(1, 99) if bend**n / math.factorial(n) < _PRECISION)
