"""Run Typst on a template. Content reaches it as data, so no text is ever read as markup."""

import json
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import typst

from reliab_core.reports.formats.fonts import font_folder

_PIXELS_AN_INCH = 150
_PICTURES = b"""#set page(width: auto, height: auto, margin: 0pt)
#for file in json("content.json") { page(image(file)) }"""


def typeset(template: bytes, content: object, files: Mapping[str, bytes], **options: Any) -> Any:
    """The template reads `content.json` and the named files."""
    with tempfile.TemporaryDirectory() as name:
        for file, data in {**files, "content.json": json.dumps(content).encode(), "main.typ": template}.items():
            (Path(name) / file).write_bytes(data)
        return typst.compile(str(Path(name) / "main.typ"), font_paths=[str(font_folder())], **options)


def as_png(pictures: Sequence[bytes]) -> list[bytes]:
    """SVG pictures for programs that cannot show them."""
    files = {f"{index}.svg": picture for index, picture in enumerate(pictures)}
    pages = typeset(_PICTURES, list(files), files, format="png", ppi=_PIXELS_AN_INCH) if files else []
    return [pages] if isinstance(pages, bytes) else list(pages)
