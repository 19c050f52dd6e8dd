"""Files are written whole or not at all."""

import errno
import os
import secrets
import shutil
from pathlib import Path

from reliab_core.errors import InputError


def replace_file(path: Path, data: bytes) -> None:
    """Write beside the file and rename, so that a full disk or a crash leaves the old content."""
    if path.exists() and not path.is_file():  # A pipe or a device cannot be replaced.
        path.write_bytes(data)
        return
    path = path.resolve()
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "the file is read-only")
    partial = path.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with partial.open("xb") as file:
            if path.exists():
                shutil.copymode(path, partial)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def save(path: str | Path, data: bytes) -> None:
    """Write a result file, or raise `InputError` and leave what was there."""
    try:
        replace_file(Path(path), data)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be written ({error.strerror}), and was left as it was. "
            "Check the folder and the free space, and close the file."
        ) from None
