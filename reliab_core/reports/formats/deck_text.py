"""Text on a slide, sized to stay inside its box. PowerPoint shrinks text only once it is edited."""

import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

from pptx.dml.color import RGBColor
from pptx.enum.text import MSO_ANCHOR, MSO_AUTO_SIZE, PP_ALIGN
from pptx.util import Inches, Length, Pt

from reliab_core.reports.cells import printable

INK, GREY = "#1F2430", "#5C6270"
_SMALLEST = 9
_GAP = 0.25


class Box(NamedTuple):
    """A rectangle in inches from the slide's top left corner."""

    x: float
    y: float
    width: float
    height: float

    @property
    def emu(self) -> list[Length]:
        """The same in the file's own unit."""
        return [Inches(value) for value in self]

    def column(self, index: int, count: int) -> "Box":
        """One of several equal columns."""
        width = (self.width - _GAP * (count - 1)) / count
        return Box(self.x + index * (width + _GAP), self.y, width, self.height)


def colour(code: str) -> Any:
    """A `#RRGGBB` colour."""
    return RGBColor(*bytes.fromhex(code[1:]))  # type: ignore[no-untyped-call]


def lines_needed(text: str, width: float, size: float, *, bold: bool = False) -> int:
    """A generous count of the lines that Arial takes. Capitals and Cyrillic are wider than the rest."""
    wide = sum(letter.isupper() or "\u0400" <= letter <= "\u04ff" or letter > "\u2e80" for letter in text)
    em = (0.5 + 0.2 * wide / max(len(text), 1)) * (1.08 if bold else 1)
    return len(textwrap.wrap(text, max(int((width - 0.2) * 72 / (em * size)), 1))) or 1


def text_box(slide: Any, box: Box, paragraphs: Sequence[str], size: int, **style: Any) -> None:
    """Add a box of text."""
    fill_text(slide.shapes.add_textbox(*box.emu), box, paragraphs, size, **style)


def fill_text(
    shape: Any,
    box: Box,
    paragraphs: Sequence[str],
    size: int,
    *,
    ink: str = INK,
    bold: bool = False,
    anchor: MSO_ANCHOR = MSO_ANCHOR.TOP,
) -> None:
    """Place a shape and write in it, at `size` or as much smaller as it takes. What still overflows is cut short."""
    texts = [printable(text) for text in paragraphs]

    def overflows() -> bool:
        lines = sum(lines_needed(text, box.width, size, bold=bold) for text in texts)
        return (1.17 * lines + 0.4 * (len(texts) - 1)) * size / 72 > box.height - 0.04

    while size > _SMALLEST and overflows():
        size -= 1
    while overflows() and len(longest := max(texts, key=len)) > 20:
        texts[texts.index(longest)] = longest[: len(longest) * 9 // 10] + "…"
    shape.left, shape.top, shape.width, shape.height = box.emu
    frame = shape.text_frame
    frame.word_wrap, frame.auto_size, frame.vertical_anchor = True, MSO_AUTO_SIZE.NONE, anchor
    frame.margin_top = frame.margin_bottom = Inches(0.02)
    for index, text in enumerate(texts):
        paragraph = frame.add_paragraph() if index else frame.paragraphs[0]
        paragraph.alignment, paragraph.space_before = PP_ALIGN.LEFT, Pt(0.4 * size * bool(index))
        run = paragraph.add_run()
        run.text = text
        run.font.size, run.font.bold, run.font.name, run.font.color.rgb = Pt(size), bold, "Arial", colour(ink)
