import numpy as np
import pytest
from numpy.testing import assert_allclose

import varteach as vt
from tests.panels.driving import charts_of, drag, on_screen, opened
from varteach import panels

INFLATION = vt.growth(vt.load_dataset("us_quarterly")["deflator"]).loc["1970Q1":"1985Q4"]


@pytest.mark.parametrize("ratio", [0.1, 1, 10])
def test_it_settles_into_exponential_smoothing(ratio):
    panel = panels.KalmanPanel().set(ratio=ratio, stage="update", date="1985Q4")
    gain = (np.sqrt(ratio**2 + 4 * ratio) - ratio) / 2
    average = INFLATION.ewm(alpha=gain, adjust=False).mean()
    assert_allclose(panel.result.filtered[40:, 0], average[40:], rtol=1e-4)
    assert f"A gain of {gain:.2f} moves the estimate to {average.iloc[-1]:.2f}" in panel.sentence


def test_the_smoothed_level_is_penalised_least_squares():
    panel = panels.KalmanPanel().set(stage="smooth", date="1976Q2")
    changes = np.diff(np.eye(64), axis=0)
    level = np.linalg.solve(np.eye(64) + changes.T @ changes / 0.1, INFLATION)
    assert_allclose(panel.result.smoothed[:, 0], level, rtol=1e-3)
    assert f"is put at {level[25]:.2f};" in panel.sentence


def test_the_axes_hold_still_and_the_date_can_be_dragged():
    panel = opened(panels.KalmanPanel())
    before = [(chart["xlim"], chart["ylim"]) for chart in charts_of(panel)]
    assert drag(panel, "date", 1980.26).settings["date"] == "1980Q2"
    assert drag(panel, "date", 1900).settings["date"] == "1970Q2"
    for stage in ("predict", "update", "smooth"):
        panel.set(stage=stage, ratio=100)
        assert [(chart["xlim"], chart["ylim"]) for chart in charts_of(panel)] == before


def test_a_missing_value_is_skipped():
    holed = INFLATION.mask(INFLATION.index.year.isin([1970, 1975]))
    panel = opened(panels.KalmanPanel(holed)).set(stage="update", date="1975Q2")
    assert "Nothing is observed in 1975Q2" in panel.sentence
    assert panel.result.filtered[21] == panel.result.filtered[19]
    assert "nan" not in on_screen(panel)["aside"] + panel.sentence


@pytest.mark.parametrize(
    ("series", "words"), [([1, 2], "three"), ([1, 1, 1], "constant"), ([1, 2, 3, 4], "straight")]
)
def test_a_series_with_nothing_to_filter(series, words):
    with pytest.raises(vt.VarteachError, match=words):
        panels.KalmanPanel(series)
