"""A lecturer's notebooks as web pages, opened from a folder."""

import contextlib
import io
import shutil

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser.lab import drag, spot
from tests.browser.site import (
    PHONE,
    Site,
    as_on_a_page,
    reached,
    row_of,
    set_by_hand,
    settings_of,
    verdict,
)
from tests.cli.web.lectures import EXERCISES, FIRST, LAST, ODD, STEPS, write_lectures
from tests.effort import exhaustive, sampled
from varteach.cli.main import main

PAGE = f"{FIRST}.html"
# What the controls themselves show, which the toy panel's sentence should repeat.
SHOWN = """panel => {
    const field = n => panel.querySelector(`[data-dial="${n}"] :is(input, select)`);
    return [+field(0).value, [3, 6, 12][field(1).value], [1, -1][field(2).value], field(3).checked,
            panel.querySelector('.vt-sentence').textContent,
            panel.querySelector('.vt-canvas > svg').getAttribute('aria-label')] }"""


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    home = tmp_path_factory.mktemp("own")
    notes = write_lectures(home / "notes")
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        arguments = [str(home / "site"), "--notebooks", str(notes), "--panel-seconds", "0.6"]
        assert main(["export", *arguments]) == 0
    assert "links to ../secret.txt, which is no file inside" in printed.getvalue()
    return Site(browser, home / "site")


def agreed(panel):
    *controls, sentence, picture = panel.evaluate(SHOWN)
    assert sentence == picture
    assert [eval(word) for word in sentence.split()] == pytest.approx(controls)
    return controls


def test_a_page_carries_the_notebook_and_a_user_s_text_stays_text(site):
    with site.page(PAGE) as page:
        expect(page).to_have_title("Decay & delay · notes")
        expect(page.locator("main .katex")).to_have_count(3)
        expect(page.locator(".katex-error, .katex [style*='color']")).to_have_count(0)
        expect(page.locator(".stdout")).to_have_text(f"beside the notebook {ODD}")
        expect(page.locator(".stderr")).to_have_text("ZeroDivisionError: division by zero")
        expect(page.get_by_text("A widget stands here")).to_be_visible()
        expect(page.locator(".folded-code pre").first).to_be_hidden()
        assert page.locator(".prose img").evaluate_all("all => all.map(e => e.naturalWidth)") == [
            4,
            4,
        ]
        expect(reached(page).locator(".vt-label").nth(2)).to_have_text(ODD)
        assert ODD in verdict(page, "w.which", "a")
        assert page.evaluate("window.hurt") is None
        linked = page.locator("a.notebook").get_attribute("href")
        assert linked == "notebooks/week2%20%231%20%C3%A9.ipynb"
    copies = {path.name for path in (site.folder / "notebooks").rglob("*.*")}
    assert copies == {f"{FIRST}.ipynb", f"{LAST}.ipynb", "data.csv", "dot.png"}


def test_the_states_load_only_when_their_panel_is_near(site):
    with site.page(PAGE) as page:
        page.evaluate("document.fonts.ready")
        assert not any("/panels/" in url or "passages" in url for url in site.loaded)
        assert any(url.endswith(".woff2") for url in site.loaded)
        reached(page)
        assert sum("/panels/" in url for url in site.loaded) == 1


@exhaustive
def test_the_picture_always_belongs_to_the_controls(site):
    rng = np.random.default_rng(0)
    with site.page(PAGE) as page:
        panel = reached(page)
        for step in STEPS:
            for name, value in step.items():
                set_by_hand(panel, name, value)
        assert agreed(panel) == [0.35, 6, -1, False]
        seen = set()
        for _ in range(60):
            field = panel.locator("[data-dial] :is(input, select)").nth(rng.integers(4))
            keys = ["ArrowLeft", "ArrowRight", "Home", "End", "PageUp"]
            if field.is_enabled():
                field.press(
                    "Space" if field.get_attribute("type") == "checkbox" else rng.choice(keys)
                )
            seen.add(tuple(agreed(panel)))
        assert len(seen) > 8
        panel.get_by_role("button", name="Reset").click()
        assert agreed(panel) == [0.8, 12, 1, False]


@pytest.mark.parametrize("by", ["mouse", "touch"])
def test_a_slider_and_a_handle_follow_the_hand(site, by):
    with site.page(PAGE, **(PHONE if by == "touch" else {})) as page:
        panel = reached(page)
        track = row_of(panel, "rho").locator("input").bounding_box()

        def along(rho):
            return track["x"] + 8 + rho * (track["width"] - 16), track["y"] + track["height"] / 2

        drag(page, along(0.8), along(0.36), by)
        assert agreed(panel)[0] == 0.35
        drag(page, spot(panel, 0, 1, 0.35), spot(panel, 0, 1, 0.81), by)
        assert agreed(panel)[0] == 0.8


