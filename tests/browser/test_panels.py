import urllib.error
import urllib.request

import pytest
from playwright.sync_api import expect

from tests.browser.lab import run_all, settle
from tests.chapters.reading import CHAPTERS
from tests.panels.test_explorer import CONTENT

PATIENT = {"timeout": 60_000}


def opened(page):
    run_all(page)
    panel = page.locator(".vt-panel")
    panel.scroll_into_view_if_needed()
    settle(panel)
    return panel, panel.locator(".vt-sentence")


def test_the_command_opens_chapter_00_behind_a_token(lab):
    with lab.page("/") as page:
        expect(page.locator(".jp-Notebook h1")).to_contain_text("Start here")
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{lab.url}/api/contents")


def test_the_ordering_slider_changes_the_picture_and_the_sentence(lab):
    with lab.notebook(CHAPTERS["07"].name) as page:
        panel, sentence = opened(page)
        picture = panel.locator(".vt-picture")
        before = picture.screenshot()
        handle = panel.locator(".noUi-handle").first.bounding_box()
        page.mouse.move(handle["x"] + 8, handle["y"] + 8)
        page.mouse.down()
        for offset in (300, -50, 300, -50, 300):
            page.mouse.move(handle["x"] + offset, handle["y"] + 8, steps=12)
        page.mouse.up()
        settle(panel)
        expect(sentence).to_contain_text("Ordering ff → inflation → gdp", **PATIENT)
        assert picture.screenshot() != before
        panel.get_by_text("Show code").click()
        expect(panel.locator(".vt-code")).to_contain_text(
            "order=['ff', 'inflation', 'gdp']", **PATIENT
        )


def test_running_a_cell_again_frees_its_old_panel(lab):
    count = (
        "import gc, ipywidgets; gc.collect(); print('pictures', sum(isinstance(o, "
        "ipywidgets.Image) for o in gc.get_objects()))"
    )
    with lab.scratch("from varteach import panels\npanels.OrderingPanel()", count) as page:
        for _ in range(4):
            opened(page)
        expect(page.get_by_text("pictures 1", exact=True)).to_be_visible()


def test_slow_work_shows_progress_and_can_be_stopped(lab):
    with lab.scratch("from varteach import panels\npanels.CoveragePanel()") as page:
        panel, sentence = opened(page)
        panel.locator(".noUi-handle").nth(2).press("ArrowRight")
        panel.get_by_text("Stop", exact=True).click()
        expect(sentence).to_contain_text("Stopped", **PATIENT)


def test_a_restriction_is_clicked_and_judged(lab):
    with lab.scratch("from varteach import panels\npanels.RestrictionPanel()") as page:
        panel, sentence = opened(page)
        button = panel.get_by_title("A: row ff, column inflation")
        button.click()
        expect(sentence).to_contain_text("LR = 9.7", **PATIENT)
        expect(button).to_have_text("0")


def test_the_explorer_takes_a_real_upload_and_survives_a_bad_one(lab):
    with lab.scratch("from varteach import panels\npanels.ExplorerPanel()") as page:
        panel, sentence = opened(page)
        for name, content, said in (
            ("mine.csv", CONTENT, "Loaded mine.csv"),
            ("bad.csv", "no table", "bad.csv was not loaded"),
        ):
            with page.expect_file_chooser() as chooser:
                panel.get_by_text("Upload a file").click()
            chooser.value.set_files(
                {"name": name, "mimeType": "text/csv", "buffer": content.encode()}
            )
            expect(panel).to_contain_text(said, **PATIENT)
            expect(sentence).to_contain_text("3 variables from 1959Q2 to 2009Q3", **PATIENT)
        panel.locator("select").first.select_option("responses")
        expect(sentence).to_contain_text("<b>x</b> → $a_$ → it's", **PATIENT)
        panel.get_by_text("Save table").click()
        expect(panel).to_contain_text("varteach-responses.csv", **PATIENT)
        assert "$a_$ / <b>x</b>" in (lab.folder / "varteach-responses.csv").read_text("utf-8")
