import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.tsa.stattools import coint

import varteach as vt
from tests.economies import assert_rate
from tests.reference import DATA, MODEL

ALPHA, BETA = np.array([0.0, 0.3]), np.array([1.0, -1.0])
TIED = vt.VARProcess(np.eye(2) + np.outer(ALPHA, BETA), np.eye(2), [0.5, 0.5])


@pytest.mark.parametrize("trend", ["n", "c", "ct"])
def test_johansen_with_no_lagged_differences_is_the_likelihood_ratio(trend):
    levels, differences = vt.fit_var(DATA, 1, trend), vt.fit_var(DATA.diff().dropna(), 0, trend)
    assert_allclose(vt.johansen(DATA, 1, trend).trace[0], 2 * (levels.loglik - differences.loglik))


def test_johansen_has_its_size_and_names_its_case():
    found = [vt.johansen(TIED.simulate(300, seed), 1) for seed in range(400)]
    assert all(each.rank >= 1 for each in found)
    assert_rate([each.rank == 2 for each in found], 0.05)
    assert "unrestricted constant" in repr(found[0])


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_engle_granger_has_its_own_critical_values():
    ours = vt.engle_granger(DATA, 2)
    theirs = coint(DATA.iloc[:, 0], DATA.iloc[:, 1:], maxlag=2, autolag=None)
    assert_allclose([ours.statistic, ours.pvalue], [theirs[0], theirs[1]])
    walks = vt.VARProcess(np.eye(2), np.eye(2))
    found = [vt.engle_granger(walks.simulate(200, seed), 0) for seed in range(500)]
    assert_rate([each.statistic < each.critical_value for each in found], 0.05)
    assert np.mean([each.statistic < -2.88 for each in found]) > 0.1


def test_vecm_finds_the_truth_and_keeps_its_unit_root_through_the_bootstrap():
    vecm = vt.fit_vecm(TIED.simulate(3000, seed=0), 2)
    assert_allclose(vecm.beta[:, 0], BETA, atol=0.002)
    assert_allclose(vecm.alpha[:, 0], ALPHA, atol=0.04)
    model = vecm.to_var()
    assert_allclose(model.eigenvalues[0], 1)
    irf = vt.identify(model, vt.Cholesky()).irf(400, vt.Bootstrap(20, 0))
    assert_allclose(irf.lower[-1], irf.lower[-50], atol=1e-9)
    assert_allclose(np.diff(vt.forecast(model, 60).values[-2:], axis=0), 0.5, atol=0.05)


def test_full_rank_is_the_var_in_levels_and_rank_zero_the_var_in_differences():
    assert_allclose(vt.fit_vecm(DATA, 4, 3).to_var().coefs, MODEL.coefs, atol=1e-10)
    assert_allclose(vt.fit_vecm(DATA, 4, 3).sigma, MODEL.sigma)
    assert_allclose(vt.fit_vecm(DATA, 4, 0).gamma, vt.fit_var(DATA.diff().dropna(), 3).coefs)


def test_cochranes_permanent_share_of_gdp():
    data = np.log(vt.load_dataset("us_quarterly").loc["1960Q1":"2006Q4", ["consumption", "gdp"]])
    shares = vt.identify(vt.fit_var(data, 4), vt.Cholesky()).fevd(20).values[[0, 3, 9, 19], 1, 0]
    assert_allclose(shares, [0.174, 0.611, 0.824, 0.883], atol=5e-4)
