"""Every chapter in real JupyterLab, on a laptop's screen."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab import AT_END, run_all, settle
from tests.chapters.reading import CHAPTERS, cells

CLIPPED = """panel => [...panel.querySelectorAll('.widget-label, .widget-readout, select')]
    .filter(e => e.offsetParent && (e.tagName === 'SELECT' ? e.selectedIndex < 0
                                                          : e.scrollWidth > e.clientWidth + 1))
    .map(e => e.innerText)"""


def nudge(panel):
    """Work one control from the keyboard: a matrix entry, a variable's box, or the first slider."""
    entries, slider = panel.locator(".vt-grid button:enabled"), panel.locator(".noUi-handle").first
    if entries.count():
        entries.first.press("Space")
    elif panel.get_by_text("Variables in the VAR").count():
        panel.get_by_role("checkbox").last.press("Space")
    else:
        slider.press("ArrowLeft" if slider.evaluate(AT_END) else "ArrowRight")


@pytest.mark.parametrize("number", CHAPTERS)
def test_run_all_and_move_a_control_of_every_panel(lab, number):
    with lab.notebook(CHAPTERS[number].name) as page:
        expect(page.get_by_text("model not found")).to_have_count(0)
        run_all(page)
        expect(
            page.locator(".jp-OutputArea [data-mime-type='application/vnd.jupyter.error']")
        ).to_have_count(0)
        expect(page.get_by_text("Traceback")).to_have_count(0)
        expect(page.locator("mjx-merror, [data-mjx-error]")).to_have_count(0)
        panels = page.locator(".vt-panel")
        expect(panels).to_have_count(sum("Panel(" in cell.source for cell in cells(number, "code")))
        for panel in panels.all():
            panel.scroll_into_view_if_needed()
            settle(panel)
            box, picture = panel.bounding_box(), panel.locator(".vt-picture")
            assert box["height"] < 540
            assert panel.evaluate("e => e.scrollWidth <= e.clientWidth + 1")
            assert panel.evaluate(CLIPPED) == []
            assert picture.evaluate(
                "e => e.naturalWidth >= 1.9 * e.clientWidth && e.clientWidth > 600"
            )
            expect(panel.locator(".vt-failed")).to_have_count(0)
            before = picture.get_attribute("src")
            nudge(panel)
            expect(picture).not_to_have_attribute("src", before, timeout=60_000)
            expect(panel).not_to_contain_text("unexpectedly")
