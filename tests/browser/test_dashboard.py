import re

import pytest
from playwright.sync_api import expect

from reliab_core import api
from reliab_core.components import Component
from reliab_core.dashboard.layout import TITLES
from reliab_core.study import assess, with_rates
from reliab_core.wording import number
from tests.browser.serving import free_port, headline, serving, settle, upload, visit

BETTER = "name,failure rate (per year)\nLoading hose,0.002\n"


def test_every_page_opens_and_each_named_view_is_whole_on_a_small_screen(tab, address):
    named = {"Risk map": ".sheet", "Wear and entropy": ".rl-large, .rl-chart"}
    named |= dict.fromkeys(("F-N diagram", "Dependence", "Seismic frames"), ".rl-chart")
    tab.goto(f"{address}/study")
    for title in TITLES.values():
        visit(tab, title)
        expect(tab.locator("h1")).to_be_visible()
        expect(tab.locator(".rl-invented")).to_contain_text("Invented")
        expect(tab.get_by_test_id("stException")).to_have_count(0)
        expect(tab.get_by_test_id("stAlertContentError")).to_have_count(0)
        if title in named:
            expect(tab.locator(named[title]).first).to_be_in_viewport(ratio=1)
            expect(tab.locator(named.pop(title)).last).to_be_in_viewport(ratio=1)
    assert not named


def test_an_upload_changes_a_systems_availability_to_the_right_value(tab, address):
    tab.goto(f"{address}/rates")
    settle(tab)
    upload(tab, "new.csv", "name;MTBF (h);MTTR (h)\nCondenser;150;25\n")
    visit(tab, "Systems")

    def up(rate, repair):
        return 1 / (1 + rate * repair)

    pair, supply = 1 - (1 - up(2.5e-4, 48)) ** 2, 1 - (1 - up(1.1e-4, 3)) * 0.03
    expected = pair * up(1.5 / 150, 25) * up(1.2e-5, 8) * supply
    shown = re.search(r"(\d+)\.?(\d*)%", headline(tab).inner_text())
    assert float(shown[0][:-1]) == pytest.approx(100 * expected, abs=0.5 * 10 ** -len(shown[2]))


def test_new_rates_change_the_risk_and_outlast_a_reload_and_a_restart_at_a_deep_link(tab, new_tab, tmp_path):
    better = with_rates(api.example_study(), [Component(name="Loading hose", base_rate=0.002 / 8760)])
    before, after = (f"{number(assess(study).pll, 2)} a year" for study in (api.example_study(), better))
    assert before != after
    port, deaths = free_port(), tab.locator(".rl-value").first
    with serving(tmp_path, port) as (address, _):
        tab.goto(address)
        expect(deaths).to_have_text(before)
        visit(tab, "Failure rates")
        upload(tab, "better.csv", BETTER)
        visit(tab, "Overview")
        expect(deaths).to_have_text(after)
        tab.reload()
        expect(deaths).to_have_text(after)
        stranger = new_tab()
        stranger.goto(address)
        expect(stranger.locator(".rl-value").first).to_have_text(before)
        visit(tab, "F-N diagram")
        bookmark = tab.url
    with serving(tmp_path, port):
        tab.goto(bookmark)
        expect(tab.locator("h1")).to_have_text("F-N diagram")
        visit(tab, "Overview")
        expect(deaths).to_have_text(after)


def test_a_doubtful_unit_is_asked_for_and_a_wrong_file_changes_nothing(tab, address):
    tab.goto(f"{address}/rates")
    settle(tab)
    before = headline(tab).inner_text()
    upload(tab, "wrong.csv", "name,FIT\nA,-1\nB,often\n")
    expect(tab.get_by_test_id("stAlertContentError")).to_contain_text("row 3")
    upload(tab, "open.csv", "name,failure_rate\n![a](http://127.0.0.1:9/x) **b** :smile: $x$,50\n")
    expect(headline(tab)).to_have_text(before)
    tab.get_by_role("combobox", name="What is the unit").click()
    tab.get_by_role("option", name="per-year", exact=True).click()
    expect(headline(tab)).to_contain_text("“![a](http://127.0.0.1:9/x) **b** :smile: $x$” fails most often: 50 a year")
    expect(tab.get_by_test_id("stMain").locator("img, .katex")).to_have_count(0)


def test_presenting_steps_through_the_briefing_and_measures_switch_live(tab, address):
    tab.goto(address)
    tab.get_by_role("button", name="Present").click()
    expect(tab.get_by_test_id("stSidebar")).to_be_hidden()
    for _ in range(3):
        settle(tab)
        tab.keyboard.press("ArrowRight")
    expect(headline(tab)).to_contain_text("Spend")
    tab.locator(".st-key-switches").get_by_text("Halve the LPG stock").click()
    expect(headline(tab)).to_contain_text("With your own choice")
    expect(tab.locator(".rl-invented")).to_be_visible()


def test_the_html_report_draws_each_chart_inside_its_panel(tab, tmp_path):
    api.write_report(api.example_study(), tmp_path / "report.html")
    tab.goto((tmp_path / "report.html").as_uri())
    spare = tab.locator(".panel:has(.main-svg)").evaluate_all(
        "panels => panels.map(panel => panel.clientWidth - panel.querySelector('.main-svg').clientWidth)"
    )
    assert len(spare) >= 6
    assert min(spare) >= -1
