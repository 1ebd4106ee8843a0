"""Opening the course in JupyterLab."""

import os
import signal
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from varteach.cli.course import DEFAULT_FOLDER, chapters, copy_course
from varteach.cli.kernel import own_kernel

# JupyterLab's options that take no value, so that a word after one of them is the folder.
_FLAGS = {"--no-browser", "--allow-root", "--debug", "-y"}


def split_arguments(arguments: Sequence[str]) -> tuple[Path, list[str]]:
    """Tell the folder from JupyterLab's options, so that `--port 8890` does not name a folder."""
    for place, word in enumerate(arguments):
        before = arguments[place - 1] if place else "="
        if not word.startswith("-") and (
            "=" in before or before in _FLAGS or not before.startswith("-")
        ):
            return Path(word), [*arguments[:place], *arguments[place + 1 :]]
    return Path(DEFAULT_FOLDER), list(arguments)


def open_lab(arguments: Sequence[str], lecture: bool) -> int:
    """Copy the course if needed, and run JupyterLab until it is shut down."""
    folder, options = split_arguments(arguments)
    print(copy_course(folder), flush=True)
    command = [sys.executable, "-m", "jupyterlab", *options]
    defaults = {
        "ServerApp.root_dir": folder.resolve(),
        "LabApp.default_url": f"/lab/tree/{chapters()[0].name}",
    }
    command += [
        f"--{key}={value}" for key, value in defaults.items() if key not in " ".join(options)
    ]
    with own_kernel() as data_folder:
        search = filter(None, [str(data_folder), os.environ.get("JUPYTER_PATH")])
        environment = os.environ | {"JUPYTER_PATH": os.pathsep.join(search)}
        if lecture:
            environment["VARTEACH_LECTURE"] = "1"
        server = subprocess.Popen(command, env=environment)
        # Ctrl-C reaches JupyterLab too, which asks before it stops.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, lambda *_: server.terminate())
        return server.wait()
