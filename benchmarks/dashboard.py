"""The dashboard in Chromium, beside a trivial Streamlit page with one chart: start-up, redraws, and five browsers.

Run it from the project's folder as `python -m benchmarks.dashboard`.
"""

import compileall
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from reliab_core.components import Component
from reliab_core.study import assess, example_study, with_rates
from reliab_core.wording import number
from tests.browser.serving import ROOT, launched, press, serving, settle, type_in_grid, upload, visit

TRIVIAL = """
import numpy as np, plotly.graph_objects as go, streamlit as st
x = np.linspace(0, 10, 200)
st.plotly_chart(go.Figure(go.Scatter(x=x, y=np.sin(x * float(st.text_input("Factor", "1"))))))
"""
# A redraw lasts from the last key or click to the last change in the page, charts included.
STOPWATCH = """() => {
    window.watch?.observer.disconnect();
    window.watch = {end: 0};
    for (const kind of ['keydown', 'pointerup']) addEventListener(kind, () => watch.start = performance.now(), true);
    watch.observer = new MutationObserver(() => watch.end = performance.now());
    const main = document.querySelector('[data-testid=stMain]');
    for (const root of [main, ...[...main.querySelectorAll('div')].map(part => part.shadowRoot).filter(Boolean)])
        watch.observer.observe(root, {subtree: true, childList: true, characterData: true});
}"""
QUIET = "performance.now() - Math.max(watch.start, watch.end) > 600"
TURNS = 7


def typing(label, first, step):
    def change(tab, turn):
        box = tab.get_by_role("textbox", name=label).first
        box.fill(f"{first + step * turn:g}")
        box.press("Enter")

    return change


def choosing(label):
    def change(tab, turn):
        tab.get_by_role("combobox", name=label).click()
        options = tab.get_by_role("option")
        options.first.wait_for()
        options.nth((turn + 1) % options.count()).click()

    return change


def switching(tab, turn):
    tab.locator(".st-key-switches label").nth(turn % 6).click()


def editing(tab, turn):
    type_in_grid(tab, turn % 2, 1, f"{turn + 3}e-4")


def restructuring(tab, turn):
    names = ["Condenser", '"Level gauge"', '"Inlet valve"', '"Pressure controller"']
    box = tab.get_by_role("textbox", name="The system works when")
    box.fill(
        f'("Compressor A" | "Compressor B") & {names[turn % 4]} & ("Grid supply" | {names[(turn + 1 + turn // 4) % 4]})'
    )
    box.press("Enter")


def pointing(tab, turn):
    box = tab.get_by_role("textbox", name="Click the map")
    box.fill(f"{100 + 30 * turn}, 50")
    box.press("Enter")


def dragging(tab, turn):
    box = tab.locator(".mark.source").last.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    tab.mouse.move(x, y)
    tab.mouse.down()
    tab.mouse.move(x + (9 + turn) * (-1) ** turn, y + 2, steps=2)
    tab.mouse.up()


CHANGES = [
    ("Overview", None, "a measure switched", switching),
    ("Drivers", None, "the place", choosing("Risk to rank")),
    ("Measures", None, "the budget", typing("Budget", 1e5, 1e5)),
    ("Failure rates", "Edit", "a rate", editing),
    ("Systems", None, "the expression", restructuring),
    ("Dependence", None, "λ", typing("Dependence λ", 0.1, 0.05)),
    ("Event trees", None, "a damage", typing("Damage", 1e5, 1e4)),
    ("Risk map", None, "the chosen point", pointing),
    ("Risk map", None, "a source dragged", dragging),
    ("Risk map", "Scenarios", "a release rate", typing("Release rate", 25, 1)),
    ("F-N diagram", None, "the criteria", choosing("Criteria")),
    ("Wear and entropy", None, "the years ahead", typing("Years ahead", 21, 1)),
    ("Seismic frames", None, "the PGA", typing("PGA", 0.21, 0.01)),
    ("Study and reports", "Rename", "the name", typing("Name of the study", 1, 1)),
]


def new_tab(browser):
    return browser.new_context(viewport={"width": 1366, "height": 768}).new_page()


def first_screen(browser, folder, script, charts):
    """Seconds from starting the server until the first screen's charts are drawn."""
    tab, start = new_tab(browser), time.perf_counter()
    with serving(folder, script=script) as (address, _):
        tab.goto(address)
        tab.locator(".js-plotly-plot:visible:has(.cartesianlayer .subplot)").nth(charts - 1).wait_for()
        elapsed = time.perf_counter() - start
    tab.context.close()
    return elapsed


def redraw(tab, change):
    times = []
    for turn in range(TURNS):
        tab.evaluate(STOPWATCH)
        change(tab, turn)
        settle(tab)
        tab.wait_for_function(QUIET, polling=100)
        times.append(tab.evaluate("watch.end - watch.start") / 1000)
    return statistics.median(times)


def five_browsers(browser, address):
    """Each gives the hose its own rate; then all five ask for their Overview at once."""
    rates = {new_tab(browser): 10.0**-power for power in (3, 4, 5, 6, 7)}
    for tab, rate in rates.items():
        tab.goto(f"{address}/rates")
        settle(tab)
        upload(tab, "own.csv", f"name,failure rate (per hour)\nLoading hose,{rate}\n")
    for tab in rates:
        tab.get_by_role("link", name="Overview").dispatch_event("click")
    for tab, rate in rates.items():
        pll = assess(with_rates(example_study(), [Component(name="Loading hose", base_rate=rate)])).pll
        expect(tab.locator(".rl-value").first).to_have_text(f"{number(pll, 2)} a year", timeout=60_000)


def row(what, ours, baseline):
    print(f"| {what} | {ours:.2f} | {baseline:.2f} | {ours / baseline:.1f} |", flush=True)


compileall.compile_dir(ROOT / "reliab_core", quiet=1)  # as pip does, and as the trivial page's libraries are
with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
    folder, browser = Path(name), launched(playwright)
    (trivial := folder / "trivial.py").write_text(TRIVIAL)
    print("| | Reliab, s | trivial page, s | ratio |\n| --- | --- | --- | --- |")
    pairs = [
        (first_screen(browser, folder, ROOT / "app.py", 2), first_screen(browser, folder, trivial, 1)) for _ in range(5)
    ]
    row("First screen, from starting the server", *map(statistics.median, zip(*pairs, strict=True)))
    with serving(folder, script=trivial) as (address, _):
        (tab := new_tab(browser)).goto(address)
        settle(tab)
        baseline = redraw(tab, typing("Factor", 2, 1))
        tab.context.close()
    with serving(folder) as (address, _):
        (tab := new_tab(browser)).goto(address)
        settle(tab)
        for title, view, what, change in CHANGES:
            visit(tab, title)
            if view:
                press(tab, view)
            row(f"{title}: {what}", redraw(tab, change), baseline)
        five_browsers(browser, address)
        print("\nFive browsers at once each showed their own right answer.")
