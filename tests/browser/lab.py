"""A real JupyterLab on loopback, started by `varteach lab` and driven through Chromium."""

import json
import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, nullcontext
from pathlib import Path

import nbformat
from playwright.sync_api import sync_playwright

LAPTOP = {"width": 1366, "height": 768}
QUIET_CHROMIUM = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
QUIET_LAB = {
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "notebook-extension/tracker": {"windowingMode": "none"},
}
IDLE = "() => jupyterapp.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
CLOSE = """async () => {
    await jupyterapp.serviceManager.sessions.shutdownAll();
    for (const each of [...jupyterapp.shell.widgets('main')]) if (each.context) each.dispose();
}"""
# The right arrow does nothing to a control that is at its end already.
AT_END = """e => e.tagName === 'SELECT' ? e.selectedIndex === e.options.length - 1
    : e.hasAttribute('aria-valuenow')
      && +e.getAttribute('aria-valuenow') >= +e.getAttribute('aria-valuemax')"""


def find_chromium():
    """Return the browser's path: $VARTEACH_CHROMIUM, or one on the PATH, or None."""
    names = [os.environ.get("VARTEACH_CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@contextmanager
def running_chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET_CHROMIUM)
        yield browser
        browser.close()


class Lab:
    def __init__(self, browser, folder, url, token):
        self.browser, self.folder, self.url, self.token = browser, folder, url, token

    @contextmanager
    def page(self, path="", **look):
        context = self.browser.new_context(**({"viewport": LAPTOP} | look))
        page = context.new_page()
        page.set_default_timeout(90_000)
        try:
            page.goto(f"{self.url}{path}{'&' if '?' in path else '?'}token={self.token}")
            page.wait_for_selector(".jp-Notebook .jp-Cell")
            page.wait_for_function(IDLE)
            yield page
            page.evaluate("jupyterapp.serviceManager.sessions.shutdownAll()")
        finally:
            context.close()

    def notebook(self, name, **look):
        """Open a notebook in a workspace of its own."""
        return self.page(f"/lab/workspaces/w{secrets.token_hex(4)}/tree/{name}", **look)

    def scratch(self, *cells, **look):
        """Write a notebook of these code cells and open it."""
        return self.notebook(self.written(*cells), **look)

    def written(self, *cells):
        """Write a notebook of these code cells and return its name."""
        name = f"scratch_{secrets.token_hex(4)}.ipynb"
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        made = nbformat.v4.new_notebook(
            cells=list(map(nbformat.v4.new_code_cell, cells)), metadata=kernel
        )
        nbformat.write(made, self.folder / name)
        return name


def command(page, name, **arguments):
    page.evaluate(
        "async ([name, args]) => { await jupyterapp.commands.execute(name, args) }",
        [name, arguments],
    )


def switch_to(page, name):
    """Open a notebook, with a new kernel, in a JupyterLab that has loaded already."""
    page.evaluate(CLOSE)
    command(page, "docmanager:open", path=name)
    page.wait_for_selector(".jp-Notebook .jp-Cell")
    page.wait_for_function(IDLE)
    assert page.evaluate("jupyterapp.shell.currentWidget.context.path") == name


def reopen(page):
    """Close the notebook's tab and open it again, while its kernel goes on running."""
    name = page.evaluate("jupyterapp.shell.currentWidget.context.path")
    page.evaluate("jupyterapp.shell.currentWidget.dispose()")
    command(page, "docmanager:open", path=name)
    page.wait_for_function(IDLE)


def run_all(page):
    command(page, "notebook:run-all-cells")
    page.wait_for_function(IDLE)


def settle(panel):
    """Wait until a panel has a picture and is not working."""
    panel.locator(".vt-canvas > svg").wait_for()
    panel.page.wait_for_function(IDLE)
    panel.locator(".vt-busy").wait_for(state="hidden")


def spot(panel, chart, x, y):
    """Return the place on the page of the point (x, y) of one of a panel's charts."""
    return panel.locator(".vt-canvas > svg").evaluate(
        """(svg, [chart, x, y]) => {
            const data = JSON.parse(svg.querySelector('metadata').textContent);
            const {box: [left, top, width, height], xlim, ylim} = data.charts.at(chart);
            const page = new DOMPoint(left + width * (x - xlim[0]) / (xlim[1] - xlim[0]),
                                      top + height * (ylim[1] - y) / (ylim[1] - ylim[0]))
                .matrixTransform(svg.getScreenCTM());
            return [page.x, page.y];
        }""",
        [chart, x, y],
    )


def drag(page, start, end, by="mouse", steps=6):
    """Drag from one place on the page to another, by "mouse" or by "touch"."""
    if by == "mouse":
        page.mouse.move(*start)
        page.mouse.down()
        page.mouse.move(*end, steps=steps)
        page.mouse.up()
        return
    screen = page.context.new_cdp_session(page)
    for step in range(steps + 1):
        x, y = (a + (b - a) * step / steps for a, b in zip(start, end, strict=True))
        touch = {"type": "touchMove" if step else "touchStart", "touchPoints": [{"x": x, "y": y}]}
        screen.send("Input.dispatchTouchEvent", touch)
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    screen.detach()


def tap(page, x, y):
    screen = page.context.new_cdp_session(page)
    for kind, points in (("touchStart", [{"x": x, "y": y}]), ("touchEnd", [])):
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    screen.detach()


@contextmanager
def touch_screen(page):
    """Give a page a touch screen for a while."""
    screen = page.context.new_cdp_session(page)
    screen.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
    try:
        yield
    finally:
        screen.detach()


@contextmanager
def running_lab(scratch, browser=None):
    """Start the course in `scratch`, with settings and runtime files kept there too."""
    home, token = Path(scratch), secrets.token_hex(16)
    for name, values in QUIET_LAB.items():
        path = home / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(values))
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    environment = os.environ | {
        "JUPYTER_TOKEN": token,
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "JUPYTERLAB_SETTINGS_DIR": str(home / "settings"),
        "JUPYTERLAB_WORKSPACES_DIR": str(home / "workspaces"),
    }
    _plant_broken_kernel(home / "data")
    options = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", "--port", str(port)),
        "--LabApp.expose_app_in_browser=True",
        "--JupyterNotebookApp.expose_app_in_browser=True",
        "--LabApp.extension_manager=readonly",
    ]
    with open(home / "server.log", "w") as log:
        start = [sys.executable, "-m", "varteach", "lab", str(home / "course"), *options]
        server = subprocess.Popen(start, env=environment, cwd=home, stdout=log, stderr=log)
    try:
        _wait_for_port(port, server, home / "server.log")
        with nullcontext(browser) if browser else running_chromium() as driven:
            yield Lab(driven, home / "course", f"http://127.0.0.1:{port}", token)
    finally:
        server.terminate()
        server.wait(60)


def _plant_broken_kernel(data_folder):
    """Play a user whose own "python3" kernel points at some other Python."""
    place = data_folder / "kernels" / "python3"
    place.mkdir(parents=True)
    spec = {"argv": ["no-such-python"], "display_name": "Other", "language": "python"}
    (place / "kernel.json").write_text(json.dumps(spec))


def _wait_for_port(port, server, log):
    deadline = time.monotonic() + 90
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    raise RuntimeError(f"JupyterLab did not start:\n{log.read_text()}")
