"""Key to picture in real JupyterLab, for every control of every panel, beside `interact`."""

import statistics
import tempfile

from tests.browser.lab import AT_END, run_all, running_lab, settle
from varteach import panels

INTERACT = """
import itertools
import matplotlib.pyplot as plt
from ipywidgets import IntSlider, interact
import varteach as vt
from varteach import panels

model = panels.OrderingPanel().model
orders = list(itertools.permutations(model.names))
ready = [vt.identify(model, vt.Cholesky(o)).irf(20, vt.Bootstrap(seed=0)) for o in orders]

@interact(order=IntSlider(0, 0, 5))
def show(order):
    irf = ready[order]
    figure, axes = plt.subplots(3, 3, figsize=(6.6, 4), dpi=200, layout="constrained")
    for i, j in itertools.product(range(3), repeat=2):
        axes[i, j].fill_between(range(21), irf.lower[:, i, j], irf.upper[:, i, j], alpha=0.2)
        axes[i, j].plot(irf.values[:, i, j])
        axes[i, j].axhline(0, color="grey")
        axes[i, j].set_title(f"{model.names[j]} on {model.names[i]}")
    plt.show()
"""

# Resolves to the milliseconds from the next key press until a new picture has loaded, or to
# "progress" if a progress bar came first, or to null if the key changed no picture.
STOPWATCH = """root => { window.stopwatch = new Promise(resolve => {
    let pressed, progress = false;
    const finish = value => { root.removeEventListener('load', loaded, true);
                              watcher.disconnect(); clearInterval(idle); resolve(value); };
    const loaded = () => pressed && finish(progress ? 'progress' : performance.now() - pressed);
    const busy = () => root.querySelector('.vt-busy')?.offsetParent;
    const watcher = new MutationObserver(() => { if (busy()) progress = true; });
    const idle = setInterval(() => busy() || finish(null), 1500);
    watcher.observe(root, {attributes: true, subtree: true});
    root.addEventListener('load', loaded, true);
    for (const kind of ['keydown', 'input'])
        root.addEventListener(kind, e => { pressed ??= e.timeStamp; }, {capture: true, once: true});
}); }"""

KEYS = {
    ".noUi-handle": ["ArrowRight", "ArrowLeft"],
    "select": [1, -1],
    "input[type=checkbox]": ["Space", "Space"],
    ".widget-toggle-button": ["Space", "Space"],
}
NAME = "e => e.closest('.widget-inline-hbox')?.innerText.split('\\n')[0] || e.title || e.innerText"


def timed(root, control, keys, presses):
    """Return the time of each press."""
    keys = keys[::-1] if control.evaluate(AT_END) else keys
    times = []
    for press in range(presses):
        control.focus()
        root.evaluate(STOPWATCH)
        if isinstance(key := keys[press % 2], str):
            root.page.keyboard.press(key)
        else:  # an open menu's keys never reach the page, so the clock starts at the choice
            control.select_option(index=control.evaluate("e => e.selectedIndex") + key)
        times.append(root.page.evaluate("window.stopwatch"))
        root.page.wait_for_timeout(60)
    return times


def interact_time(lab):
    with lab.scratch(INTERACT) as page:
        run_all(page)
        root = page.locator(".widget-interact")
        root.locator("img").wait_for()
        return statistics.median(
            timed(root, root.locator(".noUi-handle"), KEYS[".noUi-handle"], 12)
        )


def panel_times(lab, name):
    """Yield each control's name, its first time, when nothing is cached, and its median time."""
    with lab.scratch(f"from varteach import panels\npanels.{name}()") as page:
        run_all(page)
        root = page.locator(".vt-panel")
        settle(root)
        page.wait_for_timeout(1000)  # JupyterLab goes on loading for a moment after a run
        # The explorer's first tab changes the data set, which resets the others, so it goes last.
        tabs = root.locator(".lm-TabBar-tab").all()
        for tab in tabs[::-1] or [None]:
            if tab:
                tab.click()
            yield from control_times(root)


def control_times(root):
    for selector, keys in KEYS.items():
        for control in root.locator(f".vt-controls {selector}").all():
            if control.is_visible() and control.evaluate("e => !e.closest('[disabled]')"):
                times = timed(root, control, keys, 4)
                numbers = [time for time in times if isinstance(time, float | int)]
                yield (
                    control.evaluate(NAME),
                    times[0],
                    statistics.median(numbers) if numbers else times[0],
                )


def report(names=()):
    names = names or [name for name in panels.__all__ if name.endswith("Panel") and name != "Panel"]
    with tempfile.TemporaryDirectory() as scratch, running_lab(scratch) as lab:
        peer = interact_time(lab)
        print(f"\nKey to picture. interact with a new 3×3 figure: {peer:.0f} ms")

        def shown(time):
            if isinstance(time, float | int):
                return f"{time:4.0f} ms {peer / time:5.1f}×"
            return "progress shown" if time else "same picture"

        print(f"{'panel':24}{'control':32}{'first move':18}median")
        for name in names:
            for control, first, median in panel_times(lab, name):
                print(f"{name:24}{control[:30]:32}{shown(first):18}{shown(median)}", flush=True)
