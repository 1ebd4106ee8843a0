import numpy as np
import pytest
from numpy.testing import assert_allclose

import varteach as vt
from tests.economies import PAIR, random_process
from tests.reference import DATA

THREE = random_process(0, 3, 2)
MOVING = vt.VARMAProcess(THREE.coefs, [0.4 * np.eye(3)[::-1]], THREE.sigma, list("abc"))
WALK = vt.VARMAProcess([np.eye(3)], [], THREE.sigma, list("abc"))


@pytest.mark.parametrize(
    ("process", "variable", "shock", "lags", "se"),
    [
        (MOVING, "c", "a", 3, "hc1"),
        (MOVING, "a", "b", 2, "newey_west"),
        (MOVING, "c", "b", 0, "classical"),
        (WALK, "b", "b", 1, "hc0"),
    ],
)
def test_each_sample_gets_what_the_two_methods_give_it_alone(process, variable, shock, lags, se):
    options = {"samples": 2, "variable": variable, "shock": shock, "se": se, "seed": 1}
    found, rng = vt.projection_experiment(process, lags, 80, 5, **options), np.random.default_rng(1)
    row, column = "abc".index(variable), "abc".index(shock)
    for n in range(2):
        sample = process.simulate(80, rng)
        direct = vt.local_projections(sample, shock, lags, 5, se=se)
        var = vt.identify(vt.fit_var(sample, lags), vt.Cholesky()).irf(
            5, vt.Delta(), 0.9, unit=True
        )
        values = [direct.values[:, row, 0], var.values[:, row, column]]
        halves = [direct.upper[:, row, 0], var.upper[:, row, column]] - np.array(values)
        assert_allclose(found.estimates[:, n], values, atol=1e-9)
        assert_allclose(1.6448536 * found.standard_errors[:, n], halves, atol=1e-6)


def test_an_ar1_has_its_large_sample_spreads_and_honest_bands():
    found = vt.projection_experiment(vt.VARProcess([0.7], 1.0), 1, 1000, 4, seed=0)
    h = np.arange(5)
    variances = [(1 - 0.49**h) / 0.51, h**2 * 0.49 ** (h - 1.0) * 0.51]
    assert_allclose(found.truth, 0.7**h)
    assert_allclose(found.spread.T, np.sqrt(np.array(variances) / 1000), rtol=0.07)
    assert_allclose(found.coverage[1:], 0.9, atol=0.03)
    assert_allclose(found.rmse.T**2, ((found.estimates - 0.7**h) ** 2).mean(axis=1))
    assert (found.coverage.loc[0] == 1).all()


def test_a_later_shock_has_its_own_truth():
    found = vt.projection_experiment(THREE, 1, 40, 3, samples=2, shock=THREE.names[1])
    assert_allclose(
        found.truth, vt.identify(THREE, vt.Cholesky()).irf(3, unit=True).values[:, 2, 1]
    )


@pytest.mark.parametrize(
    ("process", "options", "words"),
    [
        (PAIR, {"periods": 36}, "too few rows.*at least 37"),
        (vt.VARProcess([1.05], 1.0), {}, "explosive"),
        (vt.fit_var(DATA, 1, "ct"), {}, "only term"),
        (PAIR, {"se": "robust"}, "newey_west"),
        (DATA, {}, "process"),
    ],
)
def test_refusals(process, options, words):
    with pytest.raises(vt.VarteachError, match=words):
        vt.projection_experiment(process, **options)
