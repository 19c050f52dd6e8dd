import csv
import math
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from reliab_core.components import Component
from reliab_core.systems import (
    CommonCause,
    Parts,
    Spare,
    analyse,
    approximations,
    curves_table,
    importance_table,
    mean_time_to_failure,
    minimal_sets,
    probability,
    read_system,
)
from reliab_core.systems.starters import published_systems
from reliab_core.tables import Source
from tests.systems.oracle import grid, system_in

PUBLISHED = published_systems()
BRIDGE = system_in("(A & B) | (C & D) | (A & E & D) | (C & E & B)").replace(figures=PUBLISHED["Network"].figures)
SLOW = ("cea9601", "das9701", "nus9601", "edf9203", "edf9204", "edfpa14", "edfpa15")


def alike(names, **figures):
    return Parts(components=tuple(Component(name=name, **figures) for name in names))


@pytest.mark.parametrize("system", [BRIDGE, PUBLISHED["Network"], PUBLISHED["Paths"], PUBLISHED["Cuts"]])
def test_the_bridge_in_every_form(system):
    result = analyse(system, Parts())
    figures = (result.unavailability, result.failure_frequency, result.mean_up_time, result.mean_down_time)
    assert figures == approx((1.9977066135e-4, 3.1531309254e-5, 31708.17365, 6.335628494), rel=1e-9)
    assert (minimal_sets(result, "path").count, minimal_sets(result, "cut").count) == (4, 4)
    table = importance_table(result).set_index("name")
    assert table["structural"].to_dict() == {"A": 0.375, "B": 0.375, "C": 0.375, "D": 0.375, "E": 0.125}
    assert table["Birnbaum"]["B"] == approx(0.01480157443, rel=1e-9)
    assert table.index[0] == result.weakest[0] == "D"


def test_two_out_of_three():
    result = analyse(PUBLISHED["Expression"], Parts())
    figures = (result.unavailability, result.mean_up_time, result.mean_down_time)
    assert figures == approx((2.9214763453e-4, 17166.66667, 5.016666667), rel=1e-9)
    assert mean_time_to_failure(result) == approx(1000 * 5 / 6, rel=1e-7)
    last = curves_table(result).iloc[-1]
    alive = math.exp(-8.76)
    assert last["reliability without repair"] == approx(3 * alive**2 - 2 * alive**3)
    assert last["readiness"] == approx(result.availability * math.exp(-8760 / 17166.66667))
    assert last["unavailability"] == approx(result.unavailability)


def test_the_thirteen_event_tree():
    result = analyse(PUBLISHED["Fault tree"], Parts())
    cuts, paths = minimal_sets(result, "cut"), minimal_sets(result, "path")
    assert result.unavailability == approx(0.3062490001, rel=1e-9)
    assert (cuts.by_order, paths.by_order) == ({1: 2, 2: 20, 3: 5}, {7: 3})
    assert (result.failure_frequency, result.mean_up_time) == (None, None)
    upper, lower = 1 - 0.9**2 * 0.99**20 * 0.999**5, (1 - 0.9**7) ** 3
    assert approximations(cuts, paths) == approx(
        {"rare_event_sum": 0.405, "cut_upper_bound": upper, "path_lower_bound": lower}
    )


def test_series_and_parallel_have_their_closed_forms_to_the_last_digits():
    parts = Parts(components=tuple(Component(name=f"c{i}", base_rate=i * 1e-6, repair_time=i) for i in range(1, 9)))
    names, down = [c.name for c in parts.components], np.array([c.unavailability for c in parts.components])
    series, parallel = (analyse(system_in(sign.join(names)), parts) for sign in "&|")
    assert (series.availability, 1 / series.mean_up_time) == approx((np.prod(1 - down), 36e-6), rel=1e-12)
    assert parallel.unavailability == approx(down.prod(), rel=1e-12, abs=0)
    assert 1 / parallel.mean_down_time == approx(sum(1 / i for i in range(1, 9)), rel=1e-12)
    assert np.isinf(parallel.importance["rrw"]).all()


@pytest.mark.parametrize(("size", "value"), [(3, 0.972502171407), (5, 0.975556589505), (8, 0.975661264482)])
def test_grids(size, value):
    assert probability(grid(size), Parts())[0] == approx(value, abs=1e-12)


