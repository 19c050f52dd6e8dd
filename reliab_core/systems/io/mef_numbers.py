"""The numbers of an Open-PSA model: its expressions, its deviates at their means, and its common-cause factors."""

import math
from collections.abc import Callable, Iterable, Sequence
from xml.etree.ElementTree import Element

import numpy as np

from reliab_core.components.laws.base import TIME
from reliab_core.errors import InputError, LimitError
from reliab_core.records import HOURS_PER_YEAR
from reliab_core.systems.laws.formulas import LAWS, Formula, value_at
from reliab_core.tables import read_number

IN_HOURS = {"years": HOURS_PER_YEAR, "years-1": 1 / HOURS_PER_YEAR, "fit": 1e-9}
_CONVERSIONS = (8760, 8766, 8765.82, 365, 365.25, 1e-9, 1e9)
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


def in_hours(element: Element, unit: Callable[[Element], str]) -> Element:
    """An expression in whose laws each parameter that has a unit, such as `years-1`, is multiplied into hours.

    The specification lists units but gives no rule. Nothing is converted in a law whose time is a bare number, or in an
    argument that has a factor such as 8760 of its own.
    """

    def converted(part: Element) -> Element:
        if part.tag == "parameter" and unit(part) in IN_HOURS:
            product = Element("mul")
            product.extend([part, Element("float", value=repr(IN_HOURS[unit(part)]))])
            return product
        return rebuilt(part, map(converted, part))

    def rebuilt(part: Element, children: Iterable[Element]) -> Element:
        copy = Element(part.tag, part.attrib)
        copy.extend(list(children))
        return copy

    def by_hand(part: Element) -> bool:
        return any(read_number(item.get("value", "")) in _CONVERSIONS for item in part.iter() if len(part))

    if not len(element) or not any(unit(item) in IN_HOURS for item in element.iter("parameter")):
        return element
    timed = (
        item.tag == TIME or (item.tag == "parameter" and unit(item) in ("hours", "years"))
        for item in element[-1].iter()
    )
    if element.tag in LAWS and any(timed) and not any(map(by_hand, element)):
        return converted(element)
    return rebuilt(element, (in_hours(part, unit) for part in element))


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
