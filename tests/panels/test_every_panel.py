from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest

import varteach as vt
from tests.effort import sampled
from tests.panels.driving import (
    NAMES,
    assert_code_reproduces_result,
    charts_of,
    cut_off_labels,
    extremes,
    on_screen,
    opened,
    own_input,
    press,
    settled,
)
from tests.reference import DATA
from varteach import panels, plots
from varteach.panels.machinery.controls import IPYWIDGETS_7

pytestmark = pytest.mark.filterwarnings("ignore::varteach.VarteachWarning")

AWKWARD = DATA.set_axis(["<b>x</b>", "$a_$ it's", "=1+1"], axis=1)


ROWS = 120
WEEKDAYS = pd.bdate_range("2020-01-02", periods=ROWS + 2)
INDEXES = {
    "none": pd.RangeIndex(ROWS),
    "weeks": pd.period_range("2015-01-02", periods=ROWS, freq="W-FRI"),
    "fiscal quarters": pd.period_range("1980Q1", periods=ROWS, freq="Q-MAR"),
    "half-years": pd.date_range("1950-01-01", periods=ROWS, freq="6MS"),
    "fortnights": pd.date_range("2015-01-02", periods=ROWS, freq="14D"),
    "trading days": WEEKDAYS.delete([12, 32]),
    "five minutes": pd.date_range("2020-03-02 09:00", periods=ROWS, freq="5min"),
    "whole years": pd.Index(np.arange(1900, 1900 + ROWS)),
    "fractional years": pd.Index(1980 + np.arange(ROWS) / 12),
}
COLUMNS = {"integers": [10, 20, 30], "tuples": [("us", "gdp"), ("us", "cpi"), ("uk", "rate")]}
UNDATED = {"ARMAPanel", "ApproximationPanel", "CoveragePanel", "ProjectionPanel"}
DATED = [
    "Diagnostics",
    "Explorer",
    "Filter",
    "Forecast",
    "History",
    "Prior",
    "Scenario",
    "Sign",
    "Wold",
]


def assert_sound(panel, results=None):
    shown = on_screen(panel)
    assert shown["sentence"] == panel.sentence != ""
    assert "nan" not in panel.sentence.split()
    picture = ElementTree.fromstring(shown["svg"])
    assert picture.get("aria-label") == panel.sentence
    assert not any("n" in part.get("d", "") for part in picture.iter())  # nan or inf
    if panel.result is not None:
        assert shown["code"] == panel.code()
        assert_code_reproduces_result(panel, results)


@pytest.mark.parametrize("name", NAMES)
def test_controls_at_their_extremes_and_reset(name):
    panel = opened(getattr(panels, name)())
    start, opening = panel.settings, on_screen(panel)
    assert panel.result is not None
    assert any(chart["series"] for chart in charts_of(panel))
    moves = [(key, value) for key, control in panel.controls.items() for value in extremes(control)]
    results = {}  # many controls change the picture and leave the code as it is
    for key, value in sampled(moves, 1 if name == "CoveragePanel" else 3):
        panel.controls[key].value = value
        assert_sound(panel, results)
        press(panel, "reset")
        assert settled(panel).settings == start
        assert on_screen(panel) == opening


@pytest.mark.parametrize("name", NAMES)
def test_a_users_input_with_awkward_names_stays_text(name):
    panel = opened(getattr(panels, name)(own_input(name, AWKWARD)))
    assert panel.result is not None, panel.sentence
    assert_sound(panel)
    assert "<b>x" not in on_screen(panel)["svg"] + on_screen(panel)["aside"]
    pending = [panel._view.box]
    while pending:
        widget = pending.pop()
        pending += getattr(widget, "children", [])
        assert "$" not in getattr(widget, "description", "")
        assert not (IPYWIDGETS_7 and "<" in getattr(widget, "description", ""))
        assert type(widget).__name__ != "HTML" or "<b>x</b>" not in widget.value


def dated_cases():
    """Return every panel with every index; or a sample, and each index with the forecast panel."""
    others = [(name, kind) for name in NAMES if name not in UNDATED for kind in INDEXES]
    telling = [case for case in others if case[0].removesuffix("Panel") in DATED]
    forecasts = [("ForecastPanel", kind) for kind in INDEXES]
    return sorted({*sampled(others, 10), *sampled(telling, 25), *forecasts})


@pytest.mark.parametrize(("name", "kind"), dated_cases())
def test_every_kind_of_date(name, kind):
    data = DATA.iloc[:ROWS].set_axis(INDEXES[kind])
    panel = opened(getattr(panels, name)(own_input(name, data)))
    for key in {"origin", "date", "first"} & set(panel.controls):
        panel.controls[key].index = 5
    if name == "ExplorerPanel":
        panel.set(view="forecasts")
    assert panel.result is not None, panel.sentence
    assert_sound(panel)
    if name == "ForecastPanel":
        past = vt.fit_var(data.to_numpy()[: 2 * ROWS // 5 + 6], 2)
        np.testing.assert_allclose(panel.result.values, vt.forecast(past, 12).values)
    if name == "DiagnosticsPanel":
        np.testing.assert_array_equal(panel.result.data, data.to_numpy()[5:])


# The coverage panel's own input has no columns, so these would repeat its test with awkward names.
WITH_COLUMNS = [name for name in NAMES if name != "CoveragePanel"]


@pytest.mark.parametrize(
    ("name", "kind"), sampled([(name, kind) for name in WITH_COLUMNS for kind in COLUMNS], 12)
)
def test_columns_that_are_not_named_by_text(name, kind):
    data = DATA.set_axis(pd.Index(COLUMNS[kind]), axis=1)
    panel = opened(getattr(panels, name)(own_input(name, data)))
    assert panel.result is not None, panel.sentence
    assert_sound(panel)


@pytest.mark.parametrize("name", NAMES)
def test_the_wrong_kind_of_input_is_explained(name):
    with pytest.raises(vt.VarteachError):
        getattr(panels, name)("my data")


@pytest.mark.parametrize(
    ("name", "lecture"), sampled([(name, on) for name in NAMES for on in (False, True)], 4)
)
def test_the_figure_has_the_pictures_axes_and_no_label_cut_off(name, lecture):
    plots.lecture_mode(lecture)
    try:
        panel = opened(getattr(panels, name)())
        figure = panel.figure
        assert cut_off_labels(figure) == []
        np.testing.assert_allclose(
            [axes.get_ylim() for axes in figure.axes], [chart["ylim"] for chart in charts_of(panel)]
        )
        sizes = [axes.xaxis.label.get_fontsize() for axes in figure.axes]
        assert np.max(sizes) > 12 if lecture else np.max(sizes) < 12
    finally:
        plots.lecture_mode(False)
