"""An exported site, opened from its folder with no network."""

import json
from ast import literal_eval
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from tests.browser.lab import LAPTOP

PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}

SCROLL = """number => { const panel = document.querySelectorAll('.panel')[number];
    panel.scrollIntoView();
    return panel.id ||= `reached-${number}` }"""


@cache
def _window(browser, look):
    """A window costs Chromium a second, and a tab little. A blank tab keeps the window open."""
    context = browser.new_context(**({"viewport": LAPTOP, "offline": True} | json.loads(look)))
    context.new_page()
    return context


class Site:
    def __init__(self, browser, folder):
        self.browser, self.folder = browser, folder
        self.loaded = []

    @contextmanager
    def page(self, name, **look):
        """Open a page. It may raise no error, and ask for nothing outside the folder."""
        page, errors, self.loaded = _window(self.browser, json.dumps(look)).new_page(), [], []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda request: self.loaded.append(request.url))
        try:
            page.goto((self.folder / name).as_uri())
            yield page
            page.evaluate("localStorage.clear()")
        finally:
            page.close()
        assert not errors
        assert all(url.startswith(self.folder.as_uri()) for url in self.loaded)

    def bytes_loaded(self):
        paths = {Path(url2pathname(urlsplit(url).path)) for url in self.loaded}
        return sum(path.stat().st_size for path in paths)


def reached(page, number=0):
    """Scroll to a panel, and return it once its states have loaded."""
    # For a CSS selector Playwright walks the whole page, formulas and all, at every key press.
    name = page.evaluate(SCROLL, number)
    panel = page.locator(f"xpath=id('{name}')")
    panel.locator("[data-loaded]").wait_for()
    return panel


def row_of(panel, name):
    return panel.locator(f".vt-control[data-name={json.dumps(name, ensure_ascii=False)}]")


def settings_of(panel):
    """Return the values at which the controls stand."""
    read = "rows => rows.map(row => [row.dataset.name, row.dataset.value])"
    return {
        name: literal_eval(value) for name, value in panel.locator("[data-dial]").evaluate_all(read)
    }


def set_by_hand(panel, name, wanted):
    """Work one control, through every stop on the way, until it stands at a value."""
    row = row_of(panel, name)
    field = row.locator("input, select, button")

    def value():
        return literal_eval(row.get_attribute("data-value"))

    if value() == wanted:
        return
    if not row.is_visible():
        tab = row.evaluate(
            "row => [...row.closest('.vt-tabs').children].findIndex(e => e.contains(row)) - 1"
        )
        panel.get_by_role("tab").nth(tab).click()
    assert field.is_enabled(), f"{name} is fixed"
    if row.locator("select").count():
        for option in field.locator("option:enabled").evaluate_all("all => all.map(e => e.value)"):
            field.select_option(option)
            if value() == wanted:
                return
    elif field.get_attribute("type") == "range":
        field.focus()
        for key in ["ArrowRight", "ArrowLeft"][:: 1 if wanted > value() else -1]:
            before, now = None, value()
            while now != before:
                panel.page.keyboard.press(key)
                before, now = now, value()
                if now == wanted:
                    return
    else:
        for _ in range(5):
            field.press("Space")
            if value() == wanted:
                return
    raise AssertionError(f"{name} does not reach {wanted!r}")


def verdict(page, exercise, answer):
    """Answer an exercise, and return what the page says."""
    form = page.locator(f'.exercise[data-id="{exercise}"] form')
    if form.locator("[type=radio]").count():
        form.get_by_label(f"({answer})").check()
    else:
        form.locator("input").fill(answer)
    form.get_by_role("button", name="Check").press("Enter")
    return form.locator(".verdict").text_content()


def as_on_a_page(feedback):
    return feedback.message.replace("`.hint()`", "a hint").replace("`", "")
