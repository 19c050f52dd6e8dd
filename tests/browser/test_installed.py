"""The built wheel, installed elsewhere. `.ci/run` names its `reliab` command in RELIAB_INSTALLED."""

import os
import subprocess

import pytest
from playwright.sync_api import expect

from tests.browser.serving import free_port, running

COMMAND = os.environ.get("RELIAB_INSTALLED")
pytestmark = pytest.mark.skipif(not COMMAND, reason="no installed wheel is named; .ci/run builds one")


def test_the_dashboard_runs_outside_the_checkout(tab, tmp_path):
    port = free_port()
    with running([COMMAND, "app", "--port", str(port)], port, tmp_path, tmp_path) as (address, _):
        tab.goto(address)
        expect(tab.locator(".rl-headline").first).to_contain_text("Not acceptable")


def test_a_report_is_made_outside_the_checkout(tmp_path):
    subprocess.run([COMMAND, "study", "--report", "out.pdf"], cwd=tmp_path, check=True, capture_output=True)
    assert (tmp_path / "out.pdf").read_bytes().startswith(b"%PDF")
