"""`reliab study`: a whole linked study, and its reports."""

import argparse
from pathlib import Path

from reliab_core.api import open_study, results
from reliab_core.cli.common import RATE_QUESTIONS, Output, add_table_options, load, warn
from reliab_core.reports import report_bytes
from reliab_core.reports.briefing import answered, questions
from reliab_core.reports.topics import topics
from reliab_core.study import (
    example_study,
    invented_notice,
    rates_notes,
    study_bytes,
    study_warnings,
    with_rates,
)
from reliab_core.tables import read_components
from reliab_core.tables.writing import save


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
    study = open_study(args.file) if args.file else example_study()
    if args.rates:
        components = load(args.rates, read_components, args)
        for note in rates_notes(study, components):
            warn(f"note: {Path(args.rates).name}: {note}")
        study = with_rates(study, components)
    data = results(study)
    files = {args.save: study_bytes(study)} if args.save else {}
    files |= {path: report_bytes(study, Path(path).suffix) for path in args.report}
    for path, content in files.items():
        save(path, content)
    lines = [study.name]
    for topic, maker in () if args.json else (questions(study) or topics(study)).items():
        section = answered(topic, maker, study)
        lines += ["", f"{topic}\n{section.finding}", *(f"  {name}: {value}" for name, value, _ in section.figures)]
    return Output(data, "\n".join(lines), [*filter(None, [invented_notice(study)]), *study_warnings(study)])
