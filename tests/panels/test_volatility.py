import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import eigh

import varteach as vt
from tests.panels.driving import charts_of, drag, opened
from tests.reference import DATA, MODEL
from varteach import panels

PAIR = vt.fit_var(DATA.iloc[:, [0, 2]], 2)


def test_the_curve_and_the_sentence_are_those_of_the_shocks_themselves():
    panel = panels.VolatilityPanel(PAIR, "1984Q1").set(angle=-30)
    early, late = PAIR.residuals.loc[:"1983Q4"].to_numpy(), PAIR.residuals.loc["1984Q1":].to_numpy()
    curve = panel._scene.charts[2].marks[2]
    for angle in (-30, 0, 54):
        to_shocks = np.linalg.inv(panel.set(angle=angle).variables["S"]).T
        before, after = early @ to_shocks, late @ to_shocks
        assert_allclose(before.T @ before / len(before), np.eye(2), atol=1e-12)
        assert_allclose(after.T @ after / len(after), panel.result)
        cosine = after[:, 0] @ after[:, 1] / np.linalg.norm(after, axis=0).prod()
        assert_allclose(curve.y[curve.x == angle], cosine)
    low, high = eigh(late.T @ late / len(late), early.T @ early / len(early))[0]
    assert f"relative variances are {high:.2f} and {low:.2f}" in panel.sentence


def test_the_angle_that_the_sentence_names_finds_the_true_shocks():
    panel = panels.VolatilityPanel().set(periods=800, policy=0.1)
    angle = int(panel.sentence.split("° and ")[1].split("°")[0])
    panel.set(angle=angle - angle % 2)
    assert_allclose(panel.variables["S"], np.array([[1, -0.8], [0.5, 1]]) / 1.4, atol=0.06)
    assert_allclose(panel.result, np.diag([1, 0.1]), atol=0.1)


def test_equal_relative_variances_stay_in_the_grey_band_at_its_stated_rate():
    panel, inside = panels.VolatilityPanel().set(growth=0.25), []
    for seed in range(40):
        band, _, _, point = panel.set(seed=seed)._scene.charts[2].marks
        inside.append(abs(point.y[0]) < band.upper[0])
    assert np.mean(inside) >= 0.85
    assert "too close to tell apart" in panel.set(seed=0).sentence


@pytest.mark.parametrize("regime", [1, 2])
@pytest.mark.parametrize(("arrow", "column"), [("first", 0), ("second", 1)])
def test_an_arrow_turns_to_the_pointer(arrow, column, regime):
    panel, name = opened(panels.VolatilityPanel()), f"{arrow} {regime}"
    x, y = 3 * panel.set(angle=-34).variables["S"][:, column]
    assert drag(panel.set(angle=0), name, x, y).settings["angle"] == -34
    head = next(each for each in charts_of(panel)[regime - 1]["handles"] if each["name"] == name)
    assert head["y"] / head["x"] == pytest.approx(y / x, rel=1e-3)


def test_a_date_is_honoured_or_refused():
    panel = panels.VolatilityPanel(date="1984Q1")
    assert panel.variables["svar"].regime_nobs == (92, 92)
    for _, date in (panel.controls["date"].options[end] for end in (0, -1)):
        assert panel.set(date=date).result is not None
    with pytest.raises(vt.VarteachError, match="too short"):
        panels.VolatilityPanel(date="2006Q1")
    with pytest.raises(vt.VarteachError, match="2 variables"):
        panels.VolatilityPanel(MODEL)
