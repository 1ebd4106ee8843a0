"""Re-execute notebooks into their committed form: python -m tools.refresh_notebooks
[NOTEBOOK...]
"""

import os
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat

from varteach.cli.kernel import KERNEL, execute

NOTEBOOKS = Path(__file__).resolve().parents[1] / "notebooks"
SECONDS_PER_CELL = 120
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": KERNEL},
    "language_info": {"name": "python"},
}


def tidy(notebook: Any) -> None:
    """Drop live widgets, which would open as "model not found", and all that varies by machine."""
    notebook.metadata = nbformat.from_dict(METADATA)
    for number, cell in enumerate(notebook.cells):
        cell.id, cell.metadata = f"cell-{number}", {}
        for output in cell.get("outputs", []):
            output.get("data", {}).pop("application/vnd.jupyter.widget-view+json", None)


def refresh(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    environment = os.environ | {"VARTEACH_PROGRESS": "0", "VARTEACH_LECTURE": "0"}
    started = time.perf_counter()
    with TemporaryDirectory() as folder:
        execute(notebook, Path(folder), environment, lambda: SECONDS_PER_CELL)
    tidy(notebook)
    nbformat.write(notebook, path)
    print(f"{path.name}: {time.perf_counter() - started:.0f} s, {path.stat().st_size / 1e3:.0f} kB")


if __name__ == "__main__":
    for path in [Path(name) for name in sys.argv[1:]] or sorted(NOTEBOOKS.glob("*.ipynb")):
        refresh(path)
