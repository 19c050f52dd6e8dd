"""Open-PSA's numerical expressions, as functions of the mission time in hours."""

import functools
import math
from collections.abc import Callable, Iterator
from typing import Any, Self

import numpy as np
from pydantic import model_validator

from reliab_core.errors import LimitError
from reliab_core.records import Floats, Record

TIME = "system-mission-time"
MAX_TESTS = 20_000
_MANY = range(1, 10_000)


def _chain(step: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda *values: functools.reduce(step, values)


def _exponential(rate: Floats, time: Floats) -> Floats:
    return -np.expm1(-rate * time)


def _glm(on_demand: Floats, rate: Floats, repair: Floats, time: Floats) -> Floats:
    both = rate + repair
    return on_demand * np.exp(-both * time) + rate / np.where(both > 0, both, 1) * _exponential(both, time)


def _weibull(scale: Floats, shape: Floats, start: Floats, time: Floats) -> Floats:
    return -np.expm1(-((np.maximum(time - start, 0) / scale) ** shape))


def _periodic_test(*args: Any) -> Floats:
    if len(args) == 4:
        rate, interval, first, time = args
        return _exponential(rate, np.where(time > first, since_test(time - first, interval), time))
    return _tested_and_repaired(*args)


def since_test(time: Floats, interval: float) -> Floats:
    """The time since the last proof test. At the very instant of a test, the test has not yet been made."""
    return np.asarray(time - np.maximum(np.ceil(time / interval) - 1, 0) * interval)


def _tested_and_repaired(rate: float, repair: float, interval: float, first: float, time: Floats) -> Floats:
    """Each test sends a failed element to a repair at the rate `repair`, and it is down until that ends."""

    def after(in_repair: Any, age: Any) -> Any:
        # `back` is the chance that an element in repair at age 0 is up, in a form that holds for equal rates too.
        gap = abs(repair - rate)
        back = repair * np.exp(-min(rate, repair) * age) * (-np.expm1(-gap * age) / gap if gap else age)
        return (1 - in_repair) * -np.expm1(-rate * age) + in_repair * (1 - back)

    tests = np.maximum(np.ceil((time - first) / interval) - 1, 0)
    base = after(0.0, interval)
    slope = after(1.0, interval) - base
    settled = base / (1 - slope) if slope < 1 else 0.0
    at_test = settled + (-math.expm1(-rate * first) - settled) * slope**tests
    return np.where(time > first, after(at_test, since_test(time - first, interval)), -np.expm1(-rate * time))


_UNARY = {"abs": np.abs, "neg": np.negative, "acos": np.arccos, "asin": np.arcsin, "atan": np.arctan} | {
    name: getattr(np, name)
    for name in ("cos", "sin", "tan", "cosh", "sinh", "tanh", "exp", "log", "log10", "sqrt", "ceil", "floor")
}
_BINARY = {"pow": np.power, "mod": np.fmod, "eq": np.equal, "df": np.not_equal, "lt": np.less, "gt": np.greater} | {
    "leq": np.less_equal,
    "geq": np.greater_equal,
}
_CHAINED = {"add": np.add, "sub": np.subtract, "mul": np.multiply, "div": np.divide, "min": np.minimum} | {
    "max": np.maximum,
    "and": np.logical_and,
    "or": np.logical_or,
}
LAWS = ("exponential", "GLM", "Weibull", "periodic-test")
OPERATIONS: dict[str, tuple[Callable[..., Any], range | tuple[int, ...]]] = {
    **{name: (function, (1,)) for name, function in _UNARY.items()},
    **{name: (function, (2,)) for name, function in _BINARY.items()},
    **{name: (_chain(function), _MANY) for name, function in _CHAINED.items()},
    "not": (np.logical_not, (1,)),
    "mean": (lambda *values: sum(values) / len(values), _MANY),
    "ite": (np.where, (3,)),
    "exponential": (_exponential, (2,)),
    "GLM": (_glm, (4,)),
    "Weibull": (_weibull, (4,)),
    "periodic-test": (_periodic_test, (4, 5)),
}


class Formula(Record):
    """An Open-PSA operation, by its tag, over numbers and other formulas. A law's last argument is its time."""

    operation: str
    arguments: tuple["float | Formula", ...] = ()

    @model_validator(mode="after")
    def _is_known(self) -> Self:
        name, count = self.operation, len(self.arguments)
        if name != TIME and name not in OPERATIONS:
            raise ValueError(f"<{name}> is not supported; replace it with a number")
        if count not in (OPERATIONS[name][1] if name != TIME else (0,)):
            raise ValueError(f"<{name}> with {count} arguments is not supported; check them, or use a number")
        if name in LAWS:
            figures = [figure for figure in self.arguments[:-1] if isinstance(figure, float)]
            if len(figures) < count - 1 or min(figures) < 0:
                raise ValueError(f"the figures of <{name}> must be constant and not negative")
            if 0 in {"Weibull": figures[:2], "periodic-test": figures[-2:-1]}.get(name, []):
                raise ValueError(f"<{name}> needs a scale, shape or interval above 0")
        return self

    @property
    def figures(self) -> list[float]:
        """A law's constant arguments."""
        return [figure for figure in self.arguments[:-1] if isinstance(figure, float)]


def value_at(formula: Formula | float, time: Floats, *, repaired: bool = True) -> Floats:
    """The formula at each time. Without `repaired`, its laws lose their repairs and tests."""
    if not isinstance(formula, Formula):
        return np.asarray(formula)
    if formula.operation == TIME:
        return time
    name, values = formula.operation, [value_at(part, time, repaired=repaired) for part in formula.arguments]
    if not repaired and name == "periodic-test":
        name, values = "exponential", [values[0], values[-1]]
    elif not repaired and name == "GLM":
        values[2] = np.zeros(())
    with np.errstate(all="ignore"):
        return np.asarray(OPERATIONS[name][0](*values), dtype=float)


def follows_time(formula: Formula | float) -> bool:
    """Whether this is one of the standard laws at the mission time itself, so that it has a failure rate."""
    return (
        isinstance(formula, Formula) and formula.operation in LAWS and formula.arguments[-1] == Formula(operation=TIME)
    )


def hazard_at(law: Formula, time: Floats) -> Floats:
    """The failure rate of a working element under a law that `follows_time`."""
    if law.operation != "Weibull":
        return np.asarray(law.figures[law.operation == "GLM"])
    scale, shape, start = law.figures
    with np.errstate(all="ignore"):
        return np.where(time > start, np.minimum(shape / scale * ((time - start) / scale) ** (shape - 1), 1e100), 0)


def corners(formula: Formula | float, hours: float) -> Iterator[float]:
    """Times that part the mission into stretches on which the formula is smooth and changes gently."""
    if not isinstance(formula, Formula):
        return
    if not follows_time(formula):
        yield from np.linspace(0, hours, 33).tolist()
        for part in formula.arguments:
            yield from corners(part, hours)
        return
    figures = formula.figures
    if formula.operation == "Weibull":
        # The grid is the same for every law, so that many laws add few corners.
        scale, shape, start = figures
        steps = 2 ** math.ceil(math.log2(min(max(shape, 1), 64)))
        last = math.log2(min(hours, scale * 40 ** min(1 / shape, 100)))
        powers = np.arange(math.floor((last - 30 / max(shape, 1)) * steps), last * steps + 1) / steps
        yield from (start, *(start + 2**powers).tolist())
        return
    starts, speeds = [0.0], [sum(figures[1:]) if formula.operation == "GLM" else figures[0]]
    if formula.operation == "periodic-test":
        *speeds, interval, first = figures
        if hours / interval > MAX_TESTS:
            raise LimitError(f"The mission holds over {MAX_TESTS:,} proof tests of one event. Shorten it.")
        starts += np.arange(first, hours, interval).tolist()
        hours = min(hours, max(interval, first))
    waits = [0.0, *(wait for speed in speeds for wait in doublings(speed, min(hours, 64 / speed) if speed else 0))]
    yield from (start + wait for start in starts for wait in waits)


def doublings(speed: float, length: float) -> list[float]:
    """The powers of two, below `length`, at which a change at this rate is under way."""
    if speed * length <= 1:
        return []
    last = math.ceil(math.log2(length))
    return [2.0**power for power in range(max(math.floor(-math.log2(speed)), last - 60), last)]
