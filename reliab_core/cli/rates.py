"""`reliab rates`: read a table of failure data."""

import argparse

import pandas as pd

from reliab_core.cli.common import RATE_QUESTIONS, Output, add_rates_options, add_table_options, load_rates
from reliab_core.components import ranking_table
from reliab_core.components.experience.findings import record_findings
from reliab_core.components.tables import components_json
from reliab_core.wording import counted

_SHOWN = 200


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("file", help="rates, a log or lives: CSV, TSV, xlsx, xls or ods")
    add_rates_options(parser)
    add_table_options(parser, RATE_QUESTIONS)


def run(args: argparse.Namespace) -> Output:
    """List the components as models will use them."""
    components = load_rates(args.file, args).value
    lines = [f"{counted(len(components), 'component')}, the most frequent failures first"]
    if components and not args.json:
        lines.append(_shown(ranking_table(components)))
        lines += [f"and {len(components) - _SHOWN:,} more; --json lists them all"] if len(components) > _SHOWN else []
        for title, sentence, frame in record_findings(components):
            lines += ["", f"{title}. {sentence}", _shown(frame)]
    return Output({"components": components_json(components)}, "\n".join(lines))


def _shown(frame: pd.DataFrame) -> str:
    return frame.head(_SHOWN).to_string(index=False, na_rep="-", float_format="{:.4g}".format)
