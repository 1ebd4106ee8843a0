import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.stats import multivariate_normal

import varteach as vt
from tests.reference import DATA, MODEL, assert_close
from tests.reference.later_chapters import EXPECTED
from varteach.core.series import state_space_fit

THEIRS = EXPECTED["state_space"]
NILE = {"complete": np.array(THEIRS["spec"]["y"], dtype=float)}
NILE["gaps"] = np.where(np.isin(np.arange(100) // 20, [1, 3]), np.nan, NILE["complete"])


def local_level(noise, drift):
    return vt.StateSpace(1, 1, drift, noise, 1000, 10_000)


@pytest.mark.parametrize("case", NILE)
def test_reference(case):
    run, theirs = local_level(15099, 1469.1).filter(NILE[case]), THEIRS[case]
    assert_close(run.loglik, theirs["loglik"])
    for name in ("predicted", "filtered", "smoothed"):
        assert_close(getattr(run, name)[:, 0], theirs[f"{name}_mean"])
        assert_close(getattr(run, f"{name}_cov")[:, 0, 0], theirs[f"{name}_variance"])
    assert_close(
        run.innovations[:, 0] / np.sqrt(run.innovation_cov[:, 0, 0]),
        theirs["standardised_innovation"],
    )
    fit = vt.fit_state_space(local_level, NILE[case], {"noise": 10_000, "drift": 1000})
    assert fit.converged
    assert_close(fit.parameters, theirs["ml"]["variances"], 1e-5)


@given(st.integers(0, 10_000))
def test_the_smoother_is_the_normal_conditional_distribution(seed):
    rng, periods = np.random.default_rng(seed), 5
    F, H, q, r = (rng.normal(size=shape) for shape in [(3, 3), (periods, 2, 3), (3, 1), (2, 2)])
    Q, R, mean = q @ q.T, r @ r.T + 0.1 * np.eye(2), rng.normal(size=3)
    space = vt.StateSpace(F / 2, H, Q, R, mean, Q)
    y = space.simulate(periods, seed)[0].mask(rng.random((periods, 2)) < 0.3)
    y.iloc[2, 0] = 1
    power = [np.linalg.matrix_power(F / 2, n) for n in range(periods)]
    M = np.block([[power[t - s] * (s <= t) for s in range(periods)] for t in range(periods)])
    V, prior, seen = (
        M @ np.kron(np.eye(periods), Q) @ M.T,
        M[:, :3] @ mean,
        y.notna().to_numpy().ravel(),
    )
    G = np.block([[H[t] * (s == t) for s in range(periods)] for t in range(periods)])[seen]
    variance, observed = (
        G @ V @ G.T + np.kron(np.eye(periods), R)[seen][:, seen],
        y.to_numpy().ravel()[seen],
    )
    gain, run = V @ G.T @ np.linalg.inv(variance), space.filter(y)
    assert_allclose(run.smoothed.ravel(), prior + gain @ (observed - G @ prior), atol=1e-8)
    assert_allclose(run.smoothed_cov[1], (V - gain @ G @ V)[3:6, 3:6], atol=1e-8)
    assert_allclose(run.loglik, multivariate_normal(G @ prior, variance).logpdf(observed))


def test_the_smoother_is_the_hp_filter():
    space = vt.StateSpace(
        [[2, -1], [1, 0]], [1, 0], np.diag([1 / 1600, 0]), 1, [0, 0], 1e7 * np.eye(2)
    )
    assert_allclose(
        space.filter(DATA["infl"]).smoothed[:, 0], vt.hp_filter(DATA["infl"]).trend, atol=1e-5
    )


def test_the_smoother_is_a_scenario():
    found = vt.scenario(
        vt.identify(MODEL, vt.Cholesky()), {"tbilrate": [1, None, 3], "infl": [None, 2]}, 5
    )
    path = pd.DataFrame(
        {"tbilrate": [1, None, 3], "infl": [None, 2, None], "growth": np.nan}, found.dates[:3]
    )
    run = vt.StateSpace.from_var(MODEL, DATA).filter(path.reindex(found.dates))
    assert_allclose(run.smoothed[:, :3], found.values)
    assert_allclose(
        np.diagonal(run.smoothed_cov, axis1=1, axis2=2)[:, :3],
        ((found.upper - found.values) / 1.6448536) ** 2,
        atol=1e-5,
    )


def test_the_companion_form_has_the_vars_likelihood():
    at_maximum = vt.VARProcess(MODEL.coefs, MODEL.sigma_ml, MODEL.intercept, MODEL.names)
    assert_allclose(
        vt.StateSpace.from_var(at_maximum, DATA.iloc[:4]).filter(DATA.iloc[4:]).loglik, MODEL.loglik
    )


def test_a_series_given_twice_adds_nothing_and_may_not_disagree():
    flow = NILE["complete"]
    twice = vt.StateSpace(1, [[1], [2]], 1469.1, 15099 * np.outer([1, 2], [1, 2]), 1000, 10_000)
    once = local_level(15099, 1469.1).filter(flow)
    assert_allclose(twice.filter(np.c_[flow, 2 * flow]).smoothed, once.smoothed)
    with pytest.raises(vt.VarteachError, match="Row 4 of y is impossible"):
        twice.filter(np.c_[flow, 2 * flow + (np.arange(100) == 3)])
    with pytest.raises(vt.VarteachError, match="Row 2 of y is impossible"):
        vt.StateSpace(1, 1, 0, 0, 0, 1).filter([1, 2, 3])


def test_a_start_too_vague_for_floating_point_gets_a_notice():
    with pytest.warns(vt.VarteachWarning, match="start_cov is so large"):
        vt.StateSpace(1, 1, 1, 1, 0, 1e16).filter(DATA["infl"])


def test_coefficients_that_do_not_drift_are_least_squares():
    Z, y = np.c_[np.ones(len(DATA)), DATA["infl"]], DATA["tbilrate"]
    run = vt.StateSpace(np.eye(2), Z[:, None], np.zeros((2, 2)), 1, [0, 0], 1e5 * np.eye(2)).filter(
        y
    )
    assert_allclose(run.filtered[49], np.linalg.lstsq(Z[:50], y[:50], rcond=None)[0], rtol=1e-4)
    assert_allclose(run.smoothed_cov[50], np.linalg.inv(Z.T @ Z), rtol=1e-4)


def test_trouble_says_so(monkeypatch):
    with pytest.raises(vt.VarteachError, match="no negative variance"):
        local_level(-1, 1)
    monkeypatch.setattr(state_space_fit, "MOST_STEPS", 1)
    with pytest.warns(vt.VarteachWarning, match="did not converge"):
        assert not vt.fit_state_space(
            local_level, NILE["complete"], {"noise": 1, "drift": 1}
        ).converged
