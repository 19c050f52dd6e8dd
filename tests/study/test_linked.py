import numpy as np
import pytest
from scipy.stats import chi2

from reliab_core.components import Component
from reliab_core.errors import InputError
from reliab_core.frames import annual_frequency
from reliab_core.site import Criteria, CriterionLine, Population
from reliab_core.study import (
    assess,
    edited,
    example_study,
    provenance_notice,
    rank_drivers,
    rates_notes,
    sample_uncertainty,
    scenario_frequencies,
    study_warnings,
    with_measures,
    with_rates,
)
from reliab_core.study.flow import risk_flows
from reliab_core.study.uncertainty import rate_factors
from tests.study.by_hand import FIGURES, STUDY, frequencies, measure, pll


def with_component(study, name, /, **changes):
    return study.replace(components=[c.replace(**changes) if c.name == name else c for c in study.components])


def test_a_small_study_matches_the_calculation_by_hand():
    small, large = frequencies()
    assert scenario_frequencies(STUDY) == pytest.approx({"small": small, "large": large, "typed": 1e-4})
    result = assess(STUDY)
    assert result.pll == pytest.approx(pll())
    assert np.array(result.curve.pairs()) == pytest.approx(np.array([[2, small + large + 1e-4], [10, large + 1e-4]]))
    assert result.places[0].risk == pytest.approx(large + 1e-4)
    assert result.region == "intolerable"


def test_shares_by_hand():
    shares = {driver.name: driver.share for driver in rank_drivers(STUDY)}
    for name in FIGURES:
        assert shares[name] == pytest.approx(1 - pll(**{name: 0}) / pll())
    small, large = frequencies()
    assert shares["trip"] == pytest.approx(1 - 1e-3 / pll())
    assert shares["spray"] == pytest.approx(8 * large / pll())
    assert shares["small"] == pytest.approx(2 * small / pll())
    at_gate = {driver.name: driver.share for driver in rank_drivers(STUDY, "gate")}
    assert at_gate["small"] == 0
    assert at_gate["relay"] == pytest.approx((large - frequencies(relay=0)[1]) / (large + 1e-4))


def test_each_share_in_the_example_is_the_fall_when_that_component_is_perfect():
    study = example_study()
    shares = {driver.name: driver.share for driver in rank_drivers(study) if driver.kind == "component"}
    for component in study.components:
        zero = {"base_rate": 0} if component.probability is None else {"probability": 0}
        after = assess(with_component(study, component.name, **zero)).pll
        assert shares[component.name] == pytest.approx(1 - after / assess(study).pll, abs=1e-9)


def test_the_flow_of_risk_adds_up_at_every_stage():
    flows = risk_flows(STUDY)
    assert sum(value for (_, target), value in flows.items() if target.kind == "people") == pytest.approx(pll())
    assert sum(value for (source, _), value in flows.items() if source.kind == "component") == pytest.approx(
        pll() - 1e-3
    )


def test_a_frame_releases_a_scenario_and_kills_its_occupants():
    frame = (
        example_study()
        .frames[0]
        .replace(
            scenario="typed", release_probability=0.5, occupants=40, collapse_probability=0.2, death_probability=0.3
        )
    )
    study, mechanism = STUDY.replace(frames=[frame]), annual_frequency(frame)
    assert assess(study).pll == pytest.approx(pll() + mechanism * (0.5 * 10 + 0.2 * 12))
    assert assess(study).curve.at(12) == pytest.approx(0.2 * mechanism)
    assert any("typed frequency" in warning for warning in study_warnings(study))


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"components": STUDY.components[1:]}, "pump"),
        ({"components": STUDY.components[:3]}, "nozzle"),
        ({"systems": STUDY.systems[1:]}, "trip"),
        ({"event_trees": ()}, "small"),
        ({"site": STUDY.site.replace(scenarios=STUDY.site.scenarios[1:])}, "small"),
    ],
)
def test_a_broken_link_is_named_and_never_zero(fields, named):
    with pytest.raises(InputError, match=f"Broken link.*“{named}”"):
        assess(STUDY.replace(**fields))


def test_a_study_with_no_people_is_not_called_acceptable():
    assert assess(STUDY.replace(site=STUDY.site.replace(population=Population(), places=()))).region == "not judged"


