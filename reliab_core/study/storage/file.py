"""The `.reliab` file: a zip archive, whose checksum shows damage, holding one JSON document."""

import io
import json
import re
import zipfile
import zlib
from contextlib import suppress

from pydantic import ValidationError

from reliab_core import __version__
from reliab_core.errors import InputError, LimitError
from reliab_core.records import explain
from reliab_core.study.model import Study
from reliab_core.study.storage.upgrades import MIGRATIONS
from reliab_core.tables import Source

FORMAT = "reliab-study"
VERSION = 2

_MEMBER = "study.json"
_MOST_UNPACKED = 300 * 2**20


def study_bytes(study: Study) -> bytes:
    """The content of a study's file. Equal studies give equal bytes."""
    head = json.dumps({"format": FORMAT, "version": VERSION, "program": __version__})
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        document = f'{head[:-1]}, "study": {study.model_dump_json()}}}'
        archive.writestr(zipfile.ZipInfo(_MEMBER), document, zipfile.ZIP_DEFLATED, 1)
    return out.getvalue()


def read_study(source: Source) -> Study:
    """Open a study's file, or its bare JSON document. A damaged or newer one raises `InputError`."""
    document = _document(source)
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f"{source.name}: this is not a Reliab study. Choose a .reliab file that Reliab saved.")
    version, content = document.get("version"), document.get("study")
    if type(version) is int and version > VERSION:
        raise InputError(
            f"{source.name}: it was saved by a newer Reliab (format {version}; this one reads up to {VERSION}). "
            "Update Reliab to open it."
        )
    if type(version) is not int or version < 1 or not isinstance(content, dict):
        raise _damaged(source, "its version or its study is missing")
    for step in range(version, VERSION):
        # A step that meets a wrong value leaves it for the check below, which can name it.
        with suppress(LookupError, TypeError, AttributeError):
            content = MIGRATIONS[step](content)
    try:
        return Study.model_validate_json(json.dumps(content))
    except ValidationError as error:
        program = str(document.get("program", ""))
        if _release(program) > _release(__version__):
            raise InputError(
                f"{source.name}: it was saved by a newer Reliab ({program[:20]}; this is {__version__}). "
                "Update Reliab to open it."
            ) from None
        raise InputError(f"{source.name}: {explain(error, content)}. Correct that in the file.") from None


def _release(program: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d{1,9}", program)[:3]]


def _document(source: Source) -> object:
    data = source.data
    try:
        if data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                members = [name for name in archive.namelist() if name.rpartition("/")[2] == _MEMBER]
                if not members:
                    return None
                if archive.getinfo(members[0]).file_size > _MOST_UNPACKED:
                    raise LimitError(f"{source.name}: it unpacks to over the limit of {_MOST_UNPACKED >> 20} MB.")
                data = archive.read(members[0])
        elif FORMAT.encode() not in data.replace(b"\0", b""):
            return None
        return json.loads(data)
    except (zipfile.BadZipFile, zlib.error, ValueError, EOFError, RuntimeError, OSError) as error:
        raise _damaged(source, str(error) or "it ends too soon") from None


def _damaged(source: Source, cause: str) -> InputError:
    return InputError(f"{source.name}: the file is damaged ({cause}). Use another copy, or save it again.")
