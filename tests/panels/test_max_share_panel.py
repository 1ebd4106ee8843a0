import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.api import VAR

import varteach as vt
from tests.panels.driving import assert_code_reproduces_result
from varteach import panels


@pytest.mark.parametrize(("hours", "steps"), [("level", 40), ("difference", 8)])
def test_the_us_shock_is_the_best_of_a_search_over_angles(hours, steps):
    us = vt.load_dataset("us_productivity").loc["1947Q4":"2019Q4"].to_numpy()
    growth, level = 100 * np.diff(np.log(us[:, 0])), 100 * np.log(us[1:, 1] / us[1:, 2])
    table = np.c_[growth, level] if hours == "level" else np.c_[growth[1:], np.diff(level)]
    angles = np.linspace(-np.pi / 2, np.pi / 2, 10_001)
    paths = VAR(table).fit(4).orth_ma_rep(40) @ [np.cos(angles), np.sin(angles)]
    summed = 1 if hours == "level" else 2
    paths[:, :summed] = paths[:, :summed].cumsum(axis=0)
    parts = (paths[:steps, 0] ** 2).sum(axis=0)

    panel = panels.MaxSharePanel().set(hours=hours, steps=steps)
    assert_allclose(panel.result.values[:, :, 0], paths[:21, :, parts.argmax()], atol=1e-3)
    curve, _, peak = panel._shares_chart(steps).marks
    assert_allclose(peak.x, np.degrees(angles[parts.argmax()]), atol=0.02)
    assert_allclose(curve.y[45], parts[5000] / (parts[5000] + parts[0]))
    assert_code_reproduces_result(panel)


def test_a_long_sample_finds_the_truth_only_at_a_distant_horizon():
    panel = panels.MaxSharePanel().set(data="long", steps=1)
    assert_allclose(panel.result.values[0, 1, 0], (0.18 - 0.32) / 0.52**0.5, atol=0.02)
    decay = 0.95 ** np.arange(21)
    truth = np.c_[0.75 - 0.15 * decay, 0.3 * decay]
    rivals = panel._rivals(panel.settings)
    assert_allclose(rivals["truth"], truth)
    assert_allclose(rivals["long_run"], truth, atol=0.06)
    assert_allclose(panel.set(steps=200).result.values[:, :, 0], truth, atol=0.09)
    assert_allclose(panel.set(hours="difference")._rivals(panel.settings)["truth"], truth)


def test_only_a_simulation_can_be_redrawn():
    panel = panels.MaxSharePanel()
    assert panel.controls["seed"].disabled
    first = panel.set(data="simulated").result.values
    assert not panel.controls["seed"].disabled
    assert not np.allclose(panel.set(seed=1).result.values, first)


@pytest.mark.filterwarnings("ignore::varteach.VarteachWarning")
def test_an_unstable_var_still_has_a_max_share_shock():
    data = vt.VARProcess([[0.2, 0], [0, 1.03]], np.eye(2)).simulate(150, seed=0)
    panel = panels.MaxSharePanel(data)
    assert panel.result is not None
    assert "the long-run scheme has no answer" in panel.sentence
