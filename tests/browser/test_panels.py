"""Panels under a real mouse, finger and keyboard. One notebook serves nearly all the tests."""

import io
import re
import urllib.error
import urllib.request

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.lab import command, drag, run_all, settle, spot, switch_to, tap, touch_screen
from tests.effort import exhaustive, sampled
from tests.panels.test_explorer import CONTENT
from varteach import panels

expect.set_options(timeout=30_000)

NAMES = ["<b>x</b>", "$a_$", "通货膨胀"]
OPENING = f"""
import time
import varteach as vt
from varteach import panels
from varteach.core.basics.reporting import track

class Slow(panels.ARMAPanel):
    def compute(self, settings):
        for _ in track(range(6000 * (settings["a2"] != 0)), "Waiting"):
            time.sleep(0.02)
        return super().compute(settings)

class Counting(panels.WoldPanel):
    moves = 0
    def describe(self, result, settings):
        self.moves += 1
        time.sleep(0.1)
        return f"{{self.moves}} moves, to {{settings['date']}}."

data = panels.OrderingPanel().model.data.set_axis({NAMES}, axis=1)
"""
CELLS = {
    "ordering": "panels.OrderingPanel()",
    "named": "panels.VariancePanel(vt.fit_var(data, 2))",
    "slow": "Slow(vt.ARMA([0.83]))",
    "wold": "Counting()",
    **{
        name.lower(): f"panels.{name}Panel()"
        for name in (
            "Rotation",
            "Scenario",
            "Forecast",
            "History",
            "Companion",
            "Restriction",
            "Explorer",
        )
    },
}


@pytest.fixture(scope="module")
def page(lab, window):
    with touch_screen(window):
        switch_to(window, lab.written(OPENING, *CELLS.values()))
        errors = []
        window.on("pageerror", lambda error: errors.append(error))
        run_all(window)
        yield window
        assert errors == []


@pytest.fixture
def show(page):
    """Return a function that brings a panel into view. Afterwards Reset must restore it."""
    shown = []

    def show(name):
        panel = page.locator(".vt-panel").nth(list(CELLS).index(name))
        panel.evaluate("e => e.scrollIntoView({block: 'center'})")
        settle(panel)
        shown.append((panel, panel.locator(".vt-code").text_content()))
        return panel, panel.locator(".vt-sentence")

    yield show
    for panel, code in shown:
        panel.get_by_role("button", name="Reset").click()
        expect(panel.locator(".vt-code")).to_have_text(code)
        expect(panel.locator(".vt-pinned")).to_have_count(0)


def knob(panel, name):
    box = panel.locator(f".vt-handle[data-name='{name}']").bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def readout(panel, label):
    row = panel.locator(".widget-slider", has=panel.page.get_by_text(label, exact=True))
    return row.first.locator(".widget-readout")


def test_the_server_wants_its_token(lab):
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{lab.url}/api/contents")


def test_the_ordering_slider_changes_the_picture_its_name_and_the_code(page, show):
    panel, sentence = show("ordering")
    before = panel.locator(".vt-picture").screenshot()
    handle = panel.locator(".noUi-handle").first.bounding_box()
    drag(page, (handle["x"] + 8, handle["y"] + 8), (handle["x"] + 300, handle["y"] + 8), steps=12)
    expect(sentence).to_contain_text("Ordering ff → inflation → gdp")
    expect(readout(panel, "ordering")).to_have_text("ff → inflation → gdp")
    expect(panel.get_by_role("img", name=sentence.inner_text())).to_be_visible()
    assert panel.locator(".vt-picture").screenshot() != before
    panel.get_by_text("Show code").click()
    expect(panel.get_by_text("order=['ff', 'inflation', 'gdp']")).to_be_visible()
    panel.get_by_text("Show code").click()