def test_pointing_pin_and_show_code(site):
    with site.page(PAGE) as page:
        panel = reached(page)
        panel.get_by_role("button", name="Pin").click()
        set_by_hand(panel, "rho", 0.35)
        expect(panel.locator(".vt-pinned path")).to_have_count(1)
        page.mouse.move(*spot(panel, 0, 3, 0))
        expect(panel.locator(".vt-tip b")).to_have_text([f"{0.35**3:.3g}", "0.512"])
        panel.get_by_role("button", name="Show code").click()
        expect(panel.locator(".vt-code")).to_contain_text("0.35 ** np.arange(12)")


def test_what_is_not_stored_is_fixed_and_says_so(site):
    with site.page(PAGE) as page:
        panel = reached(page)
        fixed = panel.locator(".vt-fixed").last
        expect(fixed.locator("input")).to_be_disabled()
        assert "moves in JupyterLab" in fixed.get_attribute("title")
        expect(panel.get_by_text("It moves in JupyterLab")).to_be_visible()


def test_a_panel_whose_states_are_lost_stays_on_its_opening_state(site, tmp_path):
    shutil.copytree(site.folder, tmp_path / "site", ignore=shutil.ignore_patterns("panels"))
    with Site(site.browser, tmp_path / "site").page(PAGE) as page:
        panel = page.locator(".panel")
        row_of(panel, "rho").locator("input").press("Home")
        expect(panel.locator(".vt-note")).to_contain_text("could not be loaded")
        assert agreed(panel)[0] == settings_of(panel)["rho"] == 0.8


def test_the_page_marks_an_answer_as_the_notebook_does(site):
    exercises = {}
    exec(EXERCISES, exercises)
    answers = {
        "share": [
            "0.2468",
            "0,247",
            "24.68%",
            "24.7",
            "−0.2468",
            "1/2",
            "0.25",
            "3",
            ".002468",
            "1e-1",
        ],
        "count": ["1,200", "1200 per cent", "1199", "12", "1/0", "many", "1/2/3", "{}"],
        "which": ["a", "b", "c"],
        "size": ["-7.45", "-15/2", "56.25", "7.5", "-750", "-9"],
        "when": ["1982Q4", "1982q4", "1982-Q4", "1983Q1", "1981Q3", "1960Q1", "2000Q2"],
    }
    with site.page(PAGE) as page:
        for name, tries in answers.items():
            for answer in sampled(tries, 3):
                said = as_on_a_page(exercises[name].check(answer))
                assert verdict(page, f"w.{name}", answer) == said.partition(" Your last answer")[0]
        assert "is a date" in verdict(page, "w.when", "1982")
        drawing = page.locator('[data-id="w.drawing"]')
        expect(drawing.locator("pre")).to_be_hidden()
        drawing.get_by_text("Solution").click()
        expect(drawing.locator("pre")).to_contain_text("plots.lines")
        expect(drawing.locator("img")).to_be_visible()


def test_search_contents_and_links_lead_through_the_book(site):
    with site.page("index.html") as page:
        assert agreed(reached(page)) == [0.8, 12, 1, False]
        page.keyboard.press("/")
        for query, found in (
            ("lutkepohl", "Lütkepohl's part"),
            ("halv", "Half-life"),
            ("shok", "Shock"),
        ):
            page.get_by_role("searchbox").fill(query)
            expect(page.locator(".search li b")).to_have_text([found])
        page.keyboard.press("Enter")
        expect(page.locator(":target")).to_have_text("Shock. News.")
        page.locator("[rel=prev]").click()
        page.get_by_role("link", name="on", exact=True).click()
        expect(page.locator(":target")).to_have_text("Lütkepohl's part")
        expect(page.locator("[rel=next]")).to_have_count(0)


def test_a_phone_gets_its_own_layout_and_a_menu(site):
    with site.page(PAGE, **PHONE) as page:
        expect(reached(page).locator(".vt-canvas > svg")).to_have_attribute(
            "viewBox", "0 0 400 400"
        )
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        expect(page.locator(".contents")).to_be_hidden()
        page.get_by_role("button", name="Contents").tap()
        page.get_by_role("link", name="Glossary").tap()
        expect(page.locator(":target")).to_have_text("Glossary")


def test_the_theme_follows_the_system_then_the_reader_and_paper_is_light(site):
    def ground():
        return page.evaluate("getComputedStyle(document.body).backgroundColor")

    with site.page(PAGE, color_scheme="dark") as page:
        dark = ground()
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        page.emulate_media(media="print")
        assert ground() == "rgb(255, 255, 255)" != dark
        expect(page.get_by_text("Because.")).to_be_visible()
        expect(page.locator(".bar")).to_be_hidden()
        expect(page.locator(".vt-canvas > svg")).to_be_visible()
        page.emulate_media(media="screen")
        page.evaluate("dispatchEvent(new Event('afterprint'))")
        page.get_by_role("button", name="Light").click()
        page.reload()
        assert ground() == "rgb(255, 255, 255)"
