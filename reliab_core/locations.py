"""Where the pages, the example and the user's drafts are, in a checkout or in an installed wheel."""

import os
from pathlib import Path

from platformdirs import user_data_path

_PACKAGE = Path(__file__).resolve().parent
ROOT = _PACKAGE / "bundle" if (_PACKAGE / "bundle").is_dir() else _PACKAGE.parent
DATA = ROOT / "data"
SHELL = _PACKAGE / "dashboard" / "shell" / "navigation.py"


def drafts_folder() -> Path:
    """The folder that keeps work between visits; `RELIAB_DATA_DIR` moves it."""
    return Path(os.environ.get("RELIAB_DATA_DIR") or user_data_path("Reliab", appauthor=False)) / "drafts"
