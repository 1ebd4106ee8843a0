import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import varteach as vt
from tests.economies import PAIR, assert_rate, processes
from tests.effort import exhaustive
from tests.reference import MODEL, assert_close
from tests.reference.later_chapters import EXPECTED

THEIRS = EXPECTED["max_share"]
OPTIONS = {
    "step20": {},
    "step20_cumulated": {"cumulate": True},
    "summed_variances": {"objective": "summed_variances"},
    "summed_shares": {"objective": "summed_shares"},
    "zero_impact_step20": {"zero_impact": True},
    "barsky_sims": {"zero_impact": True, "objective": "summed_shares"},
    "zero_impact_summed_variances": {"zero_impact": True, "objective": "summed_variances"},
}


@pytest.mark.parametrize("key", OPTIONS)
def test_reference(key):
    svar = vt.identify(MODEL, vt.MaxShare("growth", 20, **OPTIONS[key]))
    assert_close(svar.impact[:, 0], THEIRS[key]["impact"])
    assert_close(svar.share, THEIRS[key]["share"])


def test_responses_and_shares():
    svar = vt.identify(MODEL, vt.MaxShare("growth"))
    assert_close(svar.irf(12).values, THEIRS["step20"]["irf"])
    assert_close(svar.fevd(20).values[..., :1], THEIRS["step20"]["fevd"])


@pytest.mark.filterwarnings("ignore::varteach.VarteachWarning")
@given(processes(2))
def test_no_rotation_explains_more_and_one_step_is_cholesky(process):
    any_shock = vt.identify(process, vt.Rotations([vt.Sign("s", "y1", 1)], 50, 0))
    assert (
        any_shock.fevd(6).draws[:, -1, 0, 0].max()
        <= vt.identify(process, vt.MaxShare("y1", 6)).share + 1e-12
    )
    assert_allclose(
        vt.identify(process, vt.MaxShare("y1", 1)).impact,
        np.linalg.cholesky(process.sigma)[:, :1],
        atol=1e-10,
    )


def test_a_tie_is_refused():
    with pytest.raises(vt.IdentificationError, match="No one shock"):
        vt.identify(vt.VARProcess([[0, 1], [0, 0]], np.eye(2)), vt.MaxShare("y1", 2))


def test_a_near_tie_gets_a_notice():
    with pytest.warns(vt.VarteachWarning, match="A second shock explains nearly as much"):
        svar = vt.identify(vt.VARProcess([[0, 0.95], [0, 0]], np.eye(2)), vt.MaxShare("y1", 2))
    assert_allclose(svar.share, 1 / (1 + 0.95**2))


def test_a_distant_step_gives_the_long_run_shock():
    found = vt.identify(MODEL, vt.MaxShare("growth", 1000, cumulate=True)).impact
    assert_allclose(found, vt.identify(MODEL, vt.LongRun()).impact[:, :1], atol=0.01)


def test_news_is_recovered_when_only_it_and_a_surprise_move_the_target():
    impact = np.array([[0.6, 0, 0], [0.3, 0.2, 0.6], [0.3, -0.3, 0.6]])
    process = vt.VARProcess([[0, 0.2, -0.2], [0, 0.8, -0.3], [0, 0, 0.5]], impact @ impact.T)
    scheme = vt.MaxShare("y1", 12, cumulate=True, objective="summed_shares", zero_impact=True)
    svar = vt.identify(process, scheme)
    assert_allclose(svar.impact[:, 0], impact[:, 1], atol=1e-10)
    assert "summed share of cumulated y1 over steps 1 to 12, with no impact" in svar.description


@exhaustive
def test_bands_cover():
    scheme, hits = vt.MaxShare("b", 8), []
    truth = vt.identify(PAIR, scheme).impact[1, 0]
    for seed in range(120):
        found = vt.identify(vt.fit_var(PAIR.simulate(300, seed), 1), scheme).irf(
            0, vt.Bootstrap(99, seed)
        )
        hits.append(found.lower[0, 1, 0] < truth < found.upper[0, 1, 0])
    assert_rate(hits, 0.9)
