import itertools
import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

from reliab_core.dependence import (
    INDICATORS,
    SIZES,
    DependenceInputs,
    analyse_dependence,
    compare_models,
    integral_reliability,
    network,
    ranking_table,
    read_expression,
    read_reliabilities,
    reliabilities_table,
)
from reliab_core.errors import InputError, LimitError
from reliab_core.tables import Source, to_csv


def rated(expression, dependence):
    return list(integral_reliability(expression, dependence).values())


@pytest.mark.parametrize("x", [0, 0.01, 0.3, 1])
def test_pairs_have_their_closed_forms(x):
    fuzzy = (math.sqrt(1 + 4 * x) - 1) / (2 * x) if x else 1
    assert rated("a & b", x) == pytest.approx([x / 4, x / 3, 1 - fuzzy], abs=1e-12)
    assert rated("a | b", x) == pytest.approx([1 - x / 4, 1 - x / 3, fuzzy], abs=1e-12)


@pytest.mark.parametrize(
    ("expression", "dependence", "expected"),
    [
        ("a & (b | c)", 1, [0.375, 0.4166666667, 0.4450418679]),
        ("a & (b | c)", 0.5, [0.21875, 0.2291666667, 0.3216371743]),
        ("a & (b | c | d | e | f)", 1, [0.484375, 0.4761904762, 0.4926390924]),
        ("a", 0.2, [0.5, 0.5, 0.5]),
    ],
)
def test_reference_values(expression, dependence, expected):
    assert rated(expression, dependence) == pytest.approx(expected, abs=1e-10)


def test_brackets_do_not_change_the_number_of_joins():
    for expression in ("a & b & c & d", "(a & b) & (c & d)", "atleast(3, a, b, c & d)"):
        assert rated(expression, 0.5)[:2] == pytest.approx([0.5**3 / 16, 0.5**3 / 5])


@pytest.mark.parametrize(
    ("expression", "works"),
    [
        ("a&b | c&d | a&e&d | c&e&b", lambda a, b, c, d, e: a & b | c & d | a & e & d | c & e & b),
        ("a & atleast(2, a | b, c, d, e)", lambda a, b, c, d, e: a and (a | b) + c + d + e >= 2),
        ("a & atleast(2, b, c, d) | e", lambda a, b, c, d, e: (a and b + c + d >= 2) or e),
    ],
)
def test_other_structures_agree_with_visiting_all_states_and_need_independence(expression, works):
    def reliability(p):
        return sum(p ** sum(s) * (1 - p) ** (5 - sum(s)) for s in itertools.product((0, 1), repeat=5) if works(*s))

    fuzzy = 1 - brentq(lambda p: reliability(p) + p - 1, 0, 1)
    assert rated(expression, 1) == pytest.approx([reliability(0.5), quad(reliability, 0, 1)[0], fuzzy])
    with pytest.raises(InputError, match="λ = 1 only"):
        rated(expression, 0.9)
    result = analyse_dependence(DependenceInputs(expression=expression, dependence=0.9))
    assert (result.dependence, len(result.warnings)) == (1, 1)
    assert compare_models(DependenceInputs(expression=expression)).independent == pytest.approx(reliability(0.9))


def test_the_counts_of_shapes():
    assert [ranking_table(size, 1)["shape"].nunique() for size in SIZES] == [2, 4, 10, 24, 66, 180, 522]


def test_the_homogeneous_indicator_is_between_the_others_for_64_of_66():
    table = ranking_table(6, 1, network("(v | w | (x | y) | z) & pump"))
    assert table.loc[~table["homogeneous is between"], "shape"].tolist() == [
        "a | (b & c & d & e & f)",
        "a & (b | c | d | e | f)",
    ]
    assert table.loc[table["yours"], "shape"].tolist() == ["a & (b | c | d | e | f)"]


@pytest.mark.parametrize("dependence", [0, 0.6, 1])
def test_the_ranking_rates_each_shape_as_it_is_rated_alone(dependence):
    table = ranking_table(8, dependence)
    assert table["shape"].iloc[[0, -1]].tolist() == [" | ".join("abcdefgh"), " & ".join("abcdefgh")]
    assert table["heterogeneous"].is_monotonic_decreasing
    for _, row in table.iloc[::29].iterrows():
        assert row[list(INDICATORS)].tolist() == pytest.approx(rated(row["shape"], dependence), abs=1e-11)


def test_a_common_cause_does_the_opposite_of_a_small_lambda():
    pair = compare_models(DependenceInputs(expression="a | b", dependence=0.5, reliability=0.9, beta=0.1))
    assert (pair.independent, pair.at_dependence) == pytest.approx((0.99, 0.995))
    assert 1 - pair.at_beta == pytest.approx(0.01 + 0.99 * (0.09 / 0.99) ** 2)
    assert pair.by_beta[-1] == pytest.approx(0.9)
    assert pair.warnings == ()


@pytest.mark.parametrize(("expression", "a", "b"), [("a & b", 0.9, 0.8), ("a | b", 0.1, 0.2)])
def test_the_frechet_bound(expression, a, b):
    given = DependenceInputs(expression=expression, reliabilities=(("a", a), ("b", b)))
    assert compare_models(given.replace(dependence=0.7 / 0.72 + 1e-6)).warnings == ()
    crossed = compare_models(given.replace(dependence=0.7 / 0.72 - 1e-6))
    assert "Fréchet" in crossed.warnings[0]
    assert np.flatnonzero(crossed.possible).tolist() == [98, 99, 100]


@pytest.mark.parametrize("reliability", [0, 1])
def test_the_ends_of_an_elements_reliability(reliability):
    assert compare_models(DependenceInputs(reliability=reliability)).by_beta == pytest.approx(reliability)


def test_the_largest_shape_keeps_its_digits_and_a_larger_is_refused():
    names = [f"e{i}" for i in range(201)]
    assert rated(" & ".join(names[:200]), 1)[:2] == pytest.approx([0.5**200, 1 / 201], rel=1e-10, abs=0)
    with pytest.raises(LimitError):
        rated(" & ".join(names), 1)
    with pytest.raises(LimitError, match="votes"):
        rated(f"atleast(100, {', '.join(names[:200])})", 1)


def test_files():
    assert read_expression(Source("n.txt", '# pumps\n"a 1" &\n(b | c)\n'.encode("utf-16"))).value == '"a 1" & (b | c)'
    given = DependenceInputs(reliabilities=(("b", 0.125), ("gone", 1.0)))
    assert read_reliabilities(Source("r.csv", to_csv(reliabilities_table(given)))).value == given.reliabilities
    assert "no element “gone”" in compare_models(given).warnings[0]