def test_pointing_reads_the_horizon_the_value_and_the_band(page, show):
    (panel, _), irf = show("ordering"), panels.OrderingPanel().result
    page.mouse.move(*spot(panel, 2, 8.2, 0.5))
    for part in ("quarters: 8", irf.values[8, 0, 2], irf.lower[8, 0, 2], irf.upper[8, 0, 2]):
        words = part if isinstance(part, str) else f"{part:.3g}".replace("-", "−")
        expect(panel.locator(".vt-tip")).to_contain_text(words)
    page.mouse.move(0, 0)
    expect(panel.locator(".vt-tip")).to_be_hidden()
    for key in ("ArrowRight", "ArrowRight", "ArrowDown"):
        panel.locator(".vt-picture").press(key)
    expect(panel.locator(".vt-tip")).to_contain_text("quarters: 1")
    expect(panel.locator(".vt-tip")).to_contain_text(f"{abs(irf.values[1, 0, 1]):.3g}")


def test_a_tap_reads_the_date(page, show):
    panel, _ = show("history")
    tap(page, *spot(panel, 0, 1982.75, 9))
    expect(panel.locator(".vt-tip")).to_contain_text(
        re.compile("1982Q4.*data 10.67.*baseline 8.058")
    )


def test_a_pinned_curve_keeps_its_values_when_the_axes_change(page, show):
    panel, _ = show("ordering")
    panel.get_by_role("button", name="Pin").click()
    readout(panel, "horizon").fill("40")
    page.keyboard.press("Enter")
    expect(panel.locator(".vt-code")).to_contain_text("irf(40")
    end = panel.locator(".vt-pinned .vt-line").first.evaluate(
        """e => { const {x, y} = e.getPointAtLength(1e6).matrixTransform(e.getScreenCTM());
                  return [x, y] }"""
    )
    expected = spot(panel, 0, 20, panels.OrderingPanel().result.values[20, 0, 0])
    assert end == pytest.approx(expected, abs=0.5)


@pytest.mark.parametrize("by", sampled(["mouse", "touch"], 1))
@pytest.mark.parametrize(
    ("name", "handle", "chart", "to", "control", "value", "said"),
    [
        ("rotation", "first", 0, (1.5, -1.6), "angle (°)", "−44", "At -44°"),
        ("scenario", "step 2", 0, (2007.25, 3), "quarter 2", "3.00", "The largest shock"),
        ("forecast", "origin", -1, (1982.5, 9), "origin", "1982Q3", "From 1982Q3"),
        ("wold", "date", 0, (1975, 7), "date", "1975Q1", "1975Q1"),
        ("history", "first", -1, (1984, 7), "from", "1984Q1", "In 198"),
        ("history", "window", -1, (1974, 7), "to", "1978Q1", "In 197"),
        ("companion", "0", 1, (1.1, 0), "x → x", re.compile(r"0\.[6-9]\d"), "Explosive"),
    ],
)
def test_dragging_the_picture_moves_the_controls(
    page, show, by, name, handle, chart, to, control, value, said
):
    panel, sentence = show(name)
    drag(page, knob(panel, handle), end := spot(panel, chart, *to), by)
    expect(readout(panel, control)).to_have_text(value)
    expect(sentence).to_contain_text(said)
    settle(panel)
    if name == "companion":
        expect(sentence).to_contain_text(re.compile("modulus 1.(09|10)"))
        assert knob(panel, handle) == pytest.approx(end, abs=2)


def test_a_drag_has_no_backlog(page, show):
    panel, sentence = show("wold")
    before = int(sentence.inner_text().split()[0])
    page.mouse.move(*knob(panel, "date"))
    page.mouse.down()
    # A hundred moves in one instant: the first is sent, and of the others only the last.
    places = [spot(panel, 0, 1970, 7), spot(panel, 0, 2000, 7)]
    panel.locator(".vt-picture").evaluate(
        """(e, [[from, clientY], [to]]) => { for (let n = 1; n <= 100; n++) e.dispatchEvent(
            new PointerEvent('pointermove', {clientX: from + (to - from) * n / 100, clientY})) }""",
        places,
    )
    page.mouse.up()
    expect(sentence).to_contain_text("2000Q1")
    assert int(sentence.inner_text().split()[0]) - before <= 3


