"""A Jupyter kernel that is sure to have varteach: the Python that is running now."""

import atexit
import json
import logging
import re
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

KERNEL = "python3"


@contextmanager
def own_kernel() -> Iterator[Path]:
    """Yield a Jupyter data folder that defines the notebooks' kernel as this interpreter.

    Put first in Jupyter's search, it hides any kernel of that name that the user has installed.
    """
    spec = {
        "argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"],
        "display_name": "Python 3 (varteach)",
        "language": "python",
        "metadata": {"debugger": True},
    }
    with TemporaryDirectory(prefix="varteach-") as folder:
        place = Path(folder, "kernels", KERNEL)
        place.mkdir(parents=True)
        (place / "kernel.json").write_text(json.dumps(spec), encoding="utf-8")
        yield Path(folder)


def without_colours(text: str) -> str:
    """Drop the terminal's colour codes from what a kernel has printed."""
    return re.sub(r"\x1b\[[\d;]*m", "", text)


def execute(
    notebook: Any, folder: Path, environment: Mapping[str, str], seconds_left: Callable[[], float]
) -> None:
    """Run a notebook in a fresh kernel in `folder`, filling in its outputs."""
    from jupyter_client.kernelspec import KernelSpecManager
    from jupyter_client.manager import AsyncKernelManager
    from nbclient import NotebookClient

    with own_kernel() as data_folder:
        specs = KernelSpecManager(kernel_dirs=[str(data_folder / "kernels")])
        client = NotebookClient(
            notebook,
            km=AsyncKernelManager(kernel_name=KERNEL, kernel_spec_manager=specs),
            timeout_func=lambda _: max(1, round(seconds_left())),
            record_timing=False,
            store_widget_state=False,
            shutdown_kernel="immediate",
        )
        client.log = logging.Logger("quiet", logging.CRITICAL)  # callers report failures themselves
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        try:
            client.execute(cwd=str(folder), env=dict(environment), cleanup_kc=True, **quiet)
        finally:  # after a kernel is killed, nbclient would try again at exit and print why not
            atexit.unregister(client._cleanup_kernel)
