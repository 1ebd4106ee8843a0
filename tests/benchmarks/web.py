"""The web edition: the time to build it, its weight, and key press to painted frame."""

import statistics
import tempfile
import time
from pathlib import Path

from tests.benchmarks.latency import STOPWATCH
from tests.browser.lab import running_chromium
from tests.browser.site import Site, reached
from varteach.cli.main import main

PRESSES = 6
# A slider that changes one character, by which to judge the others.
FLOOR = """<div class="panel">
<input type="range" oninput="this.nextSibling.textContent = this.value"
><div class="vt-canvas"></div></div>"""


def median_press(panel, field):
    """Return the milliseconds that a control takes, or None if no key changes the picture."""
    times, keys = [], ["ArrowRight", "ArrowLeft"]
    slides = field.evaluate("e => e.matches('select, [type=range]')")
    for _ in range(PRESSES):
        field.focus()
        panel.evaluate(STOPWATCH)
        panel.page.keyboard.press(keys[0] if slides else "Space")
        if (taken := panel.page.evaluate("window.stopwatch")) is None:
            keys.reverse()
        else:
            times.append(taken)
    return statistics.median(times) if times else None


def measure(site):
    folder, medians, weights = site.folder, {}, {}
    for path in sorted(folder.glob("*.html")):
        with site.page(path.name) as page:
            page.wait_for_load_state("networkidle")
            weights[path.stem] = site.bytes_loaded()
            for number in range(page.locator(".panel").count()):
                panel = reached(page, number)
                for row in panel.locator("[data-dial]").all():
                    field = row.locator("input, select, button") if row.is_visible() else None
                    if field and field.is_enabled() and (taken := median_press(panel, field)):
                        medians[f"{path.stem[:3]} {row.get_attribute('data-name')}"] = taken
                    panel.get_by_role("button", name="Reset").click()
    page = site.browser.new_page()
    page.set_content(FLOOR)
    floor = median_press(page.locator(".panel"), page.locator("input"))
    size = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    heaviest = max(weights, key=weights.get)
    print(f"The site weighs {size / 1e6:.0f} MB (limit 80).")
    print(f"Unscrolled, {heaviest} loads most: {weights[heaviest] / 1e6:.2f} MB (limit 1.5).")
    middle = statistics.median(medians.values())
    print(f"Key to painted frame, over {len(medians)} controls: {middle:.0f} ms (limit 33),")
    print(f"{middle / floor:.1f} times the {floor:.0f} ms of a slider that changes one character.")
    for name in sorted(medians, key=medians.get)[-5:]:
        print(f"  {name}: {medians[name]:.0f} ms")


def report(folder=None):
    """Measure the site in a folder, or build one to measure."""
    with tempfile.TemporaryDirectory() as scratch:
        if folder is None:
            started = time.perf_counter()
            main(["export", scratch])
            print(f"The build took {time.perf_counter() - started:.0f} s (limit 300).")
        with running_chromium() as browser:
            measure(Site(browser, Path(folder or scratch).resolve()))
