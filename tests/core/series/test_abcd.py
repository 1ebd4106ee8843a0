import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import solve_discrete_lyapunov

import varteach as vt


def early_news(delta):
    """d = ε + n(t−2), and the price is δ n(t−1) + δ² n(t)."""
    return vt.ABCD([[0, 0], [1, 0]], [[0, 1], [0, 0]], [[0, 1], [delta, 0]], np.diag([1, delta**2]))


@pytest.mark.parametrize(("ma", "wold", "variance"), [(0.5, 0.5, 1), (2, 0.5, 4), (-4, -0.25, 16)])
def test_a_moving_average_and_its_invertible_twin(ma, wold, variance):
    model = vt.ABCD(0, 1, ma, 1)
    assert_allclose(model.eigenvalues, [-ma])
    assert model.is_invertible == (abs(ma) < 1)
    assert_allclose(model.to_var(5).coefs.ravel(), -((-wold) ** np.arange(1, 6)))
    assert_allclose(model.to_var(5).sigma, [[variance]])
    assert_allclose(model.recoverable, 1 / variance)
    assert_allclose(model.irf(2).values.ravel(), [1, ma, 0])


def test_saving_does_not_reveal_a_permanent_income_households_shocks():
    gross = 1.2
    model = vt.ABCD(1, 1 - 1 / gross, -1, 1 / gross)
    assert_allclose(model.eigenvalues, [gross])
    assert_allclose(model.to_var(4).sigma, [[1]])
    assert_allclose(model.to_var(4).coefs.ravel(), (1 - 1 / gross) / gross ** np.arange(4))


def test_news_two_periods_ahead():
    model = early_news(0.5)
    assert_allclose(model.eigenvalues, [-2, 0], atol=1e-12)
    assert_allclose(model.irf(3).values[:, :, 1].T, [[0, 0, 1, 0], [0.25, 0.5, 0, 0]])
    assert_allclose(model.irf(3).variance_shares()[-1], [[0.5, 0.5], [0, 1]])
    y, shocks = model.simulate(20_000, seed=0)
    assert_allclose(y["y1"][2:], (shocks["shock 1"] + shocks["shock 2"].shift(2))[2:])
    residuals = vt.fit_var(y, 8).residuals
    errors = np.linalg.lstsq(residuals, shocks[8:], rcond=None)[1] / len(residuals)
    assert_allclose(model.recoverable, 1 - errors, atol=0.02)


def test_a_var_is_its_own_var():
    A, S = np.array([[0.5, 0.1], [0.4, 0.3]]), np.array([[1, 2], [0.5, -1]])
    found = vt.ABCD(A, S, A, S).to_var(2)
    assert_allclose(found.coefs, [A, 0 * A], atol=1e-12)
    assert_allclose(found.sigma, S @ S.T)


@given(st.integers(0, 10_000))
def test_the_var_is_the_regression_on_a_long_past(seed):
    rng = np.random.default_rng(seed)
    A, B, C, D = (rng.normal(size=shape) for shape in [(3, 3), (3, 2), (2, 3), (2, 2)])
    A *= 0.7 / np.abs(np.linalg.eigvals(A)).max()
    model = vt.ABCD(A, B, C, D)
    assume(np.abs(np.log(np.abs(model.eigenvalues))).min() > 0.2)
    state = solve_discrete_lyapunov(A, B @ B.T)
    later = [C @ np.linalg.matrix_power(A, h) @ (A @ state @ C.T + B @ D.T) for h in range(50)]
    regression = vt.yule_walker([C @ state @ C.T + D @ D.T, *later])
    assert_allclose(model.to_var(5).coefs, regression.coefs[:5], atol=1e-5)
    assert_allclose(model.to_var(5).sigma, regression.sigma, atol=1e-5)
    assert model.is_invertible == np.allclose(model.recoverable, 1)


def test_trouble_says_so():
    with pytest.raises(vt.VarteachError, match="1 variable and 2 shocks"):
        vt.ABCD(0, [1, 0], 1, [1, 1])
    with pytest.raises(vt.VarteachError, match="D has no inverse"):
        vt.ABCD(0, 1, 1, 0)
    with pytest.raises(vt.VarteachError, match=r"B must have shape \(2, 1\)"):
        vt.ABCD(np.eye(2), [[1, 0]], [1, 0], 1)
    with pytest.raises(vt.VarteachError, match="explodes"):
        vt.ABCD(2, 1, 0, 1).to_var(1)
    with pytest.warns(vt.VarteachWarning, match="on the unit circle"):
        assert_allclose(vt.ABCD(0, 1, -1, 1).to_var(3).coefs.ravel(), -1)


def test_it_shows_itself():
    assert "not invertible" in repr(early_news(0.5))
    assert early_news(0.5).plot().axes[0].get_title().startswith("Eigenvalues")
