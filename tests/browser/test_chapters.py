"""Chapters in real JupyterLab and Notebook 7, on a laptop's screen."""

import shutil

import pytest
from playwright.sync_api import expect

from tests.browser.lab import AT_END, IDLE, command, reopen, run_all, settle, switch_to
from tests.chapters.reading import CHAPTERS, cells
from tests.effort import EXHAUSTIVE, exhaustive

CLIPPED = """panel => [...panel.querySelectorAll('.widget-label, .widget-readout, select')]
    .filter(e => e.offsetParent && (e.tagName === 'SELECT' ? e.selectedIndex < 0
                                                          : e.scrollWidth > e.clientWidth + 1))
    .map(e => e.innerText)"""
CUT_OFF = """svg => { const page = svg.getBoundingClientRect();
    return [...svg.querySelectorAll('text')].filter(e => { const box = e.getBoundingClientRect();
        return box.left < page.left - 1 || box.right > page.right + 1
            || box.top < page.top - 1 || box.bottom > page.bottom + 1 }).map(e => e.textContent)
}"""


def nudge(panel):
    """Work one control from the keyboard: a matrix entry, a variable's box, or the first slider."""
    entries, slider = panel.locator(".vt-grid button:enabled"), panel.locator(".noUi-handle").first
    if entries.count():
        entries.first.press("Space")
    elif panel.get_by_text("Variables in the VAR").count():
        panel.get_by_role("checkbox").last.press("Space")
    else:
        slider.press("ArrowLeft" if slider.evaluate(AT_END) else "ArrowRight")


def run_and_move_every_panel(page, number):
    expect(page.get_by_text("model not found")).to_have_count(0)
    run_all(page)
    errors = ".jp-OutputArea [data-mime-type='application/vnd.jupyter.error']"
    expect(page.locator(f"{errors}, mjx-merror, [data-mjx-error]")).to_have_count(0)
    expect(page.get_by_text("Traceback")).to_have_count(0)
    panels = page.locator(".vt-panel")
    expect(panels).to_have_count(sum("Panel(" in cell.source for cell in cells(number, "code")))
    for panel in panels.all():
        panel.scroll_into_view_if_needed()
        settle(panel)
        picture = panel.locator(".vt-canvas > svg")
        assert panel.bounding_box()["height"] < 540
        assert picture.bounding_box()["width"] > 600
        assert panel.evaluate("e => e.scrollWidth <= e.clientWidth + 1")
        assert panel.evaluate(CLIPPED) == picture.evaluate(CUT_OFF) == []
        expect(panel.locator(".vt-failed")).to_have_count(0)
        before = picture.element_handle()
        nudge(panel)
        page.wait_for_function("old => !old.isConnected", arg=before)
        expect(panel).not_to_contain_text("unexpectedly")


def assert_shows_saved(page, picture):
    saved, lost = map(page.get_by_text, ("This is the saved picture", "model not found"))
    expect(saved.or_(lost)).to_be_visible(timeout=30_000)
    if lost.count():
        # JupyterLab polls for a widget for two seconds, and misses one that comes during its last
        # pause. This is the manual's remedy, which cannot bring back a state that was not saved.
        reopen(page)
    expect(saved).to_be_visible(timeout=30_000)
    assert page.locator(".vt-canvas").inner_html() == picture
    expect(lost).to_have_count(0)


def test_the_command_opens_chapter_00_which_reopens_on_its_last_picture(lab, window):
    """This comes first, while the window is as the command left it."""
    expect(window.locator(".jp-Notebook h1")).to_contain_text("Start here")
    run_and_move_every_panel(window, "00")
    picture = window.locator(".vt-canvas").inner_html()
    command(window, "docmanager:save")
    window.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    window.wait_for_function(IDLE)
    command(window, "docmanager:save")  # as autosave would
    switch_to(window, CHAPTERS["00"].name)
    assert_shows_saved(window, picture)
    if EXHAUSTIVE:
        window.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
        with lab.notebook(CHAPTERS["00"].name) as page:
            assert_shows_saved(page, picture)


@exhaustive
@pytest.mark.parametrize("number", [number for number in CHAPTERS if number != "00"])
def test_every_chapter(window, number):
    switch_to(window, CHAPTERS[number].name)
    run_and_move_every_panel(window, number)


@exhaustive
def test_a_chapter_in_notebook_7(lab):
    shutil.copy(CHAPTERS["00"], lab.folder / "classic.ipynb")
    with lab.page("/notebooks/classic.ipynb") as page:
        assert page.evaluate("jupyterapp.name") == "Jupyter Notebook"
        run_and_move_every_panel(page, "00")
