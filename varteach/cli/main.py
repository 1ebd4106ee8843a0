"""The command line: init, lab, check and export."""

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from varteach.cli.course import DEFAULT_FOLDER, copy_course
from varteach.cli.lab import open_lab
from varteach.core.basics.errors import VarteachError

PANEL_SECONDS = 6


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="varteach", description="A course on vector autoregressions."
    )
    commands = parser.add_subparsers(dest="command", required=True)
    init = commands.add_parser("init", help="copy the course to a folder, or update your copy")
    init.add_argument("folder", metavar="DIR", type=Path)
    init.add_argument(
        "--update",
        action="store_true",
        help="get newer editions: replace and back up the notebooks that you have not edited, "
        "and put the new edition beside those that you have",
    )
    lab = commands.add_parser(
        "lab",
        help="open the course in JupyterLab",
        usage="varteach lab [DIR] [--lecture] [JupyterLab options]",
        description=f"Copy any missing chapters to DIR (default: {DEFAULT_FOLDER}) "
        "and open chapter 00. "
        "Other options, such as --port 8890 or --no-browser, go to JupyterLab.",
        allow_abbrev=False,
    )
    lab.add_argument("--lecture", action="store_true", help="large text in every panel and figure")
    marking = commands.add_parser(
        "check",
        help="run notebooks and report which exercises pass",
        description="Run each notebook in a fresh kernel, in a scratch folder, and report which "
        "exercises "
        "pass. "
        "This runs the students' code, with your permissions and in no sandbox. "
        "The solutions ship with "
        "the package, so the marks suit practice and not exams.",
    )
    marking.add_argument(
        "paths", metavar="PATH", nargs="+", type=Path, help="notebooks, or folders of them"
    )
    marking.add_argument(
        "--csv", metavar="FILE", type=Path, help="write a mark sheet to this new file"
    )
    marking.add_argument(
        "--timeout",
        metavar="SECONDS",
        type=float,
        default=180,
        help="for each notebook (default: 180)",
    )
    pages = commands.add_parser(
        "export",
        help="write the course, or your own notebooks, as web pages whose panels move",
        description="Run each notebook, and write a site that needs no Python, no server and no "
        "network. An earlier export in DIR is replaced; no other file is.",
    )
    pages.add_argument("folder", metavar="DIR", type=Path)
    pages.add_argument(
        "--notebooks",
        metavar="FOLDER",
        type=Path,
        help="export these in place of the course. They are run there, with your permissions",
    )
    pages.add_argument("--title", help="the site's name")
    pages.add_argument(
        "--panel-seconds",
        metavar="SECONDS",
        type=float,
        default=PANEL_SECONDS,
        help="time for each panel's states beyond its Try steps (default: %(default)g)",
    )
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a Windows code page lacks most letters
            stream.reconfigure(errors="backslashreplace")
    parser = _parser()
    options, others = parser.parse_known_args(argv)
    if others and options.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(others)}")
    try:
        if options.command == "lab":
            return open_lab(others, options.lecture)
        if options.command == "check":
            from varteach.cli.check import check  # nbformat takes seconds to import

            return check(options.paths, options.timeout, options.csv)
        if options.command == "export":
            from varteach.cli.web.export import export  # no other command needs its libraries

            print(export(options.folder, options.notebooks, options.title, options.panel_seconds))
        else:
            print(copy_course(options.folder, options.update))
        return 0
    except KeyboardInterrupt:
        return 130
    except (VarteachError, OSError) as error:
        print(f"varteach: {error}", file=sys.stderr)
        return 2
