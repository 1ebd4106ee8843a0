"""A plugin that adds two tests to nbval's run of each chapter, in the kernel that has run it."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SECONDS = 600
# The panels are kept as they are shown, since a later cell may rebind what they were made from.
WATCH = """
__import__("gc").set_threshold(50_000)
_shown = []
get_ipython().events.register("post_run_cell", lambda cell: _shown.append(cell.result))
"""
CHECK = """
__import__("sys").path.insert(0, {root!r})
__import__("importlib").import_module("tests.chapters.solving").check(
    {part!r}, {path!r}, globals(), _shown
)
"""


def is_chapter(node):
    return type(node).__name__ == "IPyNbFile" and re.match(r"\d\d[a-z]?_", node.path.name)


def execute(kernel, code):
    request = kernel.execute_cell_input(code, allow_stdin=False)
    while True:
        reply = kernel.get_message("shell", timeout=SECONDS)
        if reply["parent_header"].get("msg_id") == request:
            break
    if (content := reply["content"]).get("ename") == "AssertionError":
        pytest.fail(content["evalue"], pytrace=False)
    if content["status"] != "ok":
        pytest.fail(re.sub(r"\x1b\[[\d;]*m", "", "\n".join(content["traceback"])), pytrace=False)


class AfterTheLastCell(pytest.Item):
    def runtest(self):
        chapter = self.parent
        sources = [cell.source for cell in chapter.nb.cells if cell.cell_type == "code"]
        for source in sources[chapter.cells_run :]:  # those that -k has left out
            execute(chapter.kernel, source)
        chapter.cells_run = len(sources)
        execute(chapter.kernel, CHECK.format(root=str(ROOT), part=self.name, path=str(self.path)))

    def reportinfo(self):
        return self.path, 0, f"{self.path.name}::{self.name}"


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    if is_chapter(collector) and report.passed:
        for name in ("quotes", "investigation"):
            report.result.append(AfterTheLastCell.from_parent(collector, name=name))
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item):
    if is_chapter(chapter := item.parent):
        if getattr(chapter, "watched", None) is not chapter.kernel:
            execute(chapter.kernel, WATCH)
            chapter.watched, chapter.cells_run = chapter.kernel, 0
        chapter.cells_run += not isinstance(item, AfterTheLastCell)
    return (yield)
