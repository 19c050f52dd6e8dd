"""The wear forecast on a real survey: fitted on the buildings with even ids, and scored on those with odd ones."""

import argparse
import sys
import time

import numpy as np
from scipy.optimize import minimize
from scipy.special import ndtr

from reliab_core.tables import Source
from reliab_core.wear import SCALES, read_survey
from reliab_core.wear.ageing import fit_ageing
from reliab_core.wear.entropy import band_of
from reliab_core.wear.forecast import ages_of

SCALE = SCALES["residential"]


def halves(survey, survey_year):
    """The ages and wear of the buildings with even ids, then of those with odd ones."""
    ages, wear, ids = ages_of(survey, survey_year)[0], survey.figures("wear"), np.array(survey.names).astype(int)
    return [(ages[rows], wear[rows]) for rows in (~np.isnan(ages) & (ids % 2 == parity) for parity in (0, 1))]


def log_loss(probabilities, bands):
    """In bits a building."""
    return float(-np.log2(probabilities[np.arange(len(bands)), bands]).mean())


def ours(ages, wear):
    fitted = fit_ageing(ages, wear, SCALE)
    return lambda at: fitted.probabilities(at, SCALE)


def same_model_by_scipy(ages, wear):
    def chances(x, at):
        cuts = np.r_[-np.inf, np.exp(x[1:]).cumsum(), np.inf]
        return np.maximum(-np.diff(ndtr((np.log(at)[:, None] - cuts) / np.exp(x[0]))), 1e-300)

    bands = band_of(wear, SCALE.edges)
    best = minimize(lambda x: log_loss(chances(x, ages), bands), np.log([0.5, 3, 0.5, 0.5, 0.5])).x
    return lambda at: chances(best, at)


def age_ignored(_ages, wear):
    shares = np.bincount(band_of(wear, SCALE.edges)) / len(wear)
    return lambda at: np.tile(shares, (len(at), 1))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("survey", help="buildings with numeric ids, wear and years built")
    parser.add_argument("--survey-year", type=int, default=2014)
    args = parser.parse_args()
    start = time.perf_counter()
    survey = read_survey(Source.from_path(args.survey)).value
    print(f"read {len(survey.names):,} buildings in {time.perf_counter() - start:.2f} s\n")
    even, (ages, wear) = halves(survey, args.survey_year)
    print("| model | log-loss, bits | fit, s |\n| --- | --- | --- |")
    scores = {}
    for fit in (ours, same_model_by_scipy, age_ignored):
        start = time.perf_counter()
        model = fit(*even)
        seconds = time.perf_counter() - start
        scores[fit] = log_loss(model(ages), band_of(wear, SCALE.edges)), seconds
        print(f"| {fit.__name__.replace('_', ' ')} | {scores[fit][0]:.4f} | {seconds:.3f} |")
    sys.exit(0 if scores[ours][0] <= 1.15 and scores[ours][1] < 2 else "the target of 1.15 bits in 2 s is missed")


if __name__ == "__main__":
    main()
