import numpy as np
import pytest
from numpy.testing import assert_allclose

import varteach as vt
from tests.economies import PAIR, assert_rate
from tests.effort import exhaustive
from tests.reference import MODEL, assert_close
from tests.reference.later_chapters import EXPECTED
from varteach.core.estimation import two_regimes
from varteach.core.estimation.resampling import resample_by_regime

pytestmark = pytest.mark.filterwarnings("ignore:Some relative variances")
THEIRS = EXPECTED["heteroskedasticity"]
IMPACT = np.array([[1.0, 0.6], [-0.5, 0.8]])


def sample(seed, impact=IMPACT, ratios=(4, 0.5)):
    shocks = np.random.default_rng(seed).normal(size=(300, 2))
    shocks[150:] *= np.sqrt(ratios)
    return vt.fit_var(PAIR.simulate(300, innovations=shocks @ impact.T), 1)


@pytest.mark.parametrize("method", ["two_step", "ml"])
def test_reference(method):
    svar = vt.identify(MODEL, vt.Heteroskedasticity("1984Q1", method))
    assert_close(svar.relative_variances, THEIRS[method]["lambda"])
    assert_close(svar.impact, THEIRS[method]["impact"])
    assert_close(svar.loglik, THEIRS[method]["loglik"])


def test_reference_coefficients_and_errors():
    svar, theirs = vt.identify(MODEL, vt.Heteroskedasticity("1984Q1")), THEIRS["ml"]
    assert_close(svar.model.coefs, theirs["coefs"])
    assert_close(svar.relative_variances_se, theirs["lambda_se"])
    assert_close(svar.impact_se, theirs["impact_se"], 1e-6)
    assert_close(svar.distinctness["wald"], theirs["wald"]["stat"])


def test_either_regime_can_be_the_unit_and_history_adds_up():
    for regime in (1, 2):
        svar = vt.identify(MODEL, vt.Heteroskedasticity("1984Q1", regime=regime))
        assert_allclose(svar.impact @ svar.impact.T, svar.regime_covariances[regime - 1])
        history = svar.history()
        assert_allclose(history.values.sum(axis=2) + history.baseline, history.data, atol=1e-10)


@pytest.mark.parametrize("method", ["residual", "wild", "block"])
def test_a_residual_stays_in_its_regime(method):
    _, rows = resample_by_regime(np.ones((60, 1)), [25], 50, method, None, np.random.default_rng(0))
    assert rows[:, :25].max() < 25 <= rows[:, 25:].min()


@exhaustive
def test_bands_cover():
    hits = []
    for seed in range(120):
        found = vt.identify(sample(seed), vt.Heteroskedasticity(150)).irf(0, vt.Bootstrap(79, seed))
        hits.append(found.lower[0, 1, 0] < IMPACT[1, 0] < found.upper[0, 1, 0])
    assert_rate(hits, 0.9)


def test_draws_keep_the_estimates_signs_where_the_first_row_is_near_zero():
    fits = [
        vt.identify(sample(seed, np.tril(IMPACT)), vt.Heteroskedasticity(150)) for seed in range(6)
    ]
    svar = min(fits, key=lambda each: each.impact[0, 1])
    found = svar.irf(0, vt.Bootstrap(200, 0))
    assert found.lower[0, 0, 1] < 0 < found.upper[0, 0, 1]
    assert found.lower[0, 1, 1] * found.upper[0, 1, 1] > 0.4


@exhaustive
def test_the_test_of_an_ordering_has_its_size_and_power():
    models = [
        vt.identify(sample(seed, np.tril(IMPACT)), vt.Heteroskedasticity(150))
        for seed in range(200)
    ]
    assert_rate([svar.test_ordering().rejects() for svar in models], 0.05)
    assert np.mean([svar.test_ordering(["b", "a"]).rejects() for svar in models[:20]]) > 0.9


@exhaustive
def test_equal_relative_variances_are_rejected_one_time_in_twenty():
    scheme = vt.Heteroskedasticity(150, "two_step")
    tables = [vt.identify(sample(seed, ratios=(2, 2)), scheme).distinctness for seed in range(300)]
    assert_rate([table["pvalue"].item() < 0.05 for table in tables], 0.05)


def test_trouble_says_so(monkeypatch):
    with pytest.warns(vt.VarteachWarning, match="too close to tell apart"):
        vt.identify(sample(0, ratios=(2, 2)), vt.Heteroskedasticity(150))
    with pytest.raises(vt.IdentificationError, match="regime is too short"):
        vt.identify(MODEL, vt.Heteroskedasticity("2007Q1"))
    with pytest.raises(vt.VarteachError, match="wild bootstrap"):
        vt.identify(sample(0), vt.Heteroskedasticity(150)).irf(0, vt.Bootstrap(method="wild"))
    monkeypatch.setattr(two_regimes, "MOST_ROUNDS", 2)
    with pytest.raises(vt.VarteachError, match="did not converge"):
        vt.identify(MODEL, vt.Heteroskedasticity("1984Q1"))
