import os
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.serving import CHROMIUM, launched, serving


@pytest.fixture(scope="package")
def browser():
    if not CHROMIUM:
        (pytest.fail if os.environ.get("RELIAB_REQUIRE_BROWSER") else pytest.skip)("Chromium is not installed")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield launched(playwright)


@pytest.fixture(scope="package")
def data_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("data")


@pytest.fixture(scope="package")
def address(browser, data_folder):
    with serving(data_folder) as (address, _):
        yield address


@pytest.fixture
def new_tab(browser):
    """Open a tab in a browser of its own. Any request to another host fails the test."""
    contexts, outside = [], []

    def watch(request):
        if request.url.startswith("http") and urlsplit(request.url).hostname != "127.0.0.1":
            outside.append(request.url)

    def open_tab():
        contexts.append(browser.new_context(viewport={"width": 1366, "height": 768}))
        contexts[-1].on("request", watch)
        return contexts[-1].new_page()

    yield open_tab
    for context in contexts:
        context.close()
    assert not outside


@pytest.fixture
def tab(new_tab):
    return new_tab()
