"""A user's file as bytes, its limits, and its text whatever the encoding."""

import codecs
import re
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from reliab_core.errors import InputError, LimitError
from reliab_core.wording import listed

MAX_BYTES = 50 * 2**20
MAX_ROWS = 1_000_000
MAX_CELLS = 20_000_000
CODE_PAGES = ("windows-1251", "windows-1252", "windows-1250", "cp866", "koi8-r", "mac-roman", "gbk", "cp932", "cp949")

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200_000


@dataclass(frozen=True)
class Source:
    """The name and content of a file, an upload or a paste. With a `sheet`, only that one of a workbook."""

    name: str
    data: bytes = field(repr=False)
    sheet: str = ""

    def __post_init__(self) -> None:
        _check_size(self.name, len(self.data))

    @classmethod
    def from_path(cls, path: str | Path) -> Self:
        """Read a file, refusing one that is too large before it is in memory."""
        path = Path(path)
        try:
            _check_size(path.name, path.stat().st_size)
            with path.open("rb") as file:
                return cls(path.name, file.read(MAX_BYTES + 1))
        except OSError as error:
            raise InputError(
                f"{path}: cannot be opened ({error.strerror}). Check the file's name and folder."
            ) from None

    @property
    def suffix(self) -> str:
        """The extension in lower case, with its dot."""
        return Path(self.name).suffix.lower()

    def encoding(self) -> str:
        """The encoding that the bytes show. One of `CODE_PAGES` is only the likeliest, since nothing marks it."""
        for mark, encoding in _MARKS:
            if self.data.startswith(mark):
                return encoding
        head = self.data[:_SAMPLE]
        even, odd = head[::2].count(0), head[1::2].count(0)
        if max(even, odd) > len(head) / 20 and min(even, odd) < max(even, odd) / 10:
            return "utf-16-le" if odd > even else "utf-16-be"
        try:
            self.data.decode("utf-8")
        except UnicodeDecodeError as error:
            sample = self.data[max(error.start - 2000, 0) : error.start + _SAMPLE]
            lenient = sample.decode("utf-8", "replace")
            if len(re.findall(r"[^\0-\x7f]", lenient)) < 5 * lenient.count("\ufffd"):
                return _code_page(sample)
        return "utf-8"

    def text(self, encoding: str | None = None) -> str:
        """The content as text, with plain line ends."""
        if self.data.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff")):
            raise InputError(f"{self.name}: this is a PDF or a picture. Copy its table into a spreadsheet first.")
        encoding = encoding or self.encoding()
        try:
            text = self.data.decode(encoding).rstrip("\0\x1a")
        except UnicodeDecodeError as error:
            text = self.data[: error.start].decode(encoding, "replace") + "\0"
        except (UnicodeError, LookupError):
            raise InputError(
                f"{self.name}: “{encoding}” is not an encoding. Try one of {listed(CODE_PAGES)}."
            ) from None
        if "\0" in text:
            line = text.count("\n", 0, text.index("\0")) + 1
            raise InputError(
                f"{self.name}: line {line} has a byte that is not {encoding} text. "
                "If this is a table, save it again as CSV (UTF-8) or xlsx."
            )
        return unicodedata.normalize("NFC", re.sub(r"\r+\n|\r", "\n", text.replace("\ufeff", "")))


def _check_size(name: str, size: int) -> None:
    if size > MAX_BYTES:
        raise LimitError(f"{name}: the file is over the limit of {MAX_BYTES >> 20} MB. Remove unused rows or columns.")


def _code_page(sample: bytes) -> str:
    # Russian words are whole runs of high bytes, while Western accents stand among ASCII letters.
    # General detectors need far more text than a short table has. A lone 0xF7 is "ч", the hour.
    russian = len(re.findall(rb"(?<![A-Za-z\xc0-\xff])(?:[\xc0-\xff]{2,}+|\xf7)(?![A-Za-z])", sample))
    western = len(re.findall(rb"[A-Za-z][\xc0-\xff]+[a-z]?|[\xc0-\xff][a-z]", sample))
    return "windows-1251" if russian > western else "windows-1252"
