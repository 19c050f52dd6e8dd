"""An event tree as a bow-tie: causes, the initiating event, and each outcome behind its barriers."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np
import plotly.graph_objects as go

from reliab_core.event_trees import Branch, EventTree, TreeResult, end_frequencies
from reliab_core.figures.notation import one_notation
from reliab_core.figures.systems.system import boxes, captions, drawing, wires
from reliab_core.figures.theme import BAD, CAUTION, GOOD, MAIN, NEUTRAL, label
from reliab_core.systems import Parts, System
from reliab_core.wording import counted, number, rough_percent

BOW_TIE_TERM = (
    "A barrier's figure is its chance of failing, given all that came before it. "
    "A cause's share is what would go if it never failed, so shares can overlap. "
    "Green outcomes have no damage or scenario, and amber ones a damage alone."
)
MOST_OUTCOMES, MOST_CAUSES = 7, 5
_MOST_STEPS = 3
_AT_ONCE = 256
_ROW_PIXELS = 84
# From left to right, as shares of the width, which holds about this many letters.
_CAUSES, _KNOT, _STEPS, _OUTCOMES = (0.0, 0.17), (0.215, 0.355), (0.39, 0.78), (0.78, 1.0)
_LETTERS = 130

Sort = Literal["Barrier holds", "Barrier fails", "Chance event"]
_MARKS: dict[Sort, dict[str, Any]] = {
    "Barrier holds": {"symbol": "square", "size": 15, "color": GOOD},
    "Barrier fails": {"symbol": "x", "size": 15, "color": BAD},
    "Chance event": {"symbol": "circle", "size": 11, "color": NEUTRAL},
}


class Step(NamedTuple):
    """A fork on the way to an outcome. `chance` is a barrier's of failing, or else that of the way taken.

    It is None for a barrier that is never called on.
    """

    name: str
    sort: Sort
    chance: float | None


def bow_tie_figure(result: TreeResult, systems: Sequence[System], parts: Parts) -> go.Figure:
    """Of many outcomes the gravest are drawn, and the rest as one. `systems` and `parts` are those of the result."""
    ends, frequencies = _gravest(result), result.frequencies
    paths = [_shortened(result, end) for end in ends]
    outcomes = [(end.name, frequencies[end.name], _colour(result, [end])) for end in ends]
    if rest := [end for end in result.tree.ends if end not in ends]:
        total = math.fsum(frequencies[end.name] for end in rest)
        outcomes.append((counted(len(rest), "other outcome"), total, _colour(result, rest)))
    often = one_notation([result.initiating_frequency, *(frequency for _, frequency, _ in outcomes)])
    left = _cause_texts(result, systems, parts)
    rows = max(len(left), len(outcomes), 3)
    before, after = ((np.arange(count) - (count - 1) / 2).tolist() for count in (len(left), len(outcomes)))

    lines = [[(_CAUSES[1], y), (_KNOT[0], 0.0)] for y in before]
    lines += [[(_KNOT[1], 0.0), (_STEPS[0], y), (_OUTCOMES[0], y)] for y in after]
    texts = [(sum(_CAUSES) / 2, y, text) for y, text in zip(before, left, strict=True)]
    knot = f"<b>{label(result.tree.initiator.name, _room(_KNOT) - 2)}</b><br>{often(result.initiating_frequency)}"
    texts.append((sum(_KNOT) / 2, 0.0, f"{knot}<br>a year"))
    texts += [
        (sum(_OUTCOMES) / 2, y, f"{label(name, _room(_OUTCOMES), 2)}<br><b>{often(frequency)} a year</b>")
        for y, (name, frequency, _) in zip(after, outcomes, strict=True)
    ]
    heads = {_CAUSES: "Causes", _KNOT: "Initiating event", _STEPS: "Barriers", _OUTCOMES: "Outcomes"}
    texts += [(sum(span) / 2, -rows / 2 - 0.2, f"<b>{words}</b>") for span, words in heads.items()]
    traces = [wires(lines), _boxes(_CAUSES, before, MAIN), _boxes(_KNOT, [0.0], NEUTRAL, 0.72)]
    for colour in (GOOD, CAUTION, BAD):
        if found := [y for y, outcome in zip(after, outcomes, strict=True) if outcome[2] == colour]:
            traces.append(_boxes(_OUTCOMES, found, colour))
    traces += [captions(texts), *_barriers(paths, after)]
    legend = {"x": 0.5, "xanchor": "center", "y": 0, "yanchor": "top"}
    height = 80 + _ROW_PIXELS * rows
    return drawing(traces, [-0.005, 1.005], [rows / 2, -rows / 2 - 0.4], height, legend=legend, margin={"t": 0})


def _colour(result: TreeResult, ends: Sequence[Branch]) -> str:
    if {*ends}.isdisjoint(result.accidents):
        return GOOD
    return BAD if any(end.scenario for end in ends) or not any(end.scenario for end in result.accidents) else CAUTION


def _way(result: TreeResult, end: Branch) -> list[tuple[Step, float | None]]:
    """Each fork between the initiator and an end, with the chance of the way that was taken there."""
    forks, chances, named = result.tree.forks, result.probabilities, {b.name: b for b in result.tree.branches}
    way, branch = [], named.get(end.name)
    while branch:
        if failed := next((other for other in forks[branch.after] if other.is_linked), None):
            sort: Sort = "Barrier fails" if branch == failed else "Barrier holds"
            way.append(
                (Step(failed.system or failed.component or "", sort, chances[failed.name]), chances[branch.name])
            )
        else:
            way.append((Step(branch.name, "Chance event", chances[branch.name]), chances[branch.name]))
        branch = named.get(branch.after or "")
    return way[::-1]


def _shortened(result: TreeResult, end: Branch) -> list[Step]:
    way = _way(result, end)
    if len(way) <= _MOST_STEPS:
        return [step for step, _ in way]
    early, late = way[: 1 - _MOST_STEPS], way[1 - _MOST_STEPS :]
    together = math.prod(chance or 0 for _, chance in early)
    return [Step(f"{len(early)} earlier steps", "Chance event", together), *(step for step, _ in late)]


def _gravest(result: TreeResult) -> list[Branch]:
    ends, harmful = result.tree.ends, {end.name for end in result.accidents}
    if len(ends) <= MOST_OUTCOMES:
        return list(ends)

    def gravity(end: Branch) -> tuple[bool, bool, float, float]:
        frequency = result.frequencies[end.name]
        return bool(end.scenario), end.name in harmful, frequency * end.damage, frequency

    kept = sorted(ends, key=gravity, reverse=True)[: MOST_OUTCOMES - 1]
    return [end for end in ends if end in kept]


@lru_cache(maxsize=64)
def cause_shares(tree: EventTree, systems: tuple[System, ...], parts: Parts) -> tuple[tuple[str, float], ...]:
    """The initiating system's elements, each with the share of the starts that would go if it never failed."""
    names = next((system.elements for system in systems if system.name == tree.initiator.system), ())
    whole = float(end_frequencies(tree, systems, parts).sum())
    shares: dict[str, float] = {}
    for start in range(0, len(names) if whole else 0, _AT_ONCE):
        batch = names[start : start + _AT_ONCE]
        left = end_frequencies(tree, systems, parts, dict(zip(batch, 1 - np.eye(len(batch)), strict=True))).sum(axis=0)
        shares |= zip(batch, (1 - left / whole).round(9).tolist(), strict=True)
    return tuple(sorted(((name, share) for name, share in shares.items() if share > 0), key=lambda pair: -pair[1]))


