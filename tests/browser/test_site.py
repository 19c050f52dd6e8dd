"""Other people's weather, population and accident files, uploaded in a real browser."""

from playwright.sync_api import expect

from tests.browser.serving import settle, upload, visit

AMMONIA = "name,kind,frequency,x,y,substance,release_rate,duration\nAmmonia tank,toxic,2e-5,0,0,ammonia,60,20"


def choose(tab, view):
    tab.get_by_test_id("stButtonGroup").get_by_text(view, exact=True).click()
    settle(tab)


def test_an_ammonia_release_beside_helsinki(tab, address, shared):
    def give(name):
        upload(tab, name, (shared / "site" / name).read_bytes())

    main = tab.get_by_test_id("stMain")
    tab.goto(f"{address}/risk_map")
    choose(tab, "Scenarios")
    upload(tab, "ammonia.csv", AMMONIA)
    expect(main).to_contain_text("This began a study of your own")
    choose(tab, "Weather")
    for name, words in (
        ("windrose_floris_long.csv", "class D was used"),
        ("pvgis_tmy_45N_8E.epw", "no cloud figure"),
        ("tmy3_greensboro_723170TYA.csv", "1,050 hours were calm"),
    ):
        give(name)
        expect(main).to_contain_text(words)
    choose(tab, "People")
    give("population_helsinki_2020_points.csv")
    origin = tab.get_by_role("textbox", name="origin")
    origin.fill("24.92, 60.155")
    origin.press("Enter")
    expect(main).to_contain_text("grid of 250 m")
    choose(tab, "Map")
    tab.locator(".sheet svg").click(position={"x": 430, "y": 200})
    expect(tab.locator(".rl-share")).to_contain_text("Ammonia tank")
    visit(tab, "F-N diagram")
    expect(main).to_contain_text("Societal risk is")
    give("accidents_phmsa_gas_1986_2021.csv")
    expect(main).to_contain_text("8,415 accidents in 36 years killed 581; the largest killed 33.")
