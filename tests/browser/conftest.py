import os
from contextlib import ExitStack, contextmanager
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


@contextmanager
def watched_tab(browser):
    """A tab in a browser of its own, and the requests that it makes to other hosts."""
    outside = []

    def watch(request):
        if request.url.startswith("http") and urlsplit(request.url).hostname != "127.0.0.1":
            outside.append(request.url)

    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        context.on("request", watch)
        yield context.new_page(), outside


@pytest.fixture(scope="package")
def shared_tab(browser):
    with watched_tab(browser) as opened:
        yield opened


@pytest.fixture
def tab(shared_tab):
    """One tab serves every test, since it loads the scripts twice as fast as a new one. Each visit is a new session.

    Any request to another host fails the test.
    """
    page, outside = shared_tab
    outside.clear()
    page.context.clear_cookies()
    yield page
    assert not outside


@pytest.fixture
def new_tab(browser):
    """Open a tab as someone else."""
    with ExitStack() as stack:
        requests = []

        def open_tab():
            page, outside = stack.enter_context(watched_tab(browser))
            requests.append(outside)
            return page

        yield open_tab
    assert not any(requests)
