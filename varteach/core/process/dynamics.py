"""The VAR's difference equation and what follows from it.

`coefs` is [..., lag, equation, variable] throughout; leading axes are draws.
"""

import numpy as np
from numpy.lib.stride_tricks import as_strided

from varteach.core.basics import limits
from varteach.core.basics.arrays import Array


def side_by_side(coefs: Array) -> Array:
    """Return [A_1 A_2 … A_p], K rows by Kp columns."""
    *batch, lags, size, _ = coefs.shape
    return np.swapaxes(coefs, -3, -2).reshape(*batch, size, lags * size)


def companion_matrix(coefs: Array) -> Array:
    """Return F: [A_1 … A_p] on top, and below it identities that shift each lag down.

    With no lags F is a block of zeros, since white noise is a VAR(1) with A_1 = 0.
    """
    *batch, lags, size, _ = coefs.shape
    states = max(lags, 1) * size
    limits.check_size((*batch, states, states), "The companion matrix", "Use fewer lags.")
    companion = np.zeros((*batch, states, states))
    companion[..., :size, : lags * size] = side_by_side(coefs)
    companion[..., size:, :-size] = np.eye(states - size)
    return companion


def largest_modulus(coefs: Array) -> Array:
    """Return the largest modulus among the eigenvalues of F."""
    return np.abs(np.linalg.eigvals(companion_matrix(coefs))).max(axis=-1)


def lag_polynomial_at_one(coefs: Array) -> Array:
    """Return A(1) = I − A_1 − … − A_p."""
    return np.eye(coefs.shape[-1]) - coefs.sum(axis=-3)


def run_forward(coefs: Array, inputs: Array, start: Array | None = None) -> Array:
    """Return y_1 … y_T from y_t = A_1 y_{t-1} + … + A_p y_{t-p} + inputs_t.

    `inputs` and the result are [..., time, variable, path]: several paths, such as one per
    shock, move together. `start` holds the p values before y_1, oldest first; zero by default.
    """
    lags = coefs.shape[-3]
    periods, size, paths = inputs.shape[-3:]
    batch = np.broadcast_shapes(coefs.shape[:-3], inputs.shape[:-3])
    y = np.empty((*batch, lags + periods, size, paths))
    y[..., :lags, :, :] = 0 if start is None else start
    y[..., lags:, :, :] = inputs
    # The last p values lie next to each other in memory, so a step is one matrix product.
    oldest_lag_first = np.ascontiguousarray(side_by_side(coefs[..., ::-1, :, :]))
    by_time = np.moveaxis(y, -3, 0)
    pasts = as_strided(by_time, (periods, *batch, lags * size, paths), by_time.strides)
    times = np.matmul if batch else np.dot  # on small matrices, dot takes half the time
    with np.errstate(over="ignore", invalid="ignore"):
        for now, past in zip(by_time[lags:], pasts, strict=True):
            now += times(oldest_lag_first, past)
    return y[..., lags:, :, :]


def impulse_responses(coefs: Array, impact: Array, horizon: int) -> Array:
    """Return Θ_0 … Θ_horizon, where Θ_0 = S and Θ_h = A_1 Θ_{h-1} + … + A_p Θ_{h-p}."""
    impulse = np.zeros((*impact.shape[:-2], horizon + 1, *impact.shape[-2:]))
    impulse[..., 0, :, :] = impact
    return run_forward(coefs, impulse)


def wold_coefficients(coefs: Array, horizon: int) -> Array:
    """Return Φ_0 … Φ_horizon, where Φ_0 = I and Φ_h = A_1 Φ_{h-1} + … + A_p Φ_{h-p}."""
    return impulse_responses(coefs, np.eye(coefs.shape[-1]), horizon)
