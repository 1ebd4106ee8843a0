"""Run notebooks into their committed form: python -m tools.refresh_notebooks [NOTEBOOK...]"""

import os
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat

from tools.try_steps import record_steps
from varteach.cli import editions
from varteach.cli.kernel import KERNEL, execute
from varteach.cli.web.book import is_hidden
from varteach.exercises.checker.catalogue import ids_checked_in

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"
SECONDS_PER_CELL = 120
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": KERNEL},
    "language_info": {"name": "python"},
}
HIDDEN = {"jupyter": {"source_hidden": True}}


def due_stamp(notebook: Any) -> editions.Stamp:
    """Return the stamp that a notebook with these cells should carry."""
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    return editions.Stamp(
        editions.stamp_of(notebook).edition,
        editions.fingerprint(editions.cell_prints(notebook)),
        tuple(ids_checked_in(code)),
    )


def tidy(notebook: Any) -> None:
    """Drop live widgets, which would open as "model not found", and all that varies by machine."""
    stamp = due_stamp(notebook)
    saved = stamp._asdict() | {"exercises": list(stamp.exercises)}
    notebook.metadata = nbformat.from_dict(METADATA | {editions.KEY: saved})
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        cell.metadata = nbformat.from_dict(HIDDEN if is_hidden(cell) else {})
        for output in cell.get("outputs", []):
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)


def save_executed(notebook: Any, path: Path) -> None:
    """Run the notebook and write it, unless a cell fails."""
    environment = os.environ | {"VARTEACH_PROGRESS": "0", "VARTEACH_LECTURE": "0"}
    started = time.perf_counter()
    if any(cell.cell_type == "code" for cell in notebook.cells):
        with TemporaryDirectory() as folder:
            execute(notebook, Path(folder), environment, lambda: SECONDS_PER_CELL)
    tidy(notebook)
    record_steps(notebook, path)
    nbformat.write(notebook, path)
    print(f"{path.name}: {time.perf_counter() - started:.0f} s, {path.stat().st_size / 1e3:.0f} kB")


def refresh(path: Path) -> None:
    save_executed(nbformat.read(path, as_version=4), path)


if __name__ == "__main__":
    for path in [Path(name) for name in sys.argv[1:]] or sorted(NOTEBOOKS.glob("*.ipynb")):
        refresh(path)
