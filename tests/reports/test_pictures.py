import itertools
import re
from xml.etree import ElementTree

import numpy as np
import pytest

from reliab_core.figures.theme import log_axis, new_figure
from reliab_core.records import no_progress
from reliab_core.reports.formats.fonts import text_width
from reliab_core.reports.formats.pictures import picture
from reliab_core.reports.formats.plots import plot_of
from reliab_core.reports.maps import map_chart
from reliab_core.site import Place, Scenario, Site
from reliab_core.study import Study


def drawn(figure):
    """The picture's elements, and where each text stands."""
    root = ElementTree.fromstring(picture(plot_of(figure), 500, 400, 8)[0])
    texts = {
        item.text: (*map(float, re.findall(r"[-\d.]+", item.get("transform"))[:2]), float(item.get("font-size")))
        for item in root.findall(".//{*}text")
    }
    return root, texts


def test_a_point_lies_where_the_ticks_of_its_axes_say():
    figure = new_figure().update_layout(xaxis={"range": (0, 10)}, yaxis=log_axis() | {"range": (-6, -2)})
    root, texts = drawn(figure.add_scatter(x=[4], y=[10**-3.5], mode="markers"))
    point = root.find(".//{*}circle")
    assert float(point.get("cx")) == pytest.approx(texts["4"][0], abs=0.02)
    assert float(point.get("cy")) == pytest.approx((texts["10⁻³"][1] + texts["10⁻⁴"][1]) / 2, abs=0.02)
    assert texts["10⁻³"][1] < texts["10⁻⁴"][1]


def test_a_small_zone_in_a_wide_map_is_drawn_finely_and_labels_keep_apart():
    scenarios = [
        Scenario(name="near", kind="circle", reach=100, frequency=5e-6),
        Scenario(name="far", kind="circle", reach=3000, frequency=5e-8),
    ]
    places = [Place(name=f"Place {i} <&>", x=9 * i - 50, y=14 * i - 80) for i in range(12)]
    chart = map_chart(Study(site=Site(scenarios=scenarios, places=places)), no_progress)
    assert "over 3.1 ha" in chart.finding
    radii = {
        t.name: np.nanmax(np.abs(np.hypot(t.x, t.y) / r - 1))
        for t in chart.figure.data
        for name, r in (("10⁻⁶ a year", 100), ("10⁻⁸ a year", 3000))
        if t.name == name
    }
    assert radii == pytest.approx({"10⁻⁶ a year": 0, "10⁻⁸ a year": 0}, abs=0.02)
    tags = [(name, *at) for name, at in drawn(chart.figure)[1].items() if name and name.startswith("Place")]
    assert len(tags) >= 4
    for (name, x, y, size), (_, east, south, _) in itertools.combinations(tags, 2):
        assert abs(y - south) > size or abs(x - east) > text_width(name, size)
