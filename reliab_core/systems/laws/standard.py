"""Open-PSA's standard laws: the chance that an element is down at a time, in hours."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from reliab_core.records import Floats


def exponential(rate: Floats, time: Floats) -> Floats:
    """Never repaired."""
    return -np.expm1(-rate * time)


def glm(on_demand: Floats, rate: Floats, repair: Floats, time: Floats) -> Floats:
    """Repairable, and down at the start with the chance `on_demand`."""
    both = rate + repair
    return on_demand * np.exp(-both * time) + rate / np.where(both > 0, both, 1) * exponential(both, time)


def weibull(scale: Floats, shape: Floats, start: Floats, time: Floats) -> Floats:
    """Wears out, or in, from `start` on."""
    return -np.expm1(-((np.maximum(time - start, 0) / scale) ** shape))


def since_test(time: Floats, interval: float) -> Floats:
    """The time since the last proof test. At the very instant of a test, the test has not yet been made."""
    return np.asarray(time - np.maximum(np.ceil(time / interval) - 1, 0) * interval)


class Testing(NamedTuple):
    """The figures of a periodic test, in the order of its longest form.

    A test can itself cause a failure (`harm`), finds one with the chance `coverage`, and sends it to a repair that
    ends at the rate `repair` but is `botched` with some chance.
    """

    rate: float
    rate_in_test: float
    repair: float
    interval: float
    first: float
    harm: float = 0.0
    duration: float = 0.0
    works_in_test: float = 1.0
    coverage: float = 1.0
    botched: float = 0.0


def testing(figures: Sequence[float]) -> Testing:
    """Fill in the shorter forms: rate, repair rate if any, interval and first test."""
    if len(figures) == len(Testing._fields):
        return Testing(*figures)
    return Testing(figures[0], figures[0], figures[1] if len(figures) == 4 else 0.0, *figures[-2:])


def periodic_test(*arguments: Any) -> Floats:
    """Failures stay hidden until a test. With four arguments the repair is instant."""
    law, time = testing(list(map(float, arguments[:-1]))), np.asarray(arguments[-1])
    since = np.maximum(time - law.first, 0)
    age = since % law.interval if len(arguments) > 5 else since_test(since, law.interval)
    if len(arguments) == 4:
        return np.asarray(-np.expm1(-law.rate * np.where(time > law.first, age, time)))
    cycle = _in_test(law, law.duration) @ _between_tests(law, law.interval - law.duration)
    state = np.broadcast_to(_between_tests(law, law.first)[:1], (*time.shape, 1, 3))
    cycles = np.rint((since - age) / law.interval)
    while cycles.any():
        state = np.where((cycles % 2 == 1)[..., None, None], state @ cycle, state)
        cycle, cycles = cycle @ cycle, cycles // 2
    tested = state @ _in_test(law, np.minimum(age, law.duration))
    down = (tested @ _between_tests(law, np.maximum(age - law.duration, 0)))[..., 0, 1:].sum(axis=-1)
    if not law.works_in_test:
        isolated = state[..., 0, 0] * (1 - law.harm) * np.exp(-law.rate_in_test * age)
        down = down + isolated * (age <= law.duration)
    return np.asarray(np.where(time > law.first, down, -np.expm1(-law.rate * time)))


def _between_tests(law: Testing, time: Any) -> Floats:
    """The chances of moving between three states: up, failed unseen, and in repair."""
    gap, still = abs(law.repair - law.rate), np.exp(-law.repair * time)
    # Repaired and not failed again, in a form that holds for equal rates too.
    back = law.repair * np.exp(-min(law.rate, law.repair) * time) * (-np.expm1(-gap * time) / gap if gap else time)
    back = back * (1 - law.botched)
    again = np.maximum(-np.expm1(-law.repair * time) - back, 0)
    return _matrix(np.exp(-law.rate * time), -np.expm1(-law.rate * time), 0, 0, 1, 0, back, again, still)


def _in_test(law: Testing, time: Any) -> Floats:
    failed, missed = law.harm - (1 - law.harm) * np.expm1(-law.rate_in_test * time), 1 - law.coverage
    from_repair = np.moveaxis(_between_tests(law, time)[..., 2, :], -1, 0)
    return _matrix(1 - failed, missed * failed, law.coverage * failed, 0, missed, law.coverage, *from_repair)


def _matrix(*cells: Any) -> Floats:
    flat = np.stack(np.broadcast_arrays(*cells), axis=-1)
    return flat.reshape(*flat.shape[:-1], 3, 3)
