"""`reliab study`: a whole linked study, and its reports."""

import argparse
from dataclasses import replace
from pathlib import Path

from reliab_core.api import results
from reliab_core.cli.common import (
    RATE_QUESTIONS,
    Output,
    add_rates_options,
    add_table_options,
    check_input,
    load_rates,
    report,
    source_at,
)
from reliab_core.reports import report_bytes, report_warnings
from reliab_core.reports.briefing import answered, questions
from reliab_core.reports.topics import topics
from reliab_core.saving import save
from reliab_core.study import (
    example_study,
    provenance_notice,
    rates_notes,
    read_study,
    study_bytes,
    with_rates,
)
from reliab_core.study.model import Reading
from reliab_core.tables import Loaded


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("file", nargs="?", help="a saved .reliab study; by default the invented example")
    parser.add_argument("--rates", metavar="FILE", help="failure data that replaces the figures it gives, by name")
    parser.add_argument("--save", metavar="OUT", help="write the study to a .reliab file")
    parser.add_argument(
        "--report", metavar="OUT", action="append", default=[], help="write a .pptx, .pdf, .html or .xlsx report"
    )
    add_rates_options(parser)
    add_table_options(parser, RATE_QUESTIONS | {"counts": "replace|update: what own counts do to the study's rates"})


def run(args: argparse.Namespace) -> Output:
    """Follow the study from its failure rates to its verdict."""
    study = read_study(source_at(args, args.file)) if args.file else example_study()
    if (loaded := load_rates(args.rates, args, "failure rates", study.components)).value:
        name, merging = Path(args.rates).name, tuple(rates_notes(study, loaded.value))
        report(args, name, Loaded(None, merging), "failure rates")
        reading = Reading.of("failure rates", name, replace(loaded, notes=(*loaded.notes, *merging)))
        study = with_rates(study, loaded.value).with_reading(reading)
    check_input(args, args.save, *args.report, may_replace=(args.save, args.file))
    data = results(study)
    files = {args.save: study_bytes(study)} if args.save else {}
    files |= {path: report_bytes(study, Path(path).suffix) for path in args.report}
    for path, content in files.items():
        save(path, content)
    lines = [study.name]
    for topic, maker in () if args.json else (questions(study) or topics(study)).items():
        section = answered(topic, maker, study)
        lines += ["", f"{topic}\n{section.finding}", *(f"  {name}: {value}" for name, value, _ in section.figures)]
    data["warnings"] += [text for path in args.report for text in report_warnings(study, Path(path).suffix)]
    return Output(data, "\n".join(lines), [*filter(None, [provenance_notice(study)]), *data["warnings"]])
