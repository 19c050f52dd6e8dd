"""The pieces of an SVG picture, in points from its top left corner. Text is always escaped."""

import math
from html import escape

import numpy as np

from reliab_core.records import Floats
from reliab_core.reports.formats.fonts import FAMILY
from reliab_core.reports.formats.plots import Colour

INK: Colour = (0.12, 0.14, 0.19, 1)
WHITE: Colour = (1, 1, 1, 1)
_DASHES = {"dash": (4, 2.5), "dot": (1, 2), "dashdot": (4, 2, 1, 2), "longdash": (7, 3)}
_ANCHORS = {"left": "start", "right": "end"}
_STAR = [
    ((0.45 if i % 2 else 1.25) * math.sin(i * math.pi / 5), (-0.45 if i % 2 else -1.25) * math.cos(i * math.pi / 5))
    for i in range(10)
]
_ARM = [(0, 0.45), (0.55, 1), (1, 0.55)]
_SHAPES: dict[str, list[tuple[float, float]]] = {
    "square": [(-1, -1), (1, -1), (1, 1), (-1, 1)],
    "diamond": [(0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)],
    "triangle-up": [(0, -1.2), (1.1, 0.8), (-1.1, 0.8)],
    "star": _STAR,
    "x": [(c * x + s * y, c * y - s * x) for c, s in ((1, 0), (0, 1), (-1, 0), (0, -1)) for x, y in _ARM],
}


def document(width: float, height: float, parts: list[str]) -> bytes:
    """A whole picture."""
    size = f'width="{width:.1f}pt" height="{height:.1f}pt" viewBox="0 0 {width:.1f} {height:.1f}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="{FAMILY}">{"".join(parts)}</svg>'.encode()


def _paint(role: str, colour: Colour | None) -> str:
    if colour is None:
        return f'{role}="none"'
    return f'{role}="#{bytes(round(255 * part) for part in colour[:3]).hex()}" {role}-opacity="{colour[3]:g}"'


def path(
    x: Floats | list[float],
    y: Floats | list[float],
    stroke: Colour | None,
    width: float = 1,
    *,
    fill: Colour | None = None,
    dash: str = "",
) -> str:
    """Lines that a NaN breaks. A ring within a ring is a hole in the fill."""
    steps, command = [], "M"
    for across, down in np.clip(np.column_stack([x, y]), -1e5, 1e5).round(2).tolist():
        if across == across and down == down:
            steps.append(f"{command}{across} {down}")
        command = "L" if across == across and down == down else "M"
    pattern = " ".join(f"{length * max(width, 1):.1f}" for length in _DASHES.get(dash, ())) or "none"
    line = f'stroke-width="{width:.2f}" stroke-dasharray="{pattern}" stroke-linejoin="round"'
    paints = f"{_paint('fill', fill)} {_paint('stroke', stroke if width else None)}"
    return f'<path d="{"".join(steps)}" {paints} fill-rule="evenodd" {line}/>'


def rectangle(left: float, top: float, right: float, bottom: float, fill: Colour) -> str:
    """A filled rectangle."""
    return path([left, right, right, left], [top, top, bottom, bottom], None, fill=fill)


def marker(x: float, y: float, radius: float, symbol: str, colour: Colour) -> str:
    """One of Plotly's symbols; any other is a circle."""
    if corners := _SHAPES.get(symbol.removesuffix("-open")):
        across, down = (radius * np.array([*corners, corners[0]]) + (x, y)).T
        return path(across, down, WHITE, 0.4, fill=colour)
    return f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{radius:.2f}" {_paint("fill", colour)}/>'


def text(
    x: float, y: float, words: str, size: float, side: str = "center", *, bold: bool = False, up: bool = False
) -> str:
    """A line of text whose middle is at the height y. With `up` it runs upwards."""
    look = f'font-size="{size:.2f}" font-weight="{700 if bold else 400}" text-anchor="{_ANCHORS.get(side, "middle")}"'
    place = f'transform="translate({x:.2f} {y:.2f}) rotate({-90 if up else 0})" y="{0.35 * size:.2f}"'
    return f"<text {place} {look} {_paint('fill', INK)}>{escape(words)}</text>"


def image(source: str, left: float, top: float, right: float, bottom: float) -> str:
    """A picture, from its data address, stretched over a rectangle."""
    box = f'x="{left:.2f}" y="{top:.2f}" width="{right - left:.2f}" height="{bottom - top:.2f}"'
    return f'<image href="{escape(source)}" {box} preserveAspectRatio="none" opacity="0.85"/>'


def clipped(parts: list[str], left: float, top: float, right: float, bottom: float) -> str:
    """Only what is within a rectangle. A picture has one such group."""
    window = f'<clipPath id="view">{rectangle(left, top, right, bottom, INK)}</clipPath>'
    return f'{window}<g clip-path="url(#view)">{"".join(parts)}</g>'
