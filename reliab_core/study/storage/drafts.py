"""Work in progress, kept in the user's data folder under keys that cannot be guessed."""

import hashlib
import re
import secrets
import threading
import zlib
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from reliab_core.errors import InputError
from reliab_core.locations import drafts_folder
from reliab_core.saving import replace_file
from reliab_core.study.model import Study
from reliab_core.study.storage.file import read_study, study_bytes
from reliab_core.tables import Source

_WRITING = threading.Lock()


@dataclass(frozen=True)
class Draft:
    """A place to keep one study. `checksum` is that of the file as this holder last saw it."""

    key: str = field(default_factory=lambda: secrets.token_hex(16))
    checksum: int | None = None

    @property
    def path(self) -> Path:
        """The draft's file, which is an ordinary saved study."""
        return drafts_folder() / f"{self.key}.reliab"

    @staticmethod
    def find(key: str) -> "tuple[Study, Draft] | None":
        """The study kept under a key, if there is one."""
        if not re.fullmatch(r"[0-9a-f]{32}", key) or not (path := Draft(key).path).is_file():
            return None
        source = Source.from_path(path)
        return read_study(source), Draft(key, zlib.crc32(source.data))

    def is_overtaken(self) -> bool:
        """Whether someone else has changed the file since this holder saw it."""
        try:
            return zlib.crc32(self.path.read_bytes()) != self.checksum
        except OSError:
            return False

    def saved(self, study: Study) -> "Draft":
        """Write the study whole or not at all. If another tab has changed this draft, leave it and start a new one."""
        data = study_bytes(study)
        try:
            drafts_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
            with _WRITING:
                draft = Draft(Draft().key if self.is_overtaken() else self.key, zlib.crc32(data))
                replace_file(draft.path, data)
        except OSError as error:
            raise InputError(f"The draft could not be saved ({error.strerror}).") from None
        return draft

    def delete(self) -> None:
        """Remove the file, unless it now holds someone else's work."""
        try:
            if not self.is_overtaken():
                self.path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"The draft could not be deleted ({error.strerror}).") from None


class Earlier(NamedTuple):
    """A draft that one browser has worked on."""

    key: str
    name: str
    changed: datetime


def _shelf(browser: str) -> Path:
    return drafts_folder() / "browsers" / hashlib.sha256(browser.encode()).hexdigest()[:32]


def shelve(browser: str, draft: Draft, name: str) -> None:
    """Note a draft under a browser's secret. The draft is safe without the note, so a failure is passed over."""
    with suppress(OSError):
        _shelf(browser).mkdir(mode=0o700, parents=True, exist_ok=True)
        (_shelf(browser) / draft.key).write_text(name, encoding="utf-8", errors="replace")


def earlier_studies(browser: str) -> list[Earlier]:
    """The drafts of one browser that still exist, the latest first."""
    found = []
    with suppress(OSError):
        for note in _shelf(browser).iterdir():
            if (path := Draft(note.name).path).is_file():
                found.append(
                    Earlier(note.name, note.read_text(encoding="utf-8"), datetime.fromtimestamp(path.stat().st_mtime))
                )
            else:
                note.unlink()
    return sorted(found, key=lambda earlier: earlier.changed, reverse=True)
