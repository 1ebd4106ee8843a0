"""The Kalman (1960) filter and its smoother, on bare arrays."""

from typing import NamedTuple

import numpy as np

from varteach.core.basics.arrays import Array
from varteach.core.basics.errors import VarteachError


class Pass(NamedTuple):
    """Means are [date, state] and covariances [date, state, state]."""

    predicted: Array
    predicted_cov: Array
    filtered: Array
    filtered_cov: Array
    innovations: Array  # [date, series]: y less its forecast
    innovation_cov: Array
    score: Array  # C′Σ⁻¹u: what each date's news says about the state
    information: Array  # C′Σ⁻¹C
    loglik: float


def kalman_filter(
    y: Array, F: Array, C: Array, state_cov: Array, noise_cov: Array, mean: Array, cov: Array
) -> Pass:
    """Filter x_t = F x_{t-1} + v_t and y_t = C_t x_t + η_t. The surprise u_t has variance Σ_t."""
    rows: list[tuple[Array, ...]] = []
    loglik = 0.0
    for observed, loading in zip(y, C, strict=True):
        surprise, variance = observed - loading @ mean, loading @ cov @ loading.T + noise_cov
        seen = ~np.isnan(observed)
        whitener, log_det = _whitener(variance[seen][:, seen])
        # Recombined so as to have variance I, the surprises need no inverse below.
        u, c = whitener @ surprise[seen], whitener @ loading[seen]
        if len(u) < whitener.shape[1]:
            explained = variance[seen][:, seen] @ whitener.T @ u
            scale = np.abs(observed) + np.abs(loading) @ np.abs(mean)
            _require_possible(surprise[seen], explained, scale[seen], len(rows))
        loglik -= (len(u) * np.log(2 * np.pi) + log_det + u @ u) / 2
        # Update: regress the state on the surprise.
        slope = cov @ c.T
        new_mean, new_cov = mean + slope @ u, cov - slope @ slope.T
        rows.append((mean, cov, new_mean, new_cov, surprise, variance, c.T @ u, c.T @ c))
        # Predict: run the state equation on.
        mean, cov = F @ new_mean, F @ new_cov @ F.T + state_cov
        cov = (cov + cov.T) / 2
    return Pass._make([*map(np.array, zip(*rows, strict=True)), float(loglik)])


def kalman_smoother(run: Pass, F: Array) -> tuple[Array, Array]:
    """Return the states' means and covariances given all the data.

    Later news is carried back as r, with variance N (de Jong 1989), so that no covariance of the
    state is inverted, and any may be singular.
    """
    means, covs = np.empty_like(run.filtered), np.empty_like(run.filtered_cov)
    r, N = np.zeros(len(F)), np.zeros(F.shape)
    for t in reversed(range(len(means))):
        r, N, W = F.T @ r, F.T @ N @ F, run.filtered_cov[t]
        means[t], covs[t] = run.filtered[t] + W @ r, W - W @ N @ W
        kept = np.eye(len(F)) - run.information[t] @ run.predicted_cov[t]
        r, N = run.score[t] + kept @ r, run.information[t] + kept @ N @ kept.T
    return means, covs


def _require_possible(surprise: Array, explained: Array, scale: Array, row: int) -> None:
    if (np.abs(surprise - explained) > 1e-5 * scale).any():
        raise VarteachError(
            f"Row {row + 1} of y is impossible under this model, which predicts some of it with "
            "certainty, and wrongly. Allow some variance in noise_cov or state_cov."
        )


def _whitener(variance: Array) -> tuple[Array, float]:
    """Return M with M′M = Σ⁻¹, and ln det Σ. What is already known exactly brings no news."""
    if variance.size == 1 and variance.item() > 0:  # the usual case, at a fraction of the cost
        return variance**-0.5, np.log(variance.item())
    spread = np.sqrt(np.maximum(np.diag(variance), 0))
    spread = np.where(spread > 0, spread, 1)
    values, vectors = np.linalg.eigh(variance / np.outer(spread, spread))
    real = values > 1e-13
    whitener = (vectors[:, real] / np.sqrt(values[real])).T / spread
    return whitener, np.log(values[real]).sum() + 2 * np.log(spread).sum()
