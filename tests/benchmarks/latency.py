"""Key press to painted frame in real JupyterLab, for every panel's controls, beside `interact`."""

import statistics
import tempfile

from tests.browser.lab import AT_END, IDLE, run_all, running_lab, settle
from varteach import panels

PRESSES = 5  # of each control, each to a value that its panel has not shown before
ROUNDS = 3  # new panels, at most, for a control that has too few such values
SLOW = 1500  # milliseconds: a control that takes longer is timed once
VALUE, MODEL = 10, 5  # the targets: where a value moves, and where the axes or the model change
# These sliders refit the model, simulate other samples or change an axis. So does every menu,
# tick box and button.
MODEL_SLIDERS = {
    *("lags", "from", "to", "origin", "horizon", "observations", "samples", "for months"),
    *("persistence", "persistence ρ", "true ρ", "gap's ρ", "give or take"),
    *("late effect", "late feedback", "dates in each", "λ of growth", "λ of policy"),
}
VALUE_SLIDERS = {("VariancePanel", "horizon")}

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

# Resolves to the milliseconds from the next key press to the end of the first frame that holds the
# new picture, or to null if the key changed no picture. A message posted from an animation frame
# is heard once that frame has been laid out and painted.
STOPWATCH = """root => { window.stopwatch = new Promise(resolve => {
    let pressed;
    const listening = new AbortController(), options = {capture: true, signal: listening.signal};
    const stop = () => { listening.abort(); watcher.disconnect(); clearInterval(idle); };
    const painted = () => { stop(); requestAnimationFrame(() => {
        const channel = new MessageChannel();
        channel.port1.onmessage = () => resolve(performance.now() - pressed);
        channel.port2.postMessage(null);
    }); };
    const watcher = new MutationObserver(() => pressed && painted());
    const canvas = root.querySelector('.vt-canvas'), busy = root.querySelector('.vt-busy');
    if (canvas) watcher.observe(canvas, {childList: true});
    root.addEventListener('load', e => pressed && e.target.decode().then(painted), options);
    const giveUp = () => { if (!busy?.offsetParent) { stop(); resolve(null); } };
    const idle = setInterval(giveUp, canvas ? 700 : 9000);
    for (const kind of ['keydown', 'input'])
        root.addEventListener(kind, e => { pressed ??= e.timeStamp; }, options);
}); }"""

CONTROLS = ".noUi-handle, select, input[type=checkbox], .widget-toggle-button, .widget-button"
DESCRIBE = """e => ({
    name: e.matches('.widget-button') ? e.innerText
        : e.type === 'checkbox' ? e.parentElement.innerText
        : e.closest('.widget-inline-hbox')?.querySelector('label').textContent.trim()
          || e.closest('[title]')?.title || '',
    kind: e.matches('.noUi-handle') ? 'slider' : e.tagName === 'SELECT' ? 'menu'
        : e.matches('.widget-button') ? 'button' : 'switch',
    usable: !!e.offsetParent && !e.closest('[disabled]') && !/^(Save|Upload)/.test(e.innerText),
})"""
AT_START = "e => +e.getAttribute('aria-valuenow') <= +e.getAttribute('aria-valuemin')"


def timed(root, control, press):
    control.focus()
    root.evaluate(STOPWATCH)
    press()
    time = root.page.evaluate("window.stopwatch")
    root.page.wait_for_timeout(50)
    return time


def reset(root):
    root.get_by_role("button", name="Reset").dispatch_event("click")
    root.page.wait_for_timeout(120)
    settle(root)


def fresh_times(root, control, kind):
    """Yield the times of moves to values that the control has not had."""
    keyboard, wanted = root.page.keyboard, PRESSES
    if kind == "slider":
        for key, ended in (("ArrowRight", AT_END), ("ArrowLeft", AT_START)):
            while wanted and not control.evaluate(ended):
                wanted -= 1
                yield timed(root, control, lambda key=key: keyboard.press(key))
            reset(root)
            if not wanted:
                return
    elif kind == "menu":  # an open menu's keys never reach the page: the clock starts at the choice
        now, count = control.evaluate("e => [e.selectedIndex, e.length]")
        for index in [index for index in range(count) if index != now][:wanted]:
            yield timed(root, control, lambda index=index: control.select_option(index=index))
        reset(root)
    else:
        for _ in range(wanted if kind == "button" else 1):
            yield timed(root, control, lambda: keyboard.press("Space"))
        reset(root)


def interact_time(lab):
    times = []
    with lab.scratch(INTERACT) as page:
        for _ in range(ROUNDS):
            run_all(page)
            root = page.locator(".widget-interact")
            root.locator("img").wait_for()
            handle = root.locator(".noUi-handle")
            for _ in range(5):
                times.append(timed(root, handle, lambda: page.keyboard.press("ArrowRight")))
                page.wait_for_function(IDLE)
    return statistics.median(times)


def panel_times(page, name):
    """Return each control's name, kind and times."""
    found = {}
    page.evaluate(
        "code => jupyterapp.shell.currentWidget.model.cells.get(0).sharedModel.setSource(code)",
        f"from varteach import panels\npanels.{name}()",
    )
    for _ in range(ROUNDS):
        if found and all(_enough(times) for _, _, times in found.values()):
            break
        run_all(page)
        root = page.locator(".vt-panel")
        settle(root)
        page.wait_for_timeout(500)  # JupyterLab goes on working for a moment after a run
        for number, (control, about) in enumerate(_controls(root)):
            *_, times = found.setdefault(number, (about["name"], about["kind"], []))
            if not _enough(times):
                for time in fresh_times(root, control, about["kind"]):
                    times.append(time)
                    if time and time > SLOW:
                        reset(root)
                        break
    return found.values()


def _enough(times):
    """Say whether to stop: a control that is slow, or changes no picture, is not tried again."""
    return len(times) >= PRESSES or any(time is None or time > SLOW for time in times)


def _controls(root):
    yield from _usable(root.locator(".vt-controls > :not(.widget-tab)"))
    for tab in root.locator(".lm-TabBar-tab").all():
        tab.click()
        yield from _usable(root.locator(".widget-tab"))


def _usable(parts):
    for control in parts.locator(CONTROLS).or_(parts.and_(parts.page.locator(CONTROLS))).all():
        if (about := control.evaluate(DESCRIBE))["usable"]:
            yield control, about


def report(names=()):
    names = names or [name for name in panels.__all__ if name != "Panel"]
    medians = {VALUE: [], MODEL: []}
    with tempfile.TemporaryDirectory() as scratch, running_lab(scratch) as lab:
        peer = interact_time(lab)
        print(f"\nKey press to painted frame. interact with a new 3×3 figure: {peer:.0f} ms")
        print(f"{'panel':24}{'control':40}moves  median   ratio  target")
        with lab.scratch("") as page:
            for name in names:
                for control, kind, times in panel_times(page, name):
                    if not (times := list(filter(None, times))):
                        continue
                    moves = kind == "slider" and control not in MODEL_SLIDERS
                    target = VALUE if moves or (name, control) in VALUE_SLIDERS else MODEL
                    medians[target].append(median := statistics.median(times))
                    print(
                        f"{name:24}{control[:38]:40}{len(times):5}{median:5.0f} ms"
                        f"{peer / median:7.1f}×{target:7}×{'  missed' * (peer / median < target)}",
                        flush=True,
                    )
    for target, times in medians.items():
        if times:
            met, middle = sum(peer / time >= target for time in times), statistics.median(times)
            print(
                f"Target {target}×: met by {met} of {len(times)} controls; "
                f"the middle one takes {middle:.0f} ms, {peer / middle:.1f}×."
            )
