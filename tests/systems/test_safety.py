"""Safety functions and standby, against the reference values of the method and closed forms."""

import math

import pytest
from pytest import approx

from reliab_core.components import Component
from reliab_core.errors import InputError
from reliab_core.event_trees import Branch, EventTree, Initiator, end_frequencies
from reliab_core.systems import (
    CommonCause,
    Expression,
    Parts,
    System,
    analyse,
    mean_time_to_failure,
    model_table,
    read_system,
    write_mef,
)
from reliab_core.systems.safety import formula_warnings, integrity, longest_interval, subsystems_table
from reliab_core.tables import Source, to_csv

HEADER = "name,vote,lambda_du,lambda_dd,beta,beta_d,test_interval,repair_time,coverage,mission,staggered\n"


def function(*rows):
    return read_system(
        [Source("trip.csv", (HEADER + "\n".join(f"S{i},{row}" for i, row in enumerate(rows))).encode())]
    ).value


@pytest.mark.parametrize(
    ("row", "exact", "simplified", "pfh"),
    [
        ("1oo1,5e-8,4.5e-7,,,8760,8", 2.22967e-4, 2.2300e-4, 4.99889e-8),
        ("1oo2,5e-8,4.5e-7,0.02,0.01,8760,8", 4.48710e-6, 4.4894e-6, 1.02141e-9),
        ("2oo3,5e-8,4.5e-7,0.02,0.01,8760,8", 4.61327e-6, 4.6203e-6, 1.06421e-9),
        ("1oo2,5e-6,0,0.02,0.01,8760,8", 1.03467e-3, 1.0558e-3, 3.01661e-7),
        ("1oo2,5e-6,0,10%,5%,8760,8,0.9,87600", 5.72979e-3, 6.0394e-3, 8.11345e-7),
        ("2oo2,2e-6,3e-6,0.1,0.1,8760,8", 1.73958e-2, 1.7600e-2, 3.93042e-6),
        ("1oo3,2e-6,3e-6,0,0,4380,8", 1.69350e-7, 1.7505e-7, 1.53548e-10),
        ("2oo4,2e-6,3e-6,0.05,0.02,17520,24", 9.14505e-4, 9.2008e-4, 1.07794e-7),
        ("2oo3,2.5e-6,2.25e-5,0.02,0.01,87600,8", 3.76604e-2, 4.9318e-2, 1.15986e-6),
    ],
)
def test_a_voted_group_has_its_reference_values(row, exact, simplified, pfh):
    result = analyse(system := function(row), Parts())
    assert (integrity(result).pfd_avg, integrity(result).pfh) == approx((exact, pfh), rel=1e-5)
    assert subsystems_table(result)["simplified PFDavg"][0] == approx(simplified, rel=1e-4)
    assert bool(formula_warnings(result)) == (exact > 3e-2)
    for name, data in (
        ("a.csv", to_csv(model_table(system.model, system.figures))),
        ("a.xml", write_mef(system, Parts())),
    ):
        again = read_system([Source(name, data)]).value
        assert analyse(again, Parts()).average_unavailability == approx(exact, rel=1e-5)


@pytest.mark.parametrize(
    ("beta", "staggered", "value"),
    [(0, "no", 2.54118e-5), (0, "yes", 1.59032e-5), (0.1, "", 4.58456e-4), (0.1, "yes", 2.31852e-4)],
)
def test_staggered_tests(beta, staggered, value):
    assert analyse(function(f"1oo2,1e-6,0,{beta},0,8760,0,,,{staggered}"), Parts()).unavailability == approx(
        value, rel=1e-5
    )


def test_subsystems_are_averaged_as_a_whole_and_serve_as_a_barrier():
    system, x = function("1oo1,2e-5,0,,,8760,0", "1oo1,3e-5,0,,,8760,0"), 5e-5 * 8760
    branches = (Branch(name="fails", system="trip"), Branch(name="works"))
    tree = EventTree(name="T", initiator=Initiator(name="Demand", frequency=0.1), branches=branches)
    assert end_frequencies(tree, [system], Parts())[0, 0] == approx(0.1 * (1 + math.expm1(-x) / x))


def test_the_longest_interval_just_meets_the_target():
    hours = longest_interval(function("1oo2,5e-6,0,0.1,0.05,8760,8,0.9,87600"), Parts(), 5e-3)
    at, past = (
        analyse(function(f"1oo2,5e-6,0,0.1,0.05,{t},8,0.9,87600"), Parts()).unavailability
        for t in (hours, hours * 1.02)
    )
    assert at <= 5e-3 < past
    assert longest_interval(function("1oo1,5e-6,0,,,8760,8,0.9,87600"), Parts(), 1e-3) is None


@pytest.mark.parametrize(
    ("row", "words"), [("3oo2,1e-6,0,,,8760,8", "more channels"), ("two,1e-6,0,,,8760,8", "vote “two”")]
)
def test_a_wrong_vote_is_named(row, words):
    with pytest.raises(InputError, match=words):
        function(row)


def group(text, waiting, repair=None, switch=0, causes=()):
    units = [Component(name="A", base_rate=1e-4, repair_time=repair)]
    units += [
        Component(name=n, base_rate=1e-4, repair_time=repair, standby_rate=waiting, switch_failure=switch) for n in "BC"
    ]
    return analyse(System(name="S", model=Expression(text=text)), Parts(components=units, common_causes=causes))


@pytest.mark.parametrize(
    ("text", "figures", "down", "life"),
    [
        ("A | B", (0,), 0.218748, 20_000),
        ("B | A", (2e-5,), 0.248918, 18_333.3),
        ("A | B", (1e-4,), 0.340536, 15_000),
        ("A | B", (0, None, 0.02), 0.226045, 19_800),
        ("A | B | C", (0,), 0.0589634, 30_000),
        ("atleast(2, A, B, C)", (0,), 1 - math.exp(-1.752) * 2.752, 10_000),
        ("A | B", (0, 24), 5.74618e-6, 20_000),
        ("A | B", (2e-5, 24), 6.89210e-6, 18_333.3),
        ("A | B", (1e-4, 24), 1.14648e-5, 15_000),
    ],
)
def test_standby_has_its_closed_forms(text, figures, down, life):
    result = group(text, *figures)
    assert (result.unavailability, mean_time_to_failure(result)) == approx((down, life), rel=1e-5)


def test_a_common_cause_strikes_a_spare_that_waits():
    result = group("A | B", 0, causes=[CommonCause(name="Both", members=("A", "B"), beta=0.1)])
    assert result.availability == approx(math.exp(-0.876) * (1 + 0.9 * 0.876))


def test_a_spare_that_is_used_elsewhere_runs_with_a_warning():
    result = group("(A | B) & (B | C)", 0)
    assert any("taken as running" in warning for warning in result.warnings)
    q = -math.expm1(-0.876)
    assert result.unavailability == approx(q * (1 - (1 - q) ** 2))
