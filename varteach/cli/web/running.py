"""Running the notebooks of a site, one for each processor, with progress shown."""

import copy
import os
import secrets
from collections.abc import Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, as_completed, wait
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
import psutil
from nbclient.exceptions import CellExecutionError, DeadKernelError
from tqdm import tqdm

from varteach.cli.kernel import execute, without_colours
from varteach.cli.web import recorder
from varteach.cli.web.book import Chapter, try_steps
from varteach.core.basics.errors import VarteachError

SECONDS_PER_CELL = 3600
MOST_KERNELS = 8
MARKER = "VARTEACH_EXPORT"
PANEL_BYTES = 2.2e6
FIRST_PANEL_BYTES = 1e6  # the front page loads it at once


def _processors() -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(allowed or 1, MOST_KERNELS)


def _run(chapter: Chapter, seconds: float, size: float, token: str) -> Any:
    """Return a copy of the notebook with new outputs, its panels and exercises among them."""
    notebook = copy.deepcopy(chapter.notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    if not code:
        return notebook
    steps: dict[str, list[Any]] = {}
    for cell in code:
        steps.setdefault(cell.source.strip(), []).append(try_steps(cell))
    module = f"__import__('importlib').import_module({recorder.__name__!r})"
    start = f"{module}.start({steps!r}, {seconds!r}, {size!r})"
    notebook.cells.insert(0, nbformat.v4.new_code_cell(start))
    environment = os.environ | {MARKER: token, "VARTEACH_PROGRESS": "0", "VARTEACH_LECTURE": "0"}
    environment |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    try:
        with TemporaryDirectory() as scratch:
            folder = chapter.path.parent if chapter.runs_in_place else Path(scratch)
            execute(notebook, folder, environment, lambda: SECONDS_PER_CELL)
    except (CellExecutionError, DeadKernelError, TimeoutError) as error:
        ran = max(sum(bool(cell.execution_count) for cell in code), 1)
        cause = f"{error.ename}: {error.evalue}" if isinstance(error, CellExecutionError) else error
        cause = without_colours(str(cause))
        raise VarteachError(
            f"{chapter.path.name} does not run. In code cell {ran}: {cause}\n"
            "Mend it, or give the cell the tag raises-exception to show its error on the page."
        ) from None
    del notebook.cells[0]
    for number, cell in enumerate(code, 1):
        for output in cell.outputs:
            if reason := output.get("data", {}).get(recorder.PANEL, {}).get("refused"):
                where = f"code cell {number} of {chapter.path.name}"
                raise VarteachError(f"The panel in {where} cannot be exported. {reason}")
    return notebook


def _abandon(futures: Sequence[Future], token: str) -> None:
    """Stop the notebooks that are running, and start no more."""
    running = [future for future in futures if not future.cancel() and not future.done()]
    while running:
        for child in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                if child.environ().get(MARKER) == token:
                    child.kill()
        running = list(wait(running, timeout=0.2).not_done)


def run_all(
    chapters: Sequence[Chapter], seconds: float
) -> Generator[tuple[Chapter, Any], None, None]:
    """Yield each chapter, as it finishes, with its notebook as run for the web."""
    token = secrets.token_hex(8)
    with ThreadPoolExecutor(_processors()) as pool:
        futures = {
            pool.submit(
                _run, each, seconds, PANEL_BYTES if place else FIRST_PANEL_BYTES, token
            ): each
            for place, each in enumerate(chapters)
        }
        look = "Running the notebooks {bar:20} {n} of {total}, {elapsed}{postfix}"
        try:
            with tqdm(total=len(futures), bar_format=look, mininterval=0) as bar:
                for future in as_completed(futures):
                    yield futures[future], future.result()
                    bar.set_postfix_str(futures[future].path.name, refresh=False)
                    bar.update()
        finally:
            _abandon(list(futures), token)
