"""A plugin that keeps the test processes from wasting time."""

import gc

import pytest
from xdist.scheduler import LoadScopeScheduling

IN_JUPYTERLAB = ("tests/browser/test_chapters.py", "tests/browser/test_panels.py")
# xdist starts with the files that have most tests. These have few and take long, and would leave
# one process working alone at the end.
FIRST = (
    "JupyterLab",
    "tests/browser/",
    "tests/panels/test_every_pattern.py",
    "tests/cli/",
    "tests/core/structural/test_bands.py",
    "tests/panels/test_in_a_kernel.py",
    "tests/plots/test_notebook.py",
)

# Collecting makes millions of objects that live to the end. The garbage collector would walk them
# over and over, and again whenever a test calls it.
gc.disable()


@pytest.hookimpl(tryfirst=True)
def pytest_runtestloop():
    gc.freeze()
    gc.set_threshold(20_000)
    gc.enable()


class SlowestFirst(LoadScopeScheduling):
    def _split_scope(self, nodeid):
        """Give JupyterLab's tests to one process, so that they share a server and a window."""
        return FIRST[0] if nodeid.startswith(IN_JUPYTERLAB) else super()._split_scope(nodeid)

    def _assign_work_unit(self, node):
        slow = (scope for start in FIRST for scope in self.workqueue if scope.startswith(start))
        if scope := next(slow, None):
            self.workqueue.move_to_end(scope, last=False)
        super()._assign_work_unit(node)


def pytest_xdist_make_scheduler(config, log):
    return SlowestFirst(config, log) if config.getvalue("dist") == "loadscope" else None
