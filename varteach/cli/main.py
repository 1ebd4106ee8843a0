"""The command line: init, lab, check and export."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from varteach.cli.course import DEFAULT_FOLDER, copy_course
from varteach.cli.lab import open_lab
from varteach.core.errors import VarteachError


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="varteach", description="A course on vector autoregressions."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    init = commands.add_parser("init", help="copy the course to a folder, overwriting nothing")
    init.add_argument("folder", metavar="DIR", type=Path)
    lab = commands.add_parser(
        "lab",
        help="open the course in JupyterLab",
        usage="varteach lab [DIR] [--lecture] [JupyterLab options]",
        description=f"Copy any missing chapters to DIR (default: {DEFAULT_FOLDER}) and open chapter 00. "
        "Other options, such as --port 8890 or --no-browser, go to JupyterLab.",
        allow_abbrev=False,
    )
    lab.add_argument("--lecture", action="store_true", help="large text in every panel and figure")
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    parser = _parser()
    options, others = parser.parse_known_args(argv)
    if others and options.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    try:
        if options.command == "lab":
            return open_lab(others, options.lecture)
        print(copy_course(options.folder))
        return 0
    except (VarteachError, OSError) as error:
        print(f"varteach: {error}", file=sys.stderr)
        return 2
