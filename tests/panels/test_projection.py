import numpy as np
from numpy.testing import assert_allclose

import varteach as vt
from varteach import panels


def test_the_means_are_near_what_each_method_finds_in_an_endless_sample():
    panel = panels.ProjectionPanel().set(effect=0.4, periods=400)
    h = np.arange(13)
    true = 1.5 * 0.8**h - 0.9 * 0.6**h + 0.4 * 0.6 ** (h - 6.0) * (h >= 6)
    best = vt.identify(panel.variables["truth"].best_var(1), vt.Cholesky()).irf(12, unit=True)
    assert_allclose(panel.result.truth, true)
    assert_allclose(panel.result.estimates.mean(axis=1), [true, best.values[:, 1, 0]], atol=0.03)
    assert f"is {true[6]:.2f}." in panel.sentence


def test_the_late_terms_are_in_standard_deviations():
    def coverage(scale):
        process = vt.VARProcess(0.5 * np.eye(2), np.diag([1, scale**2]))
        panel = panels.ProjectionPanel(process).set(periods=100, effect=0.2, feedback=0.4)
        assert_allclose(panel.result.truth[6], 0.2 * scale)
        return panel.result.coverage

    assert_allclose(coverage(1000), coverage(1))
