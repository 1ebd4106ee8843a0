"""What a site is made from: the course, or a folder of a lecturer's own notebooks."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat

from varteach.cli import course, editions
from varteach.core.basics.errors import VarteachError

TRY = "try"
FRONT = "index"


@dataclass(frozen=True, eq=False)
class Chapter:
    path: Path
    notebook: Any
    runs_in_place: bool
    """A lecturer's notebook may read the files beside it. The course's read none."""

    @property
    def page(self) -> str:
        stem = self.path.stem
        return f"{FRONT if stem.casefold() == FRONT else stem}.html"


@dataclass(frozen=True)
class Book:
    title: str
    chapters: Sequence[Chapter]
    is_course: bool


def is_hidden(cell: Any) -> bool:
    """Say whether JupyterLab opens the cell with its code folded away."""
    return bool(cell.metadata.get("jupyter", {}).get("source_hidden"))


def try_steps(cell: Any) -> Any:
    """Return the Try steps that a cell's metadata gives for its panel."""
    ours = cell.metadata.get(editions.KEY, {})
    return ours.get(TRY, []) if isinstance(ours, dict) else ours


def _read(path: Path, runs_in_place: bool) -> Chapter:
    try:
        notebook = nbformat.read(path, as_version=4)
        steps = [try_steps(cell) for cell in notebook.cells]
    except (ValueError, TypeError, AttributeError, KeyError, nbformat.ValidationError):
        raise VarteachError(f"{path} is not a notebook that Jupyter can open.") from None
    language = str(notebook.metadata.get("kernelspec", {}).get("language", "python"))
    if language.lower() != "python" and any(cell.cell_type == "code" for cell in notebook.cells):
        raise VarteachError(
            f"{path.name} is in {language}, and only Python can be run. Move it to another folder."
        )
    for number, each in enumerate(steps, 1):
        if not isinstance(each, list) or not all(isinstance(step, dict | str) for step in each):
            raise VarteachError(
                f"In cell {number} of {path.name}, the Try steps should be a list, as in "
                f'{{"{editions.KEY}": {{"{TRY}": [{{"lags": 2}}, "horizon"]}}}}.'
            )
    return Chapter(path, notebook, runs_in_place)


def the_course(title: str | None = None) -> Book:
    return Book(title or "varteach", [_read(path, False) for path in course.notebooks()], True)


def own_book(folder: Path, title: str | None = None) -> Book:
    """Return the notebooks that lie directly in the folder, with week2 before week10."""
    if not folder.is_dir():
        raise VarteachError(f"{folder} is not a folder. Name one that holds notebooks.")

    def order(path: Path) -> list[str]:
        return [
            part.zfill(20) if part.isdigit() else part
            for part in re.split(r"(\d+)", path.stem.casefold())
        ]

    found = [path for path in folder.resolve().glob("*.ipynb") if not path.name.startswith(".")]
    if not found:
        raise VarteachError(f"{folder} holds no notebooks. Its subfolders are not searched.")
    found.sort(key=lambda path: (path.stem.casefold() != FRONT, order(path)))
    return Book(title or folder.resolve().name, [_read(path, True) for path in found], False)