def test_a_frames_occupants_do_not_stand_in_for_the_sites_people():
    study = example_study().replace(site=example_study().site.replace(population=Population(), places=()))
    assert assess(study).region == "not judged"
    assert any("no people" in warning for warning in study_warnings(study))


def test_a_perfect_component_and_a_spare_initiator_are_warned_of():
    assert any("never to fail" in text for text in study_warnings(with_component(STUDY, "valve", probability=0)))
    spared = with_measures(STUDY, [measure("m", 1, ("add spare", "pump", 0))])
    assert any("leak" in text and "spare" in text for text in study_warnings(spared))


def test_a_barrier_that_is_never_tested_is_warned_of():
    study = with_component(STUDY, "valve", probability=None, base_rate=1e-6, repair_time=8)
    assert any("valve" in warning for warning in study_warnings(study))
    assert not any("valve" in warning for warning in study_warnings(STUDY))


def test_renaming_keeps_every_link():
    study = STUDY.replace(measures=[measure("m", 1, ("scale rate", "relay", 0.5))])
    study = edited(study, components=with_component(study, "relay", name="K 1").components)
    study = edited(study, systems=(study.systems[0].replace(name="stop"), study.systems[1]))
    scenarios = study.site.scenarios
    study = edited(study, site=study.site.replace(scenarios=(scenarios[0].replace(name="puff"), *scenarios[1:])))
    assert assess(study).pll == pytest.approx(pll())
    assert study.measures[0].changes[0].target == "K 1"


def test_new_rates_replace_only_the_figures_that_they_give():
    study = with_component(STUDY, "pump", repair_time=8, error_factor=3)
    new = [
        Component(name="pump", base_rate=5e-5),
        Component(name="valve", base_rate=1e-6),
        Component(name="Nozle", probability=0.1),
    ]
    pump, _, valve, *_ = with_rates(study, new).components
    assert (pump.failure_rate, pump.repair_time, pump.error_factor) == (5e-5, 8, 3)
    assert (valve.failure_rate, valve.probability) == (1e-6, None)
    assert any("“Nozle” for “nozzle”" in note for note in rates_notes(study, new))


def test_the_band_of_one_lognormal_rate_has_its_closed_form():
    study = with_component(STUDY, "pump", error_factor=3)
    study = study.replace(appraisal=study.appraisal.replace(draws=10_000))
    median = np.exp(-((np.log(3) / 1.6448536) ** 2) / 2)
    # The line passes through the median curve, so it is met half of the time.
    line = CriterionLine(name="half", constant=frequencies()[1] * median + 1e-4, slope=0, first=5)
    result = sample_uncertainty(study.replace(criteria=Criteria(lines=[line], public_limit=None)))
    expected = [pll(pump=1e-4 * median / 3), pll(pump=1e-4 * median * 3)]
    assert [result.pll_low, result.pll_high] == pytest.approx(expected, rel=0.04)
    assert result.band.high[-1] == pytest.approx(frequencies()[1] * median * 3 + 1e-4, rel=0.04)
    assert result.chance_met == pytest.approx(0.5, abs=0.02)
    assert (result.varied, result.exact) == (("pump",), ("relay", "valve", "nozzle"))
    assert sample_uncertainty(STUDY) is None


def test_one_draw_of_a_component_serves_everywhere():
    study = with_component(STUDY, "relay", error_factor=5)
    study = study.replace(event_trees=[study.event_trees[0], study.event_trees[0].replace(name="twin")])
    relay = np.minimum(0.01 * rate_factors(study.components[1], 1000, 1), 1)
    result = sample_uncertainty(study)
    assert [result.pll_low, result.pll_high] == pytest.approx(np.quantile(2 * pll(relay=relay) - 1e-3, [0.05, 0.95]))


def test_draws_from_counts_reach_the_poisson_limits():
    factors = rate_factors(Component(name="c", base_rate=3e-4, failures=3, exposure=1e4), 50_000, 1)
    assert np.quantile(3 * factors, [0.05, 0.95]) == pytest.approx(chi2.ppf([0.05, 0.95], [6, 8]) / 2, rel=0.02)


def test_invented_data_is_flagged_until_none_is_left():
    example = example_study()
    assert "Invented" in provenance_notice(example)
    own = STUDY.replace(invented=example.invented)
    assert provenance_notice(own) == ""
    assert "failure rates" in provenance_notice(with_rates(own, example.components[:1]))
