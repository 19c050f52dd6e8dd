"""One bibliography serves the code, the manual and the reports."""

import re
from pathlib import Path
from typing import get_args

from reliab_core.bibliography import SOURCES, Key

ROOT = Path(__file__).parents[1]


def test_every_citation_is_in_it_and_every_source_is_cited():
    code = " ".join(" ".join(path.read_text(encoding="utf-8").split()) for path in (ROOT / "reliab_core").rglob("*.py"))
    citations = {
        key for keys in re.findall(r"Sources?: ((?:\[[^]]+\],? ?)+)", code) for key in re.findall(r"\[(.+?)\]", keys)
    }
    assert citations == set(SOURCES) == set(get_args(Key))


def test_the_manual_lists_the_same_sources():
    rows = re.findall(
        r"(?m)^\| \[(.+?)\] \| (.+?) \| (.+?) \|$", (ROOT / "docs" / "sources.md").read_text(encoding="utf-8")
    )
    assert rows == [(key, *source) for key, source in SOURCES.items()]
