"""The map, worked with the mouse. Circles of certain death give risks that can be written down."""

import io
import math

import pytest
from PIL import Image
from playwright.sync_api import expect
from pytest import approx

from reliab_core.site import Origin, Place, Plan, Scenario, Site
from reliab_core.study import Study
from reliab_core.study.storage.drafts import Draft
from tests.browser.serving import headline, press

NAME = "<img src=x> Tank"


class Map:
    """The map of a study whose plan, 2,000 m by 1,000 m about the origin, fills the width of the first view."""

    def __init__(self, tab, address, folder, monkeypatch):
        monkeypatch.setenv("RELIAB_DATA_DIR", str(folder))
        Image.new("RGB", (20, 10), "white").save(picture := io.BytesIO(), "PNG")
        site = Site(
            scenarios=[Scenario(name=NAME, kind="circle", reach=200, frequency=3e-4, x=-500)],
            places=[Place(name="School", x=400, y=0)],
            plan=Plan(image=picture.getvalue(), x=-1000, y=-500, width=2000, height=1000),
            origin=Origin(longitude=10, latitude=50),
            cells=50,
        )
        self.tab, self.key = tab, Draft().saved(Study(site=site)).key
        tab.goto(f"{address}/risk_map?draft={self.key}")
        expect(tab.locator("text.place")).to_have_text("School: 0")
        self.box = tab.locator(".sheet svg").bounding_box()

    @property
    def site(self):
        return Draft.find(self.key)[0].site

    def pixel(self, x, y):
        left, top, width, height = (self.box[side] for side in ("x", "y", "width", "height"))
        return left + width * (0.5 + x / 2000), top + height / 2 - width * y / 2000

    def draw(self, tool, *points):
        self.tab.get_by_role("toolbar").get_by_role("button", name=tool).click()
        for point in points:
            self.tab.mouse.click(*self.pixel(*point))

    def drag(self, start, end):
        self.tab.mouse.move(*self.pixel(*start))
        self.tab.mouse.down()
        self.tab.mouse.move(*self.pixel(*end), steps=3)
        self.tab.mouse.up()

    def answer(self, button):
        self.tab.get_by_role("button", name=button, exact=True).click()
        expect(self.tab.get_by_test_id("stForm")).to_have_count(0)


@pytest.fixture
def bench(tab, address, data_folder, monkeypatch):
    return Map(tab, address, data_folder, monkeypatch)


def check_the_street_map(tab):
    """It asks for the right tiles, and only once it is switched on."""
    asked = []
    tab.on("request", lambda request: "/tiles/" in request.url and asked.append(request.url))
    assert tab.evaluate("performance.getEntries().every(entry => !entry.name.includes('/tiles/'))")
    press(tab, "Street map (needs the internet)")
    expect(tab.locator(".credit")).to_be_visible()
    tiles = [tuple(map(int, url.removesuffix(".png").split("/")[-3:])) for url in asked]
    count = 2 ** tiles[0][0]
    row = (1 - math.log(math.tan(math.radians(45 + 50 / 2))) / math.pi) / 2
    assert (15, int(count * 190 / 360), int(count * row)) in tiles
    assert len(tiles) <= 20


def test_a_dragged_source_changes_the_risk_at_a_place_and_undo_takes_it_back(tab, bench):
    expect(tab.locator("text.source")).to_have_text(NAME)
    bench.drag((-500, 0), (300, 100))
    expect(tab.locator("text.place")).to_have_text("School: 3.0 × 10−4")
    expect(headline(tab)).to_contain_text("the risk at “School” is over its limit")
    assert (bench.site.scenarios[0].x, bench.site.scenarios[0].y) == approx((300, 100), abs=4)

    tab.mouse.click(*bench.pixel(300, 250))
    expect(tab.locator(".rl-share")).to_have_text(f"{NAME}100%")
    tab.get_by_role("button", name="Undo").click()
    expect(tab.locator("text.place")).to_have_text("School: 0")

    # A pan and a zoom change the view alone.
    before, mark = bench.site, tab.locator(".mark.source")
    bench.drag((0, -300), (200, -300))
    tab.get_by_role("button", name="+", exact=True).click()
    tab.get_by_role("button", name="+", exact=True).click()
    expect(tab.locator(".scale b")).to_have_text("100 m")
    box = mark.bounding_box()
    assert box["x"] + box["width"] / 2 == approx(bench.pixel(-300 * 1.6**2, 0)[0], abs=2)
    assert tab.locator(".scale i").bounding_box()["width"] == approx(bench.box["width"] * 256 / 2000, abs=1)
    assert bench.site == before
    tab.get_by_role("button", name="Site", exact=True).click()
    check_the_street_map(tab)


def test_a_route_an_area_and_a_fence_are_drawn_and_the_plan_is_fitted(tab, bench):
    bench.draw("Route", (-800, -300), (0, -300), (0, 300), (0, 300))
    bench.answer("Explosion")
    route = bench.site.scenarios[1].route
    assert [*route.x, *route.y] == approx([-800, 0, 0, -300, -300, 300], abs=4)
    expect(tab.locator(".corner")).to_have_count(3)
    bench.drag((0, 300), (200, 300))
    expect(tab.locator(".sheet.waiting")).to_have_count(0)
    assert bench.site.scenarios[1].route.x == approx([-800, 0, 200], abs=6)

    bench.draw("Populated area", (-560, -60), (-440, -60), (-440, 60), (-560, 60), (-560, -60))
    tab.get_by_role("button", name="Add the people").click()
    expect(tab.get_by_test_id("stAlertContentError")).to_contain_text("Type the number of people")
    tab.get_by_role("textbox", name="How many").fill("20")
    bench.answer("Add the people")
    assert (bench.site.population.people, bench.site.population.use) == ((20,), ("public",))

    bench.draw("Fence", (-900, -400), (-400, -400), (-400, 400), (-900, 400))
    tab.keyboard.press("Enter")
    bench.answer("Make this the fence")
    expect(tab.locator(".rl-hint").first).to_contain_text("The 10⁻⁴ contour crosses the fence.")

    bench.draw("Fit the plan", (0, 0), (500, 0))
    tab.get_by_role("textbox", name="True distance").fill("250")
    bench.answer("Scale the plan")
    assert (bench.site.plan.width, bench.site.plan.x) == approx((1000, -500), rel=0.01)
