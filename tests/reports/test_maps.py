import numpy as np
import pytest
from pytest import approx

from reliab_core import api
from reliab_core.figures.site.map import LEVEL_NAMES
from reliab_core.locations import ROOT
from reliab_core.records import no_progress
from reliab_core.reports.maps import map_chart
from reliab_core.site import Site, risk_map
from reliab_core.site.starters import starter
from reliab_core.study import Study, assess


def drawn(study):
    """Each level's points, as the report's map has them."""
    traces = {trace.name: trace for trace in map_chart(study, no_progress).figure.data}
    lines = {level: traces.get(f"{name} a year") for level, name in LEVEL_NAMES.items()}
    return {level: np.column_stack([line.x, line.y]) for level, line in lines.items() if line}


@pytest.mark.parametrize("widest", [900, 6000])
def test_circles_are_drawn_whole_and_in_their_place_however_far_the_map_closes_in(widest):
    sizes = {1e-4: (2e-4, 40), 1e-5: (2e-5, 150), 1e-6: (2e-6, 600), 1e-8: (2e-8, widest)}
    circles = [
        starter(str(level), "circle").replace(frequency=frequency, reach=reach, lethality=1, x=300, y=-200)
        for level, (frequency, reach) in sizes.items()
    ]
    lines = drawn(Study(site=Site(scenarios=circles)))
    for level in (1e-4, 1e-5, 1e-6):
        points, reach = lines[level][:-1] - (300, -200), sizes[level][1]
        assert np.hypot(*points.T) == approx(reach, rel=0.07)
        assert np.ptp(points, axis=0) == approx(2 * reach, rel=0.07)


def test_the_depots_inner_contours_are_closed_and_lie_where_the_risk_is_their_level():
    study = api.build_study(ROOT / "data/depot/equipment.csv")
    whole, lines = risk_map(study.site, assess(study).frequencies), drawn(study)
    for level in (1e-4, 1e-5):
        points = lines[level][:-1]
        assert points[0] == approx(points[-1])
        assert np.median(whole.at(*points.T)) == approx(level, rel=0.02)
