import json
import os
import shlex
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder of other people's test files, which is not part of the project."""
    folder = Path(os.environ.get("RELIAB_TEST_DATA") or Path(__file__).parents[2] / "shared" / "data")
    if not folder.is_dir():
        pytest.skip("the third-party test files are absent; RELIAB_TEST_DATA names their folder")
    return folder


@pytest.fixture(autouse=True)
def private_drafts(tmp_path, monkeypatch):
    monkeypatch.setenv("RELIAB_DATA_DIR", str(tmp_path / "drafts"))


@pytest.fixture
def page():
    """Open a page without a browser: `page("rates")` on the example, or `page("rates", study)`.

    The study that it ends with is `app.session_state["session"].study`.
    """
    from streamlit.testing.v1 import AppTest

    from reliab_core.dashboard.layout import script
    from reliab_core.dashboard.state import Session
    from reliab_core.locations import SHELL
    from reliab_core.study import Study, example_study
    from reliab_core.study.storage.drafts import Draft

    def open_page(name, study=None):
        app = AppTest.from_file(SHELL, default_timeout=120)
        # AppTest learns the pages from a first run, which an empty study keeps short.
        app.session_state["session"] = Session(Study(), Draft())
        app.run()
        app.session_state["session"] = Session(study or example_study(), Draft())
        app.switch_page(str(script(name))).run()
        assert not app.exception
        return app

    return open_page


@pytest.fixture
def charts():
    """The figures on a page that `page` opened, as JSON text with nothing escaped."""

    def on(app):
        given = (json.loads(element.proto.json) for element in app.get("bidi_component"))
        return [json.dumps(json.loads(data["figure"]), ensure_ascii=False) for data in given if "figure" in data]

    return on


@pytest.fixture
def command(capsys, monkeypatch):
    """Run `reliab` in a folder of tests/cases. It gives the JSON, or the message of a refusal as text."""
    from reliab_core.cli.main import main

    def run(folder, line):
        monkeypatch.chdir(Path(__file__).parent / "cases" / folder)
        status = main([*(shlex.split(line) if isinstance(line, str) else map(str, line)), "--json"])
        out, err = capsys.readouterr()
        assert status in (0, 2)
        return json.loads(out) if status == 0 else err

    return run
