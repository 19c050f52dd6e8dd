from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of other people's test files, which is not part of the project."""
    folder = Path(__file__).parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the third-party test files in ../shared/data are absent")
    return folder


@pytest.fixture(autouse=True)
def private_drafts(tmp_path, monkeypatch):
    monkeypatch.setenv("RELIAB_DATA_DIR", str(tmp_path / "drafts"))
