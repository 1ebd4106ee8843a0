"""Copy each panel's Try steps from its quotes file to its cell: python -m tools.try_steps

`varteach export` reads them there, and stores every state that they pass through.
"""

from pathlib import Path
from typing import Any

import nbformat

from varteach.cli import course, editions
from varteach.cli.web.book import TRY

QUOTES = Path(__file__).resolve().parents[1] / "tests" / "chapters" / "quotes"


def quoted_steps(notebook: Path) -> list[list[Any]]:
    """Return the steps of each of a chapter's panels."""
    quotes = QUOTES / f"{course.label(notebook)}.txt"
    steps: dict[int, list[Any]] = {}
    for line in quotes.read_text("utf-8").splitlines() if quotes.exists() else []:
        word, _, rest = line.partition(" ")
        if word == "@panel":
            panel = steps.setdefault(int(rest), [])
        elif word == "@try":
            settings = eval(f"dict({rest.rpartition(' -> ')[2]})", {})
            panel.append({k: list(v) if isinstance(v, tuple) else v for k, v in settings.items()})
        elif word == "@sweep":
            panel.append(rest.strip())
    return [steps[number] for number in sorted(steps)]


def panel_cells(notebook: Any) -> list[Any]:
    return [cell for cell in notebook.cells if cell.cell_type == "code" and "Panel(" in cell.source]


def record_steps(notebook: Any, path: Path) -> None:
    """Write the steps that the quotes file has so far: a draft may come before it."""
    for cell, steps in zip(panel_cells(notebook), quoted_steps(path), strict=False):
        cell.metadata[editions.KEY] = {TRY: steps}


if __name__ == "__main__":
    for chapter in course.chapters():
        read = nbformat.read(chapter, as_version=4)
        record_steps(read, chapter)
        nbformat.write(read, chapter)
