"""Running a submission's cells within limits of time and memory, and leaving no process behind."""

import os
import queue
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from time import monotonic

import psutil
from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.launcher import launch_kernel

MOST_MEMORY_BYTES = min(4e9, psutil.virtual_memory().total / 2)
POLL_SECONDS = 0.2


class _Processes:
    """A kernel, and every process that it has been seen to start."""

    def __init__(self, kernel: subprocess.Popen) -> None:
        self.kernel, self.seen = kernel, {psutil.Process(kernel.pid)}

    def _living(self) -> set[psutil.Process]:
        if self.kernel.poll() is None:
            with suppress(psutil.Error):
                self.seen.update(psutil.Process(self.kernel.pid).children(recursive=True))
        self.seen = {each for each in self.seen if each.is_running()}
        return self.seen

    def memory(self) -> int:
        total = 0
        for each in self._living():
            with suppress(psutil.Error):
                total += each.memory_info().rss
        return total

    def kill(self) -> None:
        for each in self._living():
            with suppress(psutil.Error):
                each.kill()
        if sys.platform != "win32":
            with suppress(OSError):  # its group holds those whose parent has gone
                os.killpg(self.kernel.pid, signal.SIGKILL)
        self.kernel.wait()


@contextmanager
def _quiet_kernel(
    folder: Path, variables: Mapping[str, str]
) -> Iterator[tuple[BlockingKernelClient, _Processes]]:
    """Yield a client of a new kernel. It never subscribes to outputs, so none can reach it."""
    environment = {**os.environ, **variables, "PYTHONIOENCODING": "utf-8:backslashreplace"}
    # Neither a relative entry here nor Python itself (-P) may put the folder first in the search.
    if search := environment.get("PYTHONPATH"):
        environment["PYTHONPATH"] = os.pathsep.join(map(os.path.abspath, search.split(os.pathsep)))
    connection = str(folder.with_name("kernel.json"))
    command = [sys.executable, "-P", "-m", "varteach.cli.quiet_kernel", "-f", connection]
    command.append("--HistoryManager.hist_file=:memory:")
    client = BlockingKernelClient(connection_file=connection, ip="127.0.0.1")
    try:
        client.write_connection_file()
        null = subprocess.DEVNULL
        processes = _Processes(
            launch_kernel(command, stdout=null, stderr=null, env=environment, cwd=str(folder))
        )
        try:
            yield client, processes
        finally:
            processes.kill()
    finally:
        client.context.destroy(linger=0)


def run_cells(
    cells: Sequence[str],
    folder: Path,
    variables: Mapping[str, str],
    seconds: float,
    stopped: Callable[[], bool],
) -> str:
    """Run the cells in `folder`, and say what went wrong, if anything.

    Once `stopped()` is true, end the kernel and raise KeyboardInterrupt.
    """
    deadline, errors = monotonic() + seconds, []
    with _quiet_kernel(folder, variables) as (client, processes):
        for number, cell in enumerate(cells, 1):
            client.execute(cell, allow_stdin=False, stop_on_error=False)
            reply = None
            while reply is None:
                with suppress(queue.Empty):
                    reply = client.get_shell_msg(timeout=POLL_SECONDS)["content"]
                if stopped():  # first, since on Windows Ctrl-C reaches the kernel too
                    raise KeyboardInterrupt
                if reply is None and processes.kernel.poll() is not None:
                    return "the kernel crashed"
                if processes.memory() > MOST_MEMORY_BYTES:
                    return f"used more than {MOST_MEMORY_BYTES / 1e9:.2g} GB of memory"
                if monotonic() > deadline:
                    return f"timed out after {seconds:g} s"
            if reply["status"] == "error":
                errors.append(f"{reply['ename']} in code cell {number}")
    return errors[0] + f", and {len(errors) - 1} more" * (len(errors) > 1) if errors else ""