def test_names_stay_text_in_any_script(page, show):
    panel, _ = show("named")
    assert set(NAMES) <= set(panel.locator(".vt-canvas text").all_text_contents())
    page.mouse.move(*spot(panel, 0, 10, 0.5))
    expect(panel.locator(".vt-tip")).to_contain_text("<b>x</b> shock")
    expect(panel.locator(".vt-aside")).to_contain_text("<b>x</b>")
    expect(panel.locator("b:text-is('x'), mjx-container")).to_have_count(0)


def test_a_slow_panel_shows_progress_holds_up_no_other_and_stops(show):
    slow, sentence = show("slow")
    expect(readout(slow, "AR lag 1")).to_have_text("0.83")  # between steps, and left there
    expect(slow.locator(".vt-aside")).to_contain_text("0.83")
    slow.locator(".noUi-handle").nth(1).press("ArrowRight")
    expect(slow.locator(".vt-busy")).to_contain_text("Waiting")
    other, its_sentence = show("ordering")
    other.locator(".noUi-handle").first.press("ArrowRight")
    expect(its_sentence).to_contain_text("gdp → ff → inflation")
    slow.get_by_role("button", name="Stop").click()
    expect(sentence).to_contain_text("Stopped")


def test_a_restriction_is_clicked_and_judged(show):
    panel, sentence = show("restriction")
    button = panel.get_by_title("A: row ff, column inflation")
    button.click()
    expect(sentence).to_contain_text("LR = 9.7")
    expect(button).to_have_text("0")


def test_the_explorer_takes_a_real_upload_and_survives_a_bad_one(lab, page, show):
    panel, sentence = show("explorer")
    for name, content, said in (
        ("mine.csv", CONTENT, "Loaded mine.csv"),
        ("bad.csv", "no table", "bad.csv was not loaded"),
        ("four.csv", "date,x\n2001,1\n2002,2\n" * 4, "four.csv was not loaded"),
    ):
        with page.expect_file_chooser() as chooser:
            panel.get_by_text("Upload a file").click()
        chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": content.encode()})
        expect(panel).to_contain_text(said)
        expect(sentence).to_contain_text("3 variables from 1959Q2 to 2009Q3")
    message = panel.locator(".widget-html-content", has_text="four.csv")
    assert message.bounding_box()["y"] >= message.locator("..").bounding_box()["y"]  # not cut off
    panel.locator("select").first.select_option("responses")
    expect(sentence).to_contain_text("<b>x</b> → $a_$ → it's")
    settle(panel)
    panel.get_by_text("Save table").click()
    expect(panel).to_contain_text("varteach-responses.csv")
    assert "$a_$ / <b>x</b>" in (lab.folder / "varteach-responses.csv").read_text("utf-8")


def test_the_picture_follows_the_theme(page, show):
    panel, _ = show("history")

    def brightness():
        pixels = Image.open(io.BytesIO(panel.locator(".vt-picture").screenshot())).convert("L")
        return np.median(pixels)

    assert brightness() > 240
    command(page, "apputils:change-theme", theme="JupyterLab Dark")
    try:
        expect(panel.locator(".vt-canvas text").first).to_have_css("fill", "rgb(255, 255, 255)")
        expect(page.locator("#jupyterlab-splash")).to_have_count(0)
        data = panel.locator(".vt-canvas [stroke='#1A1A1A']").first
        expect(data).to_have_css("stroke", "rgb(255, 255, 255)")
        assert brightness() < 40
    finally:
        command(page, "apputils:change-theme", theme="JupyterLab Light")
        expect(panel.locator(".vt-canvas text").first).to_have_css("fill", "rgb(0, 0, 0)")


# This closes the others' notebook, so it comes last.
@exhaustive
def test_running_a_cell_again_frees_its_old_panel(lab, window):
    count = (
        "import gc, anywidget; gc.collect(); print('pictures', sum(isinstance(o, "
        "anywidget.AnyWidget) for o in gc.get_objects()))"
    )
    switch_to(window, lab.written("from varteach import panels\npanels.OrderingPanel()", count))
    for _ in range(4):
        run_all(window)
        settle(window.locator(".vt-panel"))
    expect(window.get_by_text("pictures 1", exact=True)).to_be_visible()
