import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from statsmodels.tsa.vector_ar.vecm import VECM

import varteach as vt
from tests.economies import assert_rate
from tests.effort import exhaustive
from tests.interface.world import World
from tests.reference import DATA, EXTENSIONS, LAGS, assert_close

CASES = {
    "restricted_constant": {"trend": "rc"},
    "restricted_constant_seasonal": {"trend": "rc", "seasonal": True},
    "restricted_trend": {"trend": "rt"},
    "restricted_trend_seasonal": {"trend": "rt", "seasonal": True},
    "constant_seasonal": {"trend": "c", "seasonal": True},
}
each_case = pytest.mark.parametrize("case", CASES)
TIED = vt.VARProcess(np.eye(2) + np.outer([0, 0.3], [1, -1]), [[1, 0.3], [0.3, 1]], [0, 0.6])
EXOG = np.random.default_rng(0).normal(size=(len(DATA), 1))


@each_case
def test_rank_tests_match_urca_and_gretl(case):
    expected, found = EXTENSIONS["cointegration"][case], vt.johansen(DATA, LAGS, **CASES[case])
    for name in ("eigenvalues", "trace", "max_eigen"):
        assert_close(getattr(found, name), expected[name])
    assert_allclose(found.trace_pvalues, expected["trace_pvalue"], atol=1e-4)
    assert_allclose(found.max_eigen_pvalues, expected["max_eigen_pvalue"], atol=1e-4)
    if case != "constant_seasonal":  # where urca assumes no drift
        assert_allclose(found.trace_critical, expected["trace_cv95_urca"], rtol=0.025)
        assert_allclose(found.max_eigen_critical, expected["max_eigen_cv95_urca"], rtol=0.025)


@pytest.mark.parametrize("trend", ["n", "rc", "c", "rt", "ct"])
def test_rank_pvalues_match_gretl_in_every_case(trend):
    walks = np.random.default_rng(0).standard_normal((300, 6)).cumsum(axis=0)
    expected, found = EXTENSIONS["gretl_rank_pvalues"][trend], vt.johansen(walks, 2, trend)
    assert_close(found.trace, expected["trace"])
    assert_allclose(found.trace_pvalues, expected["trace_pvalue"], atol=1e-7)
    assert_allclose(found.max_eigen_pvalues, expected["max_eigen_pvalue"], atol=1e-7)


@each_case
@pytest.mark.parametrize("rank", [1, 2])
def test_estimates_match_urca(case, rank):
    expected = EXTENSIONS["cointegration"][case][f"rank{rank}"]
    found = vt.fit_vecm(DATA, LAGS, rank, **CASES[case])
    for name in {"alpha", "beta", "gamma", "sigma_ml", "loglik", "intercept"} & set(expected):
        assert_close(getattr(found, name), expected[name])
    assert_close(found.to_var().coefs, expected["level_coefs"])
    if "seasonal" in case:
        assert_close(found.seasonal_effects, expected["seasonal_effect"])


@each_case
def test_restrictions_match_urca_and_gretl(case):
    expected, vecm = EXTENSIONS["cointegration"][case], vt.fit_vecm(DATA, LAGS, **CASES[case])
    real_rate, others = {"infl": 1, "tbilrate": 1}, ["infl", "tbilrate"]
    for name, found in [
        ("beta_real_rate", vt.beta_test(vecm, zero=real_rate)),
        ("beta_real_rate", vt.beta_test(vecm, [{"growth": 1}, {"infl": 1, "tbilrate": -1}])),
        ("only_first_adjusts", vt.weak_exogeneity(vecm, others)),
        ("joint", vt.beta_test(vecm, zero=real_rate, weakly_exogenous=others)),
    ]:
        right = expected["tests"][name]
        assert found.df == EXTENSIONS["cointegration"]["spec"]["df"][name]
        assert_close(found.statistic, right["stat"])
        assert found.pvalue == pytest.approx(right["pvalue"], abs=1e-7)
        assert_close(found.beta, right["beta"])
        assert_close(found.alpha, right["alpha"])
    each = [vt.weak_exogeneity(vecm, name).statistic for name in DATA]
    assert_close(each, expected["tests"]["weak_exogeneity_each"]["stat"])


def test_one_known_relation_among_two_reaches_the_maximum():
    vecm = vt.fit_vecm(DATA, 2, 2, "rc")
    found = vt.beta_test(vecm, {"infl": -1, "tbilrate": 1})

    def statistic(x):
        beta = np.array([[0, -1, 1, x[0]], [1, 0, x[1], x[2]]]).T
        return 2 * (vecm.loglik - vt.fit_vecm(DATA, 2, 2, "rc", beta=beta).loglik)

    assert found.statistic == pytest.approx(minimize(statistic, [-1, 0, -3]).fun, abs=1e-5)
    assert found.df == 1


