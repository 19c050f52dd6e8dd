"""`reliab study`: a whole linked study, and its reports."""

import argparse
from collections.abc import Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

from reliab_core.api import results
from reliab_core.cli.common import (
    RATE_QUESTIONS,
    Output,
    add_rates_options,
    add_table_options,
    check_input,
    load_rates,
    read_options,
    reading,
    report,
    source_at,
    warn,
)
from reliab_core.cli.site import SITE_QUESTIONS
from reliab_core.errors import InputError
from reliab_core.reports import report_bytes, report_warnings
from reliab_core.reports.briefing import answered, questions
from reliab_core.reports.topics import topics
from reliab_core.saving import save
from reliab_core.study import (
    Study,
    example_study,
    provenance_notice,
    rates_notes,
    read_study,
    study_bytes,
    with_rates,
)
from reliab_core.study.comparison import differences
from reliab_core.study.intake import export, sources_at, take_in
from reliab_core.study.intake.telling import by_form
from reliab_core.study.intake.template import template_bytes
from reliab_core.study.missing import gaps
from reliab_core.study.model import Reading
from reliab_core.tables import Loaded, Source
from reliab_core.tables.heads import heads_of
from reliab_core.wording import number


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument(
        "paths", metavar="PATH", nargs="*", help="a saved study, a workbook, a folder or tables; by default the example"
    )
    parser.add_argument("--against", metavar="PATH", help="another study, to set beside this one")
    parser.add_argument("--export", metavar="OUT", help="write the study as a workbook (.xlsx) or a folder of tables")
    parser.add_argument("--template", metavar="OUT", help="write a blank workbook with notes on each column, and stop")
    parser.add_argument("--rates", metavar="FILE", help="failure data that replaces the figures it gives, by name")
    parser.add_argument("--save", metavar="OUT", help="write the study to a .reliab file")
    parser.add_argument(
        "--report", metavar="OUT", action="append", default=[], help="write a .pptx, .pdf, .html or .xlsx report"
    )
    add_rates_options(parser)
    add_table_options(
        parser, RATE_QUESTIONS | SITE_QUESTIONS | {"counts": "replace|update: what own counts do to the study's rates"}
    )


def run(args: argparse.Namespace) -> Output:
    """Follow the study from its failure rates to its verdict."""
    if args.template:
        if Path(args.template).exists():
            raise InputError(f"{args.template}: it exists, and may have been filled in. Choose another name.")
        save(args.template, template_bytes())
        return Output({}, f"Wrote {args.template}. Fill it in, and give it to `reliab study`.")
    study = _gathered(args, args.paths) if args.paths else example_study()
    other = _gathered(args, [args.against]) if args.against else None
    if (loaded := load_rates(args.rates, args, "failure rates", study.components)).value:
        name, merging = Path(args.rates).name, tuple(rates_notes(study, loaded.value))
        report(args, name, Loaded(None, merging), "failure rates")
        record = Reading.of("failure rates", name, replace(loaded, notes=(*loaded.notes, *merging)))
        study = with_rates(study, loaded.value).with_reading(record)
    saved = next((path for path in args.paths if args.save and _is_saved(path)), None)
    check_input(args, args.save, args.export, *args.report, may_replace=(args.save, saved))
    if args.export and any(
        Path(args.export).resolve() in path.resolve().parents
        for path in reading(args).paths
        if path.suffix != ".reliab"
    ):
        raise InputError(f"{args.export}: this folder is also read by this command. Choose another.")
    data = results(study)
    changes = differences(other, study) if other else []
    data |= {"against": results(other), "differences": [asdict(change) for change in changes]} if other else {}
    if args.export:
        export(study, args.export)
    files = {args.save: study_bytes(study)} if args.save else {}
    files |= {path: report_bytes(study, Path(path).suffix) for path in args.report}
    for path, content in files.items():
        save(path, content)
    lines = [study.name]
    for topic, maker in () if args.json else (questions(study) or topics(study)).items():
        section = answered(topic, maker, study)
        lines += ["", f"{topic}\n{section.finding}", *(f"  {name}: {value}" for name, value, _ in section.figures)]
    if other:
        lines += [
            "",
            f"Against “{other.name}”",
            f"  verdict: {data['against']['verdict']} → {data['verdict']}",
            f"  PLL: {number(data['against']['pll'], 2)} → {number(data['pll'], 2)} a year",
        ]
        lines += [f"  {c.part}, {c.name}, {c.field}: {c.before} → {c.after}" for c in changes]
    lines += [f"Missing: {gap.text}" for gap in gaps(study)]
    data["warnings"] += [text for path in args.report for text in report_warnings(study, Path(path).suffix)]
    return Output(data, "\n".join(lines), [*filter(None, [provenance_notice(study)]), *data["warnings"]])


def _is_saved(path: str) -> bool:
    return Path(path).is_file() and by_form(Source.from_path(path)) == "a saved study"


def _gathered(args: argparse.Namespace, paths: Sequence[str]) -> Study:
    if len(paths) == 1 and _is_saved(paths[0]):
        return read_study(source_at(args, paths[0]))
    sources = sources_at(paths, partial(source_at, args))
    args.shared = True
    options = read_options(args)
    if options.sheet:
        books = [s for s in sources if not by_form(s) and any(head.sheet == options.sheet for head in heads_of(s))]
        sources = [replace(source, sheet=options.sheet) if source in books else source for source in sources]
    intake = take_in(sources, lambda _: options, Study(name=Path(paths[0]).resolve().stem[:200] or "Untitled study"))
    study = intake.whole()
    for entry in intake.entries:
        if isinstance(entry.outcome, Loaded):
            report(args, entry.label, entry.outcome, entry.holding or "")
            if entry.holding != "a saved study":
                warn(f"read: {entry.label} as {entry.holding}")
        elif entry.holding:
            warn(f"left out: {entry.label}")
    if not any(entry.outcome for entry in intake.entries):
        raise InputError(f"{paths[0]}: it has no rows. Fill in a sheet.")
    reading(args).warnings.clear()  # The study has them.
    return study
