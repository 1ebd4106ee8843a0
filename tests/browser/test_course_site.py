"""The course as web pages. Its panels have only the states that their Try steps need."""

import re
from urllib.parse import unquote

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from tests.browser.lab import drag
from tests.browser.site import PHONE, Site, reached, row_of, set_by_hand, settings_of
from tests.browser.test_chapters import CUT_OFF
from tests.chapters.reading import CHAPTERS, exercises_set, read
from tests.effort import exhaustive
from tools.try_steps import panel_cells, quoted_steps
from varteach.cli.course import notebooks
from varteach.cli.main import main

pytestmark = exhaustive
# Each form is given the answer that its folded solution starts with.
SOLVE = """forms => forms.map(form => {
    const given = form.parentElement.querySelector('.solution b').textContent;
    form.elements.answer.value = given.replace(/^\\(|[).]$/g, '');
    form.requestSubmit();
    return form.querySelector('.verdict').textContent;
}).filter(said => !said.startsWith('✓'))"""


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert main(["export", str(folder), "--panel-seconds", "0"]) == 0
    return Site(browser, folder)


def follow(panel, step):
    if step == "handles":
        opening, knob = settings_of(panel), panel.locator(".vt-handle").first.bounding_box()
        x, y = knob["x"] + knob["width"] / 2, knob["y"] + knob["height"] / 2
        drag(panel.page, (x, y), (x - 30, y - 30))
        assert settings_of(panel) != opening
        panel.get_by_role("button", name="Reset").click()
        return
    if isinstance(step, str):  # every stop of this control is there, and the hand comes back
        start, field = settings_of(panel)[step], row_of(panel, step).locator("input, button")
        for key in ["Home", "End"] if field.get_attribute("type") == "range" else ["Space"]:
            field.press(key)
        step = {step: start}
    now = settings_of(panel)
    for name in [*step, *step]:  # choosing the explorer's data resets its view
        if now.get(name) != step[name]:
            set_by_hand(panel, name, step[name])
            now = settings_of(panel)
    assert {name: now[name] for name in step} == step


@pytest.mark.parametrize("number", CHAPTERS)
def test_a_chapter_s_try_steps_and_exercises(site, number):
    path = CHAPTERS[number]
    with site.page(f"{path.stem}.html") as page:
        page.evaluate("document.fonts.ready")
        assert site.bytes_loaded() < 1_500_000
        expect(
            page.locator(".tex:not(:has(.katex)), .katex-error, .stderr:has-text('Error')")
        ).to_have_count(0)
        ids = page.locator(".exercise").evaluate_all("all => all.map(e => e.dataset.id)")
        assert ids == list(exercises_set(number))
        assert page.locator(".exercise form").evaluate_all(SOLVE) == []
        panels = list(zip(panel_cells(read(path)), quoted_steps(path), strict=True))
        expect(page.locator(".panel")).to_have_count(len(panels))
        for place, (cell, steps) in enumerate(panels):
            panel = reached(page, place)
            opening = cell.outputs[-1].data["text/plain"].partition(": ")[2]
            expect(panel.locator(".vt-sentence")).to_have_text(opening)
            for step in steps:
                follow(panel, step)
            assert panel.locator(".vt-canvas > svg").get_attribute("aria-label") == (
                panel.locator(".vt-sentence").text_content()
            )


def test_every_page_fits_a_phone(site):
    with site.page("index.html", **PHONE) as page:
        for path in sorted(site.folder.glob("*.html")):
            page.goto(path.as_uri())
            page.locator("details").evaluate_all("all => all.forEach(e => e.open = true)")
            assert page.evaluate("document.documentElement.scrollWidth") == 390, path.name
            for picture in page.locator(".vt-canvas > svg").all():
                assert picture.evaluate(CUT_OFF) == [], path.name


def test_every_link_leads_somewhere_and_no_formula_is_left_as_text(site):
    pages = {
        path.name: BeautifulSoup(path.read_bytes(), "html.parser")
        for path in site.folder.glob("*.html")
    }
    anchors = {name: {each["id"] for each in page.select("[id]")} for name, page in pages.items()}
    assert len(pages) == len(notebooks()) + 1
    for name, page in pages.items():
        for link in page.select("a[href]:not([href^=http]), img"):
            other, _, anchor = unquote(link.get("href") or link["src"]).partition("#")
            assert (site.folder / (other or name)).is_file()
            assert not anchor or anchor in anchors[other or name], link
        for code in page.select(".tex, code, pre"):
            code.decompose()
        assert not re.findall(
            r"(?m)^.*[$\\].*", "".join(each.text for each in page.select(".prose"))
        )
    for path in notebooks():
        assert (site.folder / "notebooks" / path.name).read_bytes() == path.read_bytes()
    in_the_map = {link["href"] for link in pages["index.html"].select("main table a")}
    assert in_the_map >= {
        f"{path.stem}.html" for number, path in CHAPTERS.items() if number != "00"
    }
