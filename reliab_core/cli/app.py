"""`reliab app`: open the dashboard."""

import argparse

from reliab_core.cli.common import Output
from reliab_core.locations import ROOT


def configure(parser: argparse.ArgumentParser) -> None:
    """Add the command's arguments."""
    parser.add_argument("--port", type=int, help="the port on 127.0.0.1; by default 8501, or the next free one")


def run(args: argparse.Namespace) -> Output:
    """Serve the dashboard until it is stopped."""
    from streamlit.web.cli import main as streamlit

    port = [] if args.port is None else ["--server.port", str(args.port)]
    streamlit(["run", str(ROOT / "app.py"), "--server.address", "127.0.0.1", *port], standalone_mode=False)
    return Output({}, "The dashboard has stopped.")