@pytest.mark.filterwarnings("error")
def test_a_false_relation_with_a_free_trend_reaches_the_maximum():
    levels = World().levels
    vecm, known = vt.fit_vecm(levels, 2, 2, "rt"), [0.01, -0.01, 1]
    found = vt.beta_test(vecm, known)

    def statistic(x):
        beta = np.array([[*known, x[0]], [1, x[1], 0, x[2]]]).T
        return 2 * (vecm.loglik - vt.fit_vecm(levels, 2, 2, "rt", beta=beta).loglik)

    one, other = found.beta.T
    other = other - one * other[2] / one[2]
    start = [one[3] / one[2], *other[[1, 3]] / other[0]]
    assert_close(one[:3] / one[2], known)
    assert found.statistic == pytest.approx(statistic(start), abs=1e-8)
    assert found.statistic == pytest.approx(minimize(statistic, start).fun, abs=1e-5)


def test_standard_errors_match_statsmodels():
    ours = vt.fit_vecm(DATA, LAGS, 2, "rc", exog=EXOG)
    theirs = VECM(DATA.to_numpy(), EXOG, None, None, None, "none", LAGS - 1, 2, "ci").fit()
    assert_close(ours.loglik, theirs.llf)
    by_t = np.sqrt(ours.sigma_ml[0, 0] / ours.sigma[0, 0])  # statsmodels divides by T
    assert_close(ours.alpha_se * by_t, theirs.stderr_alpha)
    assert_close(np.hstack(ours.gamma_se) * by_t, theirs.stderr_gamma)
    # statsmodels transposes the free block of β's errors. gretl lays it out as we do.
    free = np.vstack([theirs.stderr_beta, theirs.stderr_det_coef_coint])[2:].T
    assert_close(ours.beta_se * by_t, np.vstack([np.zeros((2, 2)), free]))
    assert_close(ours.summary().table.loc["relation 2", "s.e."].iloc[2:], ours.beta_se[2:, 1])


@pytest.mark.parametrize("se", ["classical", "hc0", "robust"])
def test_summaries_at_the_extreme_ranks_are_those_of_least_squares(se):
    def errors(model):
        return model.summary(se).table["s.e."].to_numpy()

    assert_close(errors(vt.fit_vecm(DATA, 2, 3).to_var()), errors(vt.fit_var(DATA, 2)))
    assert_close(errors(vt.fit_vecm(DATA, 2, 0)), errors(vt.fit_var(DATA.diff().dropna(), 1)))
    # The last lag in levels is −Γ, and with β known nothing else is estimated.
    known = vt.fit_vecm(DATA, 2, 1, beta=[0, 1, -1])
    in_levels, own = (each.summary(se).table["s.e."] for each in (known.to_var(), known))
    assert_close(in_levels["infl", "growth(-2)"], own["Δinfl", "Δgrowth(-1)"])


@exhaustive
def test_the_tests_have_their_size():
    hits = []
    for seed in range(200):
        sample = TIED.simulate(300, seed)
        vecm = vt.fit_vecm(sample, 1, 1, "rc")
        hits.append(
            [
                vt.johansen(sample, 1, "rc").trace_pvalues[1] < 0.1,
                vt.johansen(sample, 1, "rt").max_eigen_pvalues[1] < 0.1,
                vt.weak_exogeneity(vecm, "y1").rejects(0.1),
                vt.beta_test(vecm, [1, -1], weakly_exogenous="y1").rejects(0.1),
                vt.beta_test(vecm, [1, -1, 2]).rejects(0.1),
                abs(vecm.beta[1, 0] + 1) > 1.645 * vecm.beta_se[1, 0],
                abs(vecm.beta[1, 0] + 1) > 1.645 * vecm._beta_errors("robust")[1, 0],
            ]
        )
    for column in np.transpose(hits):
        assert_rate(column, 0.1)


