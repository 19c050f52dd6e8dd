"""Open-PSA's numerical expressions, as functions of the mission time in hours."""

import functools
from collections.abc import Callable, Iterator, Mapping
from typing import Any, Self

import numpy as np
from pydantic import model_validator

from reliab_core.components.laws.base import TIME, Term, doublings
from reliab_core.components.laws.weibull import bends
from reliab_core.errors import LimitError
from reliab_core.records import Floats, Record
from reliab_core.systems.laws.standard import Testing, exponential, glm, periodic_test, testing, weibull

MAX_TESTS = 20_000
_SETTLING = 256  # Test cycles after which imperfect tests and slow repairs have settled.
_MANY = range(1, 10_000)


def _chain(step: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda *values: functools.reduce(step, values)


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
    "exponential": (exponential, (2,)),
    "GLM": (glm, (4,)),
    "Weibull": (weibull, (4,)),
    "periodic-test": (periodic_test, (4, 5, 11)),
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
            if min(figures, default=0) < 0 or (name == "periodic-test" and len(figures) < count - 1):
                raise ValueError(f"the figures of <{name}> must not be negative, and those of a test must be constant")
            if name == "Weibull" and 0 in self.arguments[:2]:
                raise ValueError("<Weibull> needs a scale and a shape above 0")
            law = testing(figures) if name == "periodic-test" else None
            if law and (law.duration >= law.interval or max(law.harm, law.coverage, law.botched) > 1):
                raise ValueError("<periodic-test> needs an interval longer than the test, and chances of at most 1")
        return self

    @property
    def figures(self) -> list[float]:
        """A law's constant arguments."""
        return [figure for figure in self.arguments[:-1] if isinstance(figure, float)]


def formula_of(term: Term) -> Formula | float:
    """The formula that a component's law gives of itself."""
    if not isinstance(term, tuple):
        return float(term)
    parts = (formula_of(part) for part in term[1:] if not isinstance(part, str))
    return Formula(operation=str(term[0]), arguments=tuple(parts))


def term_of(formula: Formula | float) -> Term:
    """The reverse of `formula_of`."""
    return (formula.operation, *map(term_of, formula.arguments)) if isinstance(formula, Formula) else formula


@functools.lru_cache(maxsize=4096)
def proof_cycle(formula: Formula) -> tuple[Testing, float] | None:
    """A periodic test that settles into a cycle, and the hours by which its clock is ahead of the mission's."""
    if formula.operation != "periodic-test":
        return None
    law, probes = testing(formula.figures), np.array([0.0, 1.0, 977.0, 1e6])
    ahead = value_at(formula.arguments[-1], probes) - probes
    settles = law.coverage > 0 and (law.repair > 0 or len(formula.arguments) == 4)
    return (law, float(ahead[0])) if settles and np.allclose(ahead, ahead[0], rtol=0, atol=1e-6) else None


def value_at(
    formula: Formula | float, time: Floats, *, repaired: bool = True, ages: Mapping[float, Floats] | None = None
) -> Floats:
    """The formula at each time. Without `repaired`, its laws lose their repairs and tests.

    With `ages`, the time into each test interval, a periodic test is taken in its settled cycle.
    """
    if not isinstance(formula, Formula):
        return np.asarray(formula)
    if formula.operation == TIME:
        return time
    name, values = formula.operation, [value_at(part, time, repaired=repaired, ages=ages) for part in formula.arguments]
    if ages and (cycle := proof_cycle(formula)):
        law, ahead = cycle
        phase = (ages[law.interval][:, None] + ahead - law.first) % law.interval
        values[-1] = law.first + phase + law.interval * _SETTLING * (len(values) > 4)
    if not repaired and name == "periodic-test":
        name, values = "exponential", [values[0], values[-1]]
    elif not repaired and name == "GLM":
        values[2] = np.zeros(())
    with np.errstate(all="ignore"):
        return np.asarray(OPERATIONS[name][0](*values), dtype=float)


def follows_time(formula: Formula | float) -> bool:
    """Whether this is one of the standard laws at the mission time itself, so that it has a failure rate."""
    return (
        isinstance(formula, Formula)
        and formula.operation in LAWS
        and formula.arguments[-1] == Formula(operation=TIME)
        and len(formula.figures) == len(formula.arguments) - 1
    )


def parts_of(formula: Formula | float) -> Iterator[Formula]:
    """The formula and all within it, but for what is within a test that settles."""
    if isinstance(formula, Formula):
        yield formula
        for part in () if proof_cycle(formula) else formula.arguments:
            yield from parts_of(part)


def hazard_at(law: Formula, time: Floats) -> Floats:
    """The failure rate of a working element under a law that `follows_time`."""
    if law.operation != "Weibull":
        return np.asarray(law.figures[law.operation == "GLM"])
    scale, shape, start = law.figures
    with np.errstate(all="ignore"):
        return np.where(time > start, np.minimum(shape / scale * ((time - start) / scale) ** (shape - 1), 1e100), 0)


def corners(formula: Formula | float, hours: float) -> Iterator[float]:
    """Times that part the mission into stretches on which the formula is smooth and changes gently."""
    if not isinstance(formula, Formula) or proof_cycle(formula):
        return
    if not follows_time(formula):
        yield from np.linspace(0, hours, 33).tolist()
        for part in formula.arguments:
            yield from corners(part, hours)
        return
    figures = formula.figures
    if formula.operation == "Weibull":
        scale, shape, start = figures
        yield from (start, *(start + age for age in bends(shape, scale, hours)))
        return
    starts, speeds = [0.0], [sum(figures[1:]) if formula.operation == "GLM" else figures[0]]
    if formula.operation == "periodic-test":
        law = testing(figures)
        speeds, interval, first = [law.rate, law.rate_in_test, law.repair], law.interval, law.first
        if hours / interval > MAX_TESTS:
            raise LimitError(f"The mission holds over {MAX_TESTS:,} proof tests of one event. Shorten it.")
        starts += (np.arange(first, hours, interval)[:, None] + [0, law.duration]).ravel().tolist()
        hours = min(hours, max(interval, first))
    waits = [0.0, *(wait for speed in speeds for wait in doublings(speed, min(hours, 64 / speed) if speed else 0))]
    yield from (start + wait for start in starts for wait in waits)
