"""`reliab study`: a whole linked study, and its reports."""

import argparse
from pathlib import Path

from reliab_core.cli.common import RATE_QUESTIONS, Output, add_table_options, load, save, warn
from reliab_core.cli.rates import components_json
from reliab_core.reports import report_bytes
from reliab_core.reports.briefing import answered, questions
from reliab_core.reports.topics import topics
from reliab_core.study import (
    Study,
    assess,
    choose,
    example_study,
    invented_notice,
    rank_drivers,
    rates_notes,
    read_study,
    sample_uncertainty,
    scenario_frequencies,
    study_bytes,
    study_warnings,
    with_rates,
)
from reliab_core.study.assessment import has_people
from reliab_core.tables import Source, read_components


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("file", nargs="?", help="a saved .reliab study; by default the invented example")
    parser.add_argument("--rates", metavar="FILE", help="failure data that replaces the figures it gives, by name")
    parser.add_argument("--save", metavar="OUT", help="write the study to a .reliab file")
    parser.add_argument(
        "--report", metavar="OUT", action="append", default=[], help="write a .pptx, .pdf, .html or .xlsx report"
    )
    add_table_options(parser, RATE_QUESTIONS)


def run(args: argparse.Namespace) -> Output:
    """Follow the study from its failure rates to its verdict."""
    study = read_study(Source.from_path(args.file)) if args.file else example_study()
    if args.rates:
        components = load(args.rates, read_components, args)
        for note in rates_notes(study, components):
            warn(f"note: {Path(args.rates).name}: {note}")
        study = with_rates(study, components)
    data = _figures(study)
    reports = {path: report_bytes(study, Path(path).suffix) for path in args.report}
    for path, content in ({args.save: study_bytes(study)} if args.save else {}).items() | reports.items():
        save(path, content)
    lines = [study.name]
    for topic, maker in () if args.json else (questions(study) or topics(study)).items():
        section = answered(topic, maker, study)
        lines += ["", f"{topic}\n{section.finding}", *(f"  {name}: {value}" for name, value, _ in section.figures)]
    return Output(data, "\n".join(lines), [*filter(None, [invented_notice(study)]), *study_warnings(study)])


def _figures(study: Study) -> dict[str, object]:
    result, sampled, choice = assess(study), sample_uncertainty(study), choose(study)
    return {
        "components": components_json(study.components),
        "scenarios": scenario_frequencies(study),
        "pll": result.pll if has_people(study) else None,
        "fn": result.curve.pairs(),
        "verdict": result.region,
        "places": {item.place.name: item.risk for item in result.places},
        "drivers": [{"name": d.name, "kind": d.kind, "pll_share": d.share} for d in rank_drivers(study)],
        "measures": [
            {"name": one.names[0], "cost": one.cost, "pll_after": one.pll_after, "cost_per_life": one.cost_per_life}
            for one in choice.singles
        ],
        "recommended": choice.recommended.names,
        "uncertainty": sampled
        and {"pll_low": sampled.pll_low, "pll_high": sampled.pll_high, "chance_met": sampled.chance_met},
    }