def test_lr_test_counts_restricted_terms_and_refuses_what_is_not_nested():
    n, rc, c, rt, ct = (vt.fit_vecm(DATA, 2, 1, trend) for trend in ["n", "rc", "c", "rt", "ct"])
    assert [vt.lr_test(*pair).df for pair in [(n, rc), (rc, c), (c, rt), (rt, ct)]] == [1, 2, 1, 2]
    assert_close(vt.lr_test(c, rt).statistic, vt.beta_test(rt, zero="trend").statistic)
    known = vt.lr_test(vt.fit_vecm(DATA, 2, 1, "rc", beta=[0, 1, -1]), rc)
    assert_close(known.statistic, vt.beta_test(rc, [0, 1, -1]).statistic)
    assert known.df == 2
    with pytest.raises(vt.VarteachError, match="frees a term"):
        vt.lr_test(vt.fit_vecm(DATA.iloc[2:], 2, 1, "c"), vt.fit_vecm(DATA, 4, 1, "rc"))
    with pytest.raises(vt.VarteachError, match="vectors differ"):
        vt.lr_test(
            vt.fit_vecm(DATA, 2, 1, "rc", beta=[1, 0, 0]), vt.fit_vecm(DATA, 2, 1, beta=[0, 1, -1])
        )


def test_a_vecm_goes_wherever_its_var_does_and_the_bootstrap_keeps_its_form():
    vecm = vt.fit_vecm(DATA, 2, 1, "rc")
    levels = vecm.to_var()
    assert_close(vt.forecast(vecm, 4).values, vt.forecast(levels, 4).values)
    assert vt.portmanteau(vecm).df == vt.portmanteau(levels).df
    plain = vt.toda_yamamoto(vt.fit_var(DATA, 2), "infl")
    assert_close(vt.toda_yamamoto(vecm, "infl").statistic, plain.statistic)
    draws = next(vt.Bootstrap(5, 0)._replicas(levels)).parameters
    pi = np.concatenate([draws.coefs.sum(axis=1) - np.eye(3), draws.term_coefs], axis=-1)
    assert (np.linalg.matrix_rank(pi, tol=1e-10) == 1).all()
    assert_close(vecm.relations.iloc[0, 0], DATA.iloc[0] @ vecm.beta[:3, 0] + vecm.beta[3, 0])


def test_centred_dummies_add_no_constant():
    levels = vt.fit_vecm(DATA, 2, 1, "n", seasonal=True).to_var()
    assert_allclose(levels.term_coefs.sum(axis=1), 0, atol=1e-12)


@pytest.mark.parametrize("rank", [0, 1, 2])
def test_transitory_shocks_die_out_in_every_draw(rank):
    vecm, trends = vt.fit_vecm(DATA, 2, rank, "rt"), 3 - rank
    svar = vt.identify(vecm, vt.PermanentTransitory())
    assert_close(svar.impact @ svar.impact.T, vecm.sigma)
    assert_allclose(np.triu(svar.long_run, 1), 0, atol=1e-12)
    assert_allclose(np.triu(svar.impact[trends:, trends:], 1), 0, atol=1e-12)
    for bands in (vt.Bootstrap(20, 0), vt.Delta()):
        irf = svar.irf(600, bands)
        assert_close(irf.values[-1], svar.long_run)
        assert_allclose([irf.lower[-1, :, trends:], irf.upper[-1, :, trends:]], 0, atol=1e-4)
        assert irf.upper[-1, 0, 0] > irf.lower[-1, 0, 0]


def test_the_permanent_shock_of_a_known_process():
    # y1 is a random walk, so its innovation is the permanent shock.
    svar = vt.identify(TIED, vt.PermanentTransitory())
    assert_allclose(svar.impact, np.linalg.cholesky(TIED.sigma), atol=1e-12)
    assert_allclose(svar.long_run, [[1, 0], [1, 0]], atol=1e-12)
    assert svar.shock_names == ("permanent", "transitory")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda m: vt.identify(vt.fit_var(DATA, 2), vt.PermanentTransitory()), "fit_vecm"),
        (lambda m: vt.identify(TIED, vt.PermanentTransitory(["y2", "y1"])), "another variable"),
        (lambda m: vt.granger(m, "infl"), "toda_yamamoto"),
        (lambda m: vt.weak_exogeneity(m, list(DATA)), "must adjust"),
        (lambda m: vt.beta_test(m), "beta="),
        (lambda m: vt.beta_test(m, np.eye(3)), "restricts nothing"),
        (lambda m: vt.beta_test(m, zero="inflation"), "Did you mean 'infl'"),
        (lambda m: vt.beta_test(m, zero=list(DATA)), "too few variables"),
        (lambda m: vt.beta_test(m, {"const": 1}), "zero or repeats"),
    ],
)
def test_refusals(call, words):
    with pytest.raises(vt.VarteachError, match=words):
        call(vt.fit_vecm(DATA, 2, 1, "rc"))
