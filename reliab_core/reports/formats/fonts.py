"""The font of pages and pictures, and which scripts in a text no font on this machine can print."""

import importlib.util
import unicodedata
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import Any

from reliab_core.wording import listed

FAMILY = "DejaVu Sans"
_SCRIPTS = {"CJK": "Chinese", "HANGUL": "Korean", "HIRAGANA": "Japanese", "KATAKANA": "Japanese"}


def font_folder() -> Path:
    """Where Matplotlib keeps the font. Importing it to ask would take longer than setting a report."""
    package = importlib.util.find_spec("matplotlib")
    assert package
    assert package.origin
    return Path(package.origin).parent / "mpl-data" / "fonts" / "ttf"


def text_width(text: str, size: float, bold: bool = False) -> float:
    """The width of a line, in the unit of its `size`."""
    return size * sum(_letter_width(letter, bold) for letter in text)


@lru_cache(maxsize=4096)
def _letter_width(letter: str, bold: bool) -> float:
    return 1.0 if unicodedata.east_asian_width(letter) in "WF" else float(_font(bold).getlength(letter)) / 100


@lru_cache(maxsize=2)
def _font(bold: bool) -> Any:
    from PIL import ImageFont

    return ImageFont.truetype(font_folder() / f"DejaVuSans{'-Bold' if bold else ''}.ttf", 100)


def missing_fonts(text: str) -> str:
    """A warning that names the scripts which would come out as boxes; empty where there are none."""
    letters = frozenset(letter for letter in text if letter > "\u052f" and unicodedata.category(letter)[0] in "LS")
    scripts = {
        "symbols such as emoji" if unicodedata.category(letter)[0] == "S" else _SCRIPTS.get(word, word.capitalize())
        for letter in _unprintable(letters)
        for word in unicodedata.name(letter, "OTHER").split()[:1]
    }
    if not scripts:
        return ""
    return (
        f"This machine has no font for {listed(sorted(scripts))}, so such names are boxes in the PDF. "
        "Install one, such as Noto Sans, or use the HTML report."
    )


@lru_cache(maxsize=8)
def _unprintable(letters: frozenset[str]) -> frozenset[str]:
    if not letters:
        return letters
    from matplotlib import font_manager, ft2font

    for path in (font_manager.findfont(FAMILY), *font_manager.findSystemFonts()):
        with suppress(OSError, RuntimeError):
            font = ft2font.FT2Font(path)
            letters = frozenset(letter for letter in letters if not font.get_char_index(ord(letter)))
        if not letters:
            break
    return letters
