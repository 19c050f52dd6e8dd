"""Which scripts in a text no font on this machine can print."""

import unicodedata
from contextlib import suppress
from functools import lru_cache

from reliab_core.wording import listed

_SCRIPTS = {"CJK": "Chinese", "HANGUL": "Korean", "HIRAGANA": "Japanese", "KATAKANA": "Japanese"}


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
    from matplotlib import font_manager, ft2font

    for path in (font_manager.findfont("DejaVu Sans"), *(font_manager.findSystemFonts() if letters else ())):
        with suppress(OSError, RuntimeError):
            font = ft2font.FT2Font(path)
            letters = frozenset(letter for letter in letters if not font.get_char_index(ord(letter)))
        if not letters:
            break
    return letters