def _cause_texts(result: TreeResult, systems: Sequence[System], parts: Parts) -> list[str]:
    start, room = result.tree.initiator, _room(_CAUSES)
    if start.frequency is not None:
        return ["Not broken down:<br>a typed frequency"]
    shares = cause_shares(result.tree, tuple(systems), parts) if start.system else ()
    if not shares:
        return [f"{label(start.system or start.component or '', room, 2)}<br>fails"]
    shown = shares if len(shares) <= MOST_CAUSES else shares[: MOST_CAUSES - 1]
    texts = [f"{label(name, room, 2)}<br><b>{rough_percent(share)}</b>" for name, share in shown]
    if rest := shares[len(shown) :]:
        texts.append(f"{counted(len(rest), 'other cause')}<br><b>each up to {rough_percent(rest[0][1])}</b>")
    return texts


def _barriers(paths: Sequence[Sequence[Step]], rows: Sequence[float]) -> Iterator[dict[str, Any]]:
    width = (_STEPS[1] - _STEPS[0]) / max(2, *map(len, paths))
    placed = [
        (_STEPS[0] + width * (column + 0.5), y, step)
        for path, y in zip(paths, rows, strict=False)
        for column, step in enumerate(path)
    ]
    of_barriers = one_notation(step.chance or 0 for *_, step in placed if step.sort != "Chance event")

    def figure(step: Step) -> str:
        if step.chance is None:
            return "never called on"
        if step.sort != "Chance event":
            return f"fails: {of_barriers(step.chance)}"
        # What nearly always happens must not read as certain.
        return f"1 − {number(1 - step.chance, 2)}" if 0.99 < step.chance < 1 - 1e-15 else number(step.chance, 2)

    for sort, marker in _MARKS.items():
        if points := [(x, y) for x, y, step in placed if step.sort == sort]:
            x, y = zip(*points, strict=True)
            yield {"x": x, "y": y, "mode": "markers", "marker": marker, "name": sort, "showlegend": True}
    yield captions([(x, y - 0.23, label(step.name, int(width * _LETTERS) + 1, 1)) for x, y, step in placed], size=12)
    yield captions([(x, y + 0.23, figure(step)) for x, y, step in placed], size=12)


def _room(span: tuple[float, float]) -> int:
    return int((span[1] - span[0]) * _LETTERS) - 1


def _boxes(span: tuple[float, float], rows: Sequence[float], colour: str, half: float = 0.4) -> dict[str, Any]:
    return boxes([(span[0], y - half, span[1], y + half) for y in rows], colour, 1.5)
