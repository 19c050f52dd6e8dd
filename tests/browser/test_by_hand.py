"""What is done with the mouse: sliders, and building on a diagram."""

from playwright.sync_api import expect

from reliab_core.wording import percent
from tests.browser.serving import click_chart, headline, press, settle, upload, visit


def test_a_slider_moves_the_chart_at_once_and_the_study_when_it_is_let_go(tab, address):
    tab.goto(f"{address}/dependence")
    chart = tab.locator(".rl-chart")
    expect(chart).to_contain_text("λ = 0.5heterogeneous 0.2188")
    box = tab.get_by_role("slider").bounding_box()
    tab.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    tab.mouse.down()
    tab.mouse.move(box["x"] + box["width"] + 9, box["y"], steps=3)
    expect(chart).to_contain_text("λ = 1heterogeneous 0.375")
    expect(headline(tab)).to_contain_text("At λ = 0.5")
    tab.mouse.up()
    expect(headline(tab)).to_contain_text("At λ = 1 ")
    settle(tab)
    tab.get_by_role("button", name="Undo").click()
    expect(headline(tab)).to_contain_text("At λ = 0.5")
    expect(chart).to_contain_text("λ = 0.5heterogeneous 0.2188")
    expect(tab.get_by_role("slider")).to_have_value("50")


def test_two_out_of_three_is_built_on_the_diagram_and_a_branch_is_picked_on_its_tree(tab, address):
    tab.goto(f"{address}/systems")
    settle(tab)
    upload(tab, "own.csv", "name,probability\nSensor,0.1\nValve,0.02\n")
    press(tab, "Calculate")
    click_chart(tab, "Sensor")
    press(tab, "k out of n")
    tab.get_by_role("textbox", name="common-cause share").fill("0")
    tab.get_by_role("button", name="Make the vote").click()
    expression = tab.get_by_role("textbox", name="The system works when")
    expect(expression).to_have_value('atleast(2, Sensor, "Sensor 2", "Sensor 3") & Valve')
    expect(tab.locator(".rl-value").first).to_have_text(percent((3 * 0.9**2 * 0.1 + 0.9**3) * 0.98))

    tab.keyboard.press("Escape")
    visit(tab, "Event trees")
    press(tab, "New event tree")
    click_chart(tab, "Stopped")
    expect(tab.get_by_role("textbox", name="Its name")).to_have_value("Stopped")
