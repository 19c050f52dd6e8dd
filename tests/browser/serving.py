"""Start the dashboard and drive it in Chromium. The browser tests and the dashboard's benchmark share this."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[2]
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
_IDLE = """() => document.querySelector('[data-testid=stApp]')?.dataset.testScriptState === 'notRunning'
    && document.querySelector('[data-testid=stMain] [data-testid=stElementContainer]')
    && !document.querySelector('[data-stale=true], [data-testid=stSkeleton]')"""


def launched(playwright):
    """A Chromium that can reach no host but this one."""
    flags = ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    return playwright.chromium.launch(executable_path=CHROMIUM, args=flags)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def serving(data_folder, port=None, script=ROOT / "app.py"):
    """Yield the address and the process of a fresh server."""
    port = port or free_port()
    command = [sys.executable, "-m", "streamlit", "run", str(script), "--server.port", str(port)]
    return running(
        [*command, "--server.address", "127.0.0.1", "--browser.gatherUsageStats", "false"], port, ROOT, data_folder
    )


@contextmanager
def running(command, port, folder, data_folder):
    environment = os.environ | {"RELIAB_DATA_DIR": str(data_folder), "STREAMLIT_SERVER_HEADLESS": "true"}
    environment["RELIAB_TILES"] = f"http://127.0.0.1:{port}/tiles/{{z}}/{{x}}/{{y}}.png"
    process = subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL)
    try:
        while process.poll() is None:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.02)
        else:
            raise RuntimeError("the server stopped as it started")
        yield f"http://127.0.0.1:{port}", process
    finally:
        process.kill()
        process.wait()


def settle(page):
    """Wait until the page has been redrawn and stays so."""
    for _ in range(2):
        page.wait_for_timeout(200)
        page.wait_for_function(_IDLE, timeout=120_000)


def headline(page):
    return page.locator(".rl-headline").first


def visit(page, title):
    """Follow the navigation to a page."""
    page.get_by_test_id("stSidebarNav").get_by_role("link", name=title, exact=True).click()
    page.wait_for_function("title => document.title.startsWith(title)", arg=title)
    settle(page)


def press(page, words):
    """Click the button, tab or link of the page that has exactly these words."""
    page.get_by_test_id("stMain").get_by_text(words, exact=True).first.click()
    settle(page)


def click_chart(page, words):
    """Click where a chart has these words. Plotly takes a click only once it has seen the mouse hover."""
    box = page.locator(".js-plotly-plot .scatterlayer text").filter(has_text=words).first.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=2)
    page.locator(".hoverlayer .hovertext").wait_for()
    page.mouse.down()
    page.mouse.up()
    settle(page)


def fill(page, label, text):
    box = page.get_by_role("textbox", name=label).first
    box.fill(text)
    box.press("Enter")
    settle(page)


def pick(page, label, option):
    box = page.get_by_role("combobox", name=label).first
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option, exact=True).click()
    page.keyboard.press("Escape")
    settle(page)


def type_in_grid(page, row, column, text):
    """Edit a cell of the last table. The grid is a canvas, so the cell is reached by keys, each seen to land."""
    grid = page.locator(".stDataFrame").last
    grid.scroll_into_view_if_needed()
    for _ in range(10):
        grid.click(position={"x": 90, "y": 50 + 33 * row})
        page.wait_for_timeout(300)
        if grid.locator("[aria-selected=true]").count():
            break
    for step in range(column):
        page.keyboard.press("ArrowRight")
        grid.locator(f"#glide-cell-{step + 2}-{row}[aria-selected=true]").wait_for(state="attached")
    page.keyboard.press("Enter")
    page.locator("textarea.gdg-input").fill(text)
    page.keyboard.press("Enter")


def upload(page, name, content, box=0):
    """Give a file to one of the page's upload boxes."""
    data = content if isinstance(content, bytes) else content.encode()
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    with page.expect_response(lambda response: "upload_file" in response.url):
        page.locator("input[type=file]").nth(box).set_input_files(file)
    settle(page)
