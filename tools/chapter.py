"""Edit a chapter as text: python -m tools.chapter {text,build,read,test} 07"""

import argparse
import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import nbformat
from nbclient.exceptions import CellExecutionError

from tools.notebook_text import from_text, to_text, write_for_reading
from tools.refresh_notebooks import NOTEBOOKS, save_executed
from varteach.cli.course import label
from varteach.cli.kernel import without_colours

ROOT = NOTEBOOKS.parent
DRAFTS = ROOT / "drafts"


def _find(folder: Path, chapter: str, suffix: str) -> Path:
    found = [path for path in folder.glob(f"*{suffix}") if label(path) == chapter]
    if len(found) != 1:
        raise ValueError(f"{folder} should hold one {chapter}_*{suffix}, and holds {len(found)}.")
    return found[0]


def _drafts() -> Path:
    DRAFTS.mkdir(exist_ok=True)
    (DRAFTS / ".gitignore").write_text("*\n")
    return DRAFTS


def text(chapter: str) -> int:
    """Write the notebook to drafts/ as text."""
    path = _find(NOTEBOOKS, chapter, ".ipynb")
    draft, content = _drafts() / f"{path.stem}.py", to_text(nbformat.read(path, as_version=4))
    if draft.exists() and draft.read_text("utf-8") != content:
        raise ValueError(f"{draft} differs from the notebook. Build it, or delete it first.")
    draft.write_text(content, "utf-8")
    print(draft)
    return 0


def _formatted(notebook: Any, path: Path) -> Any:
    """Lay the code out as ruff wants it now, since doing so later would spoil the fingerprint."""
    content = nbformat.writes(notebook)
    for command in (["check", "--select", "I", "--fix-only"], ["format"]):
        if find_spec("ruff"):
            ruff = [sys.executable, "-m", "ruff", *command, "--stdin-filename", str(path)]
            done = subprocess.run(ruff, input=content, capture_output=True, encoding="utf-8")
            content = content if done.returncode else done.stdout  # running will show the error
    return nbformat.reads(content, as_version=4)


def build(chapter: str) -> int:
    """Run the draft, write it as the notebook, and write that out for reading."""
    draft = _find(_drafts(), chapter, ".py")
    path = NOTEBOOKS / f"{draft.stem}.ipynb"
    if others := [each for each in NOTEBOOKS.glob(f"{chapter}_*.ipynb") if each != path]:
        raise ValueError(f"File names do not change. Call the draft {others[0].stem}.py.")
    save_executed(_formatted(from_text(draft.read_text("utf-8")), path), path)
    return read(chapter)


def read(chapter: str) -> int:
    """Write the notebook's text with its outputs, and its figures as PNG files."""
    notebook = nbformat.read(_find(NOTEBOOKS, chapter, ".ipynb"), as_version=4)
    print(write_for_reading(notebook, _drafts() / chapter))
    return 0


def test(chapter: str) -> int:
    """Run every test of this chapter but the browser's, the exhaustive ones included."""
    paths = [str(_find(NOTEBOOKS, chapter, ".ipynb")), "tests/chapters", "tests/exercises"]
    chosen = f"{chapter} or {chapter[:2]}. or whole_course"
    command = [sys.executable, "-m", "pytest", "-n0", "-q", "--tb=short", "--nbval", "-k", chosen]
    environment = os.environ | {"VARTEACH_EXHAUSTIVE": "1"}
    return subprocess.run([*command, *paths], cwd=ROOT, env=environment).returncode


def main(arguments: list[str] | None = None) -> int:
    commands = {command.__name__: command for command in (text, build, read, test)}
    summary = " ".join(f"{name}: {command.__doc__}" for name, command in commands.items())
    parser = argparse.ArgumentParser(prog="python -m tools.chapter", description=summary)
    parser.add_argument("command", choices=commands)
    parser.add_argument("chapter", help="such as 07, 05b or reference")
    options = parser.parse_args(arguments)
    try:
        return commands[options.command](options.chapter)
    except (ValueError, CellExecutionError) as error:
        print(without_colours(str(error)), file=sys.stderr)
        return 1


if __name__ == "__main__":
    sys.exit(main())