@pytest.mark.parametrize(("text", "value", "sil"), [("A", 4.36724e-3, 2), ("A | B", 2.54118e-5, 4)])
def test_tested_standbys_are_averaged_as_a_system(text, value, sil):
    result = analyse(system_in(text).replace(hours=100), alike("AB", base_rate=1e-6, test_interval=8760))
    assert (result.unavailability, result.average_unavailability) == approx((value, value), rel=2e-6)
    assert result.sil == sil


@pytest.mark.parametrize(
    ("rate", "intervals", "cycle"),
    [(1e-5, (720, 8760), 52560), (2e-4, (168, 720, 2190), 367920), (0.05, (100, 250), 500), (1e-6, (24, 8760), 8760)],
)
def test_different_test_intervals_match_direct_integration(rate, intervals, cycle):
    parts = Parts(components=tuple(Component(name=f"c{t}", base_rate=rate, test_interval=t) for t in intervals))
    edges = np.unique([t for interval in intervals for t in range(0, cycle + 1, interval)])

    def all_down(time):
        return math.prod(-math.expm1(-rate * (time % interval)) for interval in intervals)

    exact = sum(quad(all_down, a, b, epsabs=0)[0] for a, b in pairwise(edges)) / cycle
    assert probability(system_in("|".join(f"c{t}" for t in intervals)), parts)[1] == approx(exact, rel=1e-8, abs=0)


def test_an_element_with_only_a_rate_is_taken_at_the_mission_time():
    result = analyse(system_in("A").replace(hours=500), alike("A", base_rate=1e-3))
    assert result.unavailability == approx(1 - math.exp(-0.5))
    assert result.average_unavailability == approx(1 - (1 - math.exp(-0.5)) / 0.5)
    assert result.mean_up_time == approx(1000)
    assert "never repaired" in result.warnings[0]


def test_a_spare_is_the_same_as_a_second_unit_in_a_group():
    parts = alike("AB", base_rate=1e-3, repair_time=50)
    pair = analyse(
        system_in("A | B"), parts.replace(common_causes=(CommonCause(name="g", members=["A", "B"], beta=0.1),))
    )
    spared = analyse(system_in("A"), parts.replace(spares=(Spare(component="A", beta=0.1),)))
    together, alone = 0.005 / 1.005, 0.045 / 1.045
    assert spared.unavailability == approx(pair.unavailability) == approx(together + (1 - together) * alone**2)
    assert spared.failure_frequency == approx(pair.failure_frequency)


@pytest.mark.parametrize("rate", [0, 1e-300, 1e-12, 1e6, 1e300])
@pytest.mark.parametrize("more", [{}, {"repair_time": 0}, {"repair_time": 1e300}, {"test_interval": 1e-3}])
@pytest.mark.parametrize("hours", [0, 1e12])
def test_extreme_figures_give_probabilities(rate, more, hours):
    result = analyse(system_in("A & (B | C)").replace(hours=hours), alike("ABC", base_rate=rate, **more))
    assert result.availability + result.unavailability == approx(1)
    assert 0 <= result.average_unavailability <= 1
    assert curves_table(result)["unavailability"].between(0, 1 + 1e-12).all()
    assert "nan" not in f"{result.sentence} {mean_time_to_failure(result)}"


def rows(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def test_scrams_example_models(shared):
    folder = shared / "faulttrees" / "mef"
    for row in rows(folder / "expected.csv"):
        result = analyse(read_system([Source.from_path(folder / name) for name in row["files"].split()]).value, Parts())
        assert result.unavailability == approx(float(row["top_probability"]), rel=5e-6, abs=0), row
        if row["files"] == "HIPPS.xml":
            assert (result.average_unavailability, result.sil) == (approx(0.012, rel=0.05), 1)


def test_the_quick_aralia_trees(shared):
    folder = shared / "faulttrees" / "aralia"
    for row in (row for row in rows(folder / "expected.csv") if not row["model"].startswith(SLOW)):
        result = analyse(read_system([Source.from_path(folder / f"{row['model']}.xml")]).value, Parts())
        assert result.unavailability == approx(float(row["top_probability"]), rel=1e-10, abs=0), row
        assert minimal_sets(result, "cut").count == int(row["minimal_cut_count"]), row
