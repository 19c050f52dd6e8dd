"""The numbers of an Open-PSA model: its expressions, its deviates at their means, and its common-cause factors."""

import math
from collections.abc import Callable, Sequence
from xml.etree.ElementTree import Element

import numpy as np

from reliab_core.errors import InputError, LimitError
from reliab_core.systems.formulas import TIME, Formula, value_at

MAX_TERMS = 200
MAX_GROUP_EVENTS = 5000
_MEANS: dict[tuple[str, int], Callable[..., float]] = {
    ("uniform-deviate", 2): lambda low, high: (low + high) / 2,
    ("normal-deviate", 2): lambda mean, _spread: mean,
    ("lognormal-deviate", 3): lambda mean, _factor, _level: mean,
    ("lognormal-deviate", 2): lambda centre, spread: math.exp(centre + spread**2 / 2),
    ("gamma-deviate", 2): lambda shape, scale: shape * scale,
    ("beta-deviate", 2): lambda alpha, beta: alpha / (alpha + beta),
}


def read_formula(element: Element, parameter: Callable[[Element], Formula | float]) -> Formula | float:
    """A number, or a formula where it depends on the mission time."""
    tag = element.tag
    if tag == "parameter":
        return parameter(element)
    if tag in ("float", "int", "bool"):
        text = element.get("value", "")
        try:
            return _finite(tag, float({"true": "1", "false": "0"}.get(text, text)))
        except ValueError:
            raise InputError(f"“{text[:40]}” is not a number; write one such as 2.5e-6") from None
    if tag == "pi":
        return math.pi
    flat = [inner for part in element for inner in (part if part.tag in ("bin", "case") else [part])]
    parts = [read_formula(part, parameter) for part in flat]
    if tag == "switch" and len(parts) % 2:
        while len(parts) > 1:
            parts[-3:] = [_folded("ite", parts[-3:])]
        return parts[0]
    figures = [part for part in parts if isinstance(part, float)]
    try:
        if len(figures) == len(parts) and (tag, len(parts)) in _MEANS:
            return _finite(tag, _MEANS[tag, len(parts)](*figures))
        if len(figures) == len(parts) and tag == "histogram" and len(parts) % 2:
            edges, weights = [*figures[:1], *figures[1::2]], figures[2::2]
            return sum((a + b) / 2 * w for a, b, w in zip(edges, edges[1:], weights, strict=False)) / sum(weights)
    except ArithmeticError:
        raise InputError(f"<{tag}> has no finite mean; check its figures") from None
    return _folded(tag, parts)


def _folded(tag: str, parts: Sequence[Formula | float]) -> Formula | float:
    formula = Formula.checked(operation=tag, arguments=tuple(parts))
    if tag != TIME and not any(isinstance(part, Formula) for part in parts):
        return _finite(tag, float(value_at(formula, np.zeros(()))))
    # Parameters that use each other twice over would double the formula at each step.
    if _terms(formula) > MAX_TERMS:
        raise LimitError(f"A formula in the mission time has over {MAX_TERMS} terms. Simplify it.")
    return formula


def _terms(formula: Formula | float) -> int:
    return 1 + sum(map(_terms, formula.arguments)) if isinstance(formula, Formula) else 1


def _finite(tag: str, value: float) -> float:
    if not math.isfinite(value):
        raise InputError(f"<{tag}> has no finite value; check its figures")
    return value


def group_shares(model: str, size: int, factors: Sequence[tuple[str | None, Formula | float]]) -> tuple[float, ...]:
    """The share of a member's probability that strikes each particular set of 1, 2, … members.

    >>> group_shares("beta-factor", 3, [(None, 0.25)])
    (0.75, 0.0, 0.25)
    """
    first = {"beta-factor": size, "MGL": 2, "alpha-factor": 1, "phi-factor": 1}.get(model)
    if first is None:
        raise InputError(f"the model “{model}” is not supported; use beta-factor, MGL, alpha-factor or phi-factor")
    given: dict[int, float] = {}
    level = first - 1
    for stated, factor in factors:
        level = level + 1 if stated is None else int(stated) if stated.strip().isdecimal() else 0
        level = size if model == "beta-factor" else level
        if not first <= level <= size or level in given or not isinstance(factor, float) or not 0 <= factor <= 1:
            raise InputError(f"each factor must be a number from 0 to 1, at its own level from {first} to {size}")
        given[level] = factor
    if not given or len(given) <= max(given) - first or (first == 1 and not any(given.values())):
        raise InputError(f"factors are missing; give one for each level from {first} up")
    sizes = range(1, size + 1)
    if model == "beta-factor":
        return tuple(1 - given[size] if k == 1 else given.get(k, 0.0) for k in sizes)
    if sum(math.comb(size, k) for k in given) > MAX_GROUP_EVENTS:
        raise LimitError(f"A common-cause group of {size} makes over {MAX_GROUP_EVENTS:,} events. Use a beta factor.")
    if model == "phi-factor":
        if abs(sum(given.values()) - 1) > 1e-4:
            raise InputError("phi factors must add up to 1")
        return tuple(given.get(k, 0.0) for k in sizes)
    if model == "MGL":
        shares = [math.prod(given.get(i, 0) for i in range(2, k + 1)) * (1 - given.get(k + 1, 0.0)) for k in sizes]
    else:
        shares = [k * given.get(k, 0) / sum(i * alpha for i, alpha in given.items()) for k in sizes]
    return tuple(share and share / math.comb(size - 1, k - 1) for k, share in zip(sizes, shares, strict=True))
