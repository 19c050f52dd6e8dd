"""The first things that a new user does, with nothing but the browser."""

import io

import pandas as pd
import pytest
from playwright.sync_api import expect
from pptx import Presentation

from reliab_core import api
from reliab_core.wording import number, percent
from tests.browser.serving import fill, headline, pick, press, settle, type_in_grid, upload, visit


def answer(tab, question, option):
    tab.get_by_role("combobox", name=question).first.click()
    tab.get_by_role("option", name=option, exact=True).click()
    settle(tab)


def deck_text(tab):
    visit(tab, "Study and reports")
    press(tab, "Make PowerPoint")
    with tab.expect_download() as download:
        tab.get_by_role("button", name="Download PowerPoint").click()
    slides = Presentation(io.BytesIO(download.value.path().read_bytes())).slides
    return " ".join(shape.text_frame.text for slide in slides for shape in slide.shapes if shape.has_text_frame)


def test_from_an_equipment_list_a_weather_year_and_people_to_a_deck_and_back_to_it_later(new_tab, address):
    hours = "".join(f"{hour * 37 % 360},{1 + hour % 7},{'DDF'[hour % 3]}\n" for hour in range(8760))
    files = {
        "1.csv": "Tag,Type,East,North,Fluid,Inventory (t),Temp (°C),Pressure (bar)\nV-1,tank,0,0,Chlorine,20,15,6\n",
        "2.csv": "wind direction,wind speed (m/s),stability\n" + hours,
        "3.csv": "name,x,y,population,use\nVillage,300,0,400,public\n",
    }
    tab = new_tab()
    tab.goto(f"{address}/study")
    press(tab, "Start an empty study")
    visit(tab, "Overview")
    tab.locator("input[type=file]").set_input_files(
        [{"name": name, "mimeType": "text/csv", "buffer": text.encode()} for name, text in files.items()]
    )
    expect(headline(tab)).to_contain_text("needs an answer")
    settle(tab)
    answer(tab, "Which type of equipment is", "pressure vessel")
    answer(tab, "gauge", "gauge")
    expect(tab.get_by_text("Understood: equipment, weather and people")).to_be_visible()
    with pytest.warns(UserWarning, match="table"):
        frames = [pd.read_csv(io.StringIO(text)) for text in files.values()]
        study = api.build_study(*frames, answers={"type:tank": "pressure vessel", "pressure-is": "gauge"})
    assert number(api.results(study)["pll"], 2) in deck_text(tab)

    for browser, count in ((tab, 1), (new_tab(), 0)):
        browser.goto(address)
        settle(browser)
        expect(browser.get_by_role("button", name="Your earlier studies")).to_have_count(count)
    press(tab, "Your earlier studies (1)")
    tab.get_by_role("button", name="Untitled study").click()
    expect(tab.get_by_text("Still missing")).to_be_visible()


def test_from_a_table_of_rates_to_the_availability_and_the_weakest_component(tab, address):
    tab.goto(address)
    settle(tab)
    upload(tab, "plant.csv", "Equipment;MTBF, h;MTTR, h\nMotor;5000;10\nGearbox;2000;40\nBelt;1000;2,5\n")
    expect(tab.locator(".rl-invented")).to_have_count(0)
    tab.reload()
    settle(tab)
    expect(headline(tab)).to_contain_text("“Belt” fails most often")
    tab.get_by_role("link", name="Next: build a system").click()
    settle(tab)
    press(tab, "Calculate")
    expect(headline(tab)).to_contain_text(percent(5000 / 5010 * 2000 / 2040 * 1000 / 1002.5))
    expect(headline(tab)).to_contain_text("weakest point is “Gearbox”")


def test_from_an_empty_study_to_a_deck(tab, address):
    tab.goto(f"{address}/study")
    press(tab, "Start an empty study")
    expect(tab.locator(".rl-invented")).to_have_count(0)

    visit(tab, "Failure rates")
    press(tab, "Paste")
    tab.get_by_role("textbox", name="Cells copied").fill("name\tprobability\nSensor\t0.01\nValve\t0.5")
    tab.get_by_role("button", name="Read", exact=True).click()
    settle(tab)
    press(tab, "Edit")
    type_in_grid(tab, 1, 3, "2,0e-2")
    settle(tab)

    visit(tab, "Systems")
    press(tab, "Start a fault tree from these")

    visit(tab, "Risk map")
    press(tab, "Scenarios")
    press(tab, "Explosion")
    pick(tab, "Kind", "circle")
    fill(tab, "Frequency", "")
    fill(tab, "Reach", "300")
    press(tab, "Weather")
    press(tab, "Start from an even rose")
    press(tab, "People")
    fill(tab, "East, x", "200")
    fill(tab, "People", "50")
    press(tab, "Add these people")

    visit(tab, "Event trees")
    press(tab, "New event tree")
    pick(tab, "Its probability comes from", "System down: My system")
    pick(tab, "It feeds the scenario", "New explosion")

    visit(tab, "Measures")
    pick(tab, "To a component", "Valve")
    fill(tab, "Value: the factor", "0.1")
    fill(tab, "Whole cost", "20000")
    press(tab, "Add this measure")
    expect(headline(tab)).to_contain_text("Spend €20,000 on 1 measure")

    words = deck_text(tab)
    assert "Not acceptable" in words
    for valve in (0.02, 0.002):
        assert f"{number(0.01 * (1 - 0.99 * (1 - valve)) * 50, 2)} a year" in words


def test_from_a_maintenance_log_to_a_changed_f_n_curve(tab, address):
    def curve():
        visit(tab, "F-N diagram")
        return tab.locator(".rl-chart .js-plotly-plot").first.evaluate(
            "plot => JSON.stringify(plot.data.map(line => line.y))"
        )

    tab.goto(address)
    settle(tab)
    before = curve()
    visit(tab, "Failure rates")
    rows = "".join(
        f"{month},Compressor A,2025-{month:02}-14 08:00,2025-{month:02}-14 20:00\n" for month in range(1, 13)
    )
    upload(tab, "log.csv", "Work order,Tag,Failed,Back in service\n" + rows)
    fill(tab, "How long was the equipment observed", "1 year")
    expect(tab.get_by_text("The log has 12 failures")).to_be_visible()
    expect(headline(tab)).to_contain_text(number(12 / (8760 - 144) * 8760, 2))
    assert curve() != before
