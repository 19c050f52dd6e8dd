"""`reliab rates`: read a table of failure data."""

import argparse

from reliab_core.cli.common import RATE_QUESTIONS, Output, add_table_options, load
from reliab_core.components import ranking_table, read_components
from reliab_core.components.tables import components_json
from reliab_core.wording import counted

_SHOWN = 200


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("file", help="failure data: CSV, TSV, xlsx, xls or ods")
    add_table_options(parser, RATE_QUESTIONS)


def run(args: argparse.Namespace) -> Output:
    """List the components as models will use them."""
    components = load(args.file, read_components, args)
    lines = [f"{counted(len(components), 'component')}, the most frequent failures first"]
    if components and not args.json:
        lines.append(
            ranking_table(components).head(_SHOWN).to_string(index=False, na_rep="-", float_format="{:.4g}".format)
        )
        lines += [f"and {len(components) - _SHOWN:,} more; --json lists them all"] if len(components) > _SHOWN else []
    return Output({"components": components_json(components)}, "\n".join(lines))
