"""Moving any panel's controls, and comparing results."""

import json
import time
from xml.etree import ElementTree

import ipywidgets as widgets
import numpy as np
import pandas as pd

import varteach as vt
from tests.economies import PAIR, random_process
from varteach import panels
from varteach.core.basics.result import Immutable
from varteach.panels.machinery.controls import Redraw

NAMES = [name for name in panels.__all__ if name != "Panel"]


def opened(panel):
    """Put a panel on screen, without drawing the still that a display also carries."""
    panel._open_view()
    return panel


def on_screen(panel):
    return panel._view.display.shown


def charts_of(panel):
    """Return what the browser knows of each chart. Parsing also shows that the SVG is sound."""
    return json.loads(ElementTree.fromstring(on_screen(panel)["svg"])[-1].text)["charts"]


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def settled(panel):
    wait_until(lambda: panel._job.finished)
    return panel


def press(panel, button):
    panel._view.display._handle_custom_msg(button, [])


def drag(panel, name, x, y=0.0, gesture=None):
    """Send what the browser sends. Each call is a new gesture unless it is given one."""
    place = {"name": name, "x": x, "y": y, "gesture": gesture or time.monotonic()}
    panel._view.display.set_state({"drag": place})
    return settled(panel)


def own_input(name, data):
    """Return something of the user's that the panel should take."""
    two, model = data.iloc[:, :2], vt.fit_var(data, 2)
    svar = vt.identify(model, vt.Cholesky())
    return {
        "ARMAPanel": vt.ARMA([0.5, 0.2, -0.1], [0.3], 2.0),
        "ApproximationPanel": vt.VARMAProcess(
            [], [[[0.5, 0.1], [0, 0.2]]] * 2, PAIR.sigma, list(map(str, two))
        ),
        "CointegrationPanel": two.cumsum(),
        "CoveragePanel": random_process(0, 2, 1),
        "DiagnosticsPanel": data,
        "DickeyFullerPanel": data.iloc[:, 1],
        "ExplorerPanel": data,
        "FilterPanel": data.iloc[:, 1],
        "GrangerPanel": data,
        "HistoryPanel": svar,
        "InstrumentPanel": svar,
        "KalmanPanel": data.iloc[:, 1],
        "LongRunPanel": two,
        "MaxSharePanel": two,
        "PriorPanel": data,
        "RotationPanel": vt.fit_var(two, 1),
        "ScenarioPanel": svar,
        "SpuriousRegressionPanel": two,
        "VolatilityPanel": vt.fit_var(two, 1),
    }.get(name, model)


def extremes(control):
    """Return both ends of a slider, and every value of a short menu or a switch."""
    if control.disabled:
        return []
    if isinstance(control, widgets.IntSlider | widgets.FloatSlider | Redraw):
        return [control.min, control.max]
    if hasattr(control, "options"):
        values = [value for _, value in control.options]
        return (
            values
            if isinstance(control, widgets.Dropdown) and len(values) < 7
            else [values[0], values[-1]]
        )
    return [not control.value]


def numbers_in(result):
    """Return every array inside a result, leaving out the scheme, which may be a caching twin."""
    if isinstance(result, np.ndarray | pd.DataFrame | pd.Series):
        return [np.asarray(result)] if np.asarray(result).dtype.kind == "f" else []
    if isinstance(result, Immutable):
        result = {name: value for name, value in vars(result).items() if name != "scheme"}
    if isinstance(result, dict):
        return [array for value in result.values() for array in numbers_in(value)]
    return [np.array(result)] if isinstance(result, float | int) else []


def assert_code_reproduces_result(panel, results=None):
    """`results` keeps what each script gave, for a panel whose inputs do not change."""
    results, code = {} if results is None else results, panel.code()
    if code not in results:
        variables = dict(panel.inputs)
        exec(code.removesuffix("result.plot()\n"), variables)
        results[code] = variables["result"]
    expected, found = numbers_in(panel.result), numbers_in(results[code])
    assert expected
    for ours, theirs in zip(expected, found, strict=True):
        np.testing.assert_allclose(theirs, ours, rtol=1e-9, atol=1e-10)


def cut_off_labels(figure):
    """Return the text that matplotlib draws past the figure's edge."""
    figure.draw_without_rendering()
    texts = [*figure.texts]
    for axes in figure.axes:
        texts += [
            axes.title,
            axes.xaxis.label,
            axes.yaxis.label,
            *(tick.label1 for each in (axes.xaxis, axes.yaxis) for tick in each._update_ticks()),
            *axes.texts,
        ]
    page = figure.bbox.padded(1)
    boxes = {
        text.get_text(): text.get_window_extent()
        for text in texts
        if text.get_text() and text.get_visible()
    }
    return [
        words
        for words, box in boxes.items()
        if not (page.contains(*box.min) and page.contains(*box.max))
    ]
