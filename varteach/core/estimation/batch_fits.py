"""Least squares on many samples at once, quickly enough for a bootstrap to follow a slider."""

import numpy as np
from scipy.linalg.lapack import dposv

from varteach.core.basics.arrays import Array, chunks, r_factor, transpose
from varteach.core.estimation.least_squares import unstack
from varteach.core.process.dynamics import lag_polynomial_at_one
from varteach.core.process.parameters import Parameters

# Cross-products lose about this condition number times the machine's precision.
WORST_CONDITION = 1e8


def fit_batch(y: Array, lags: int, terms: Array, has_constant: bool) -> Parameters:
    """Fit every sample in `y`, [draw, time, variable]."""
    draws, rows, size = y.shape
    # Centring changes only the constant, and keeps the cross-products of log levels accurate.
    centre = y[:, rows // 2, None, :] * has_constant
    y = (y.reshape(draws, -1) - np.tile(centre[:, 0], rows)).reshape(y.shape)
    well_conditioned = _condition(_side_by_side(y[0], lags, terms)) < WORST_CONDITION
    solve = _by_cross_products if well_conditioned else _by_qr
    # A few dozen samples at a time stay in the processor's cache.
    numbers_each = y[0].size + (size * (lags + 1)) ** 2 if well_conditioned else y[0].size * lags
    parts = [solve(y[part], lags, terms) for part in chunks(draws, numbers_each, budget=250_000)]
    stacked, squares = map(np.concatenate, zip(*parts, strict=True))
    sigma = (squares + transpose(squares)) / 2 / (rows - lags - stacked.shape[1])
    fit = unstack(stacked, sigma, lags)
    coefs, term_coefs = fit.coefs[:, ::-1], fit.term_coefs.copy()
    if has_constant:
        term_coefs[..., :1] += lag_polynomial_at_one(coefs) @ transpose(centre)
    return Parameters(coefs, sigma, term_coefs)


def _side_by_side(y: Array, lags: int, terms: Array) -> Array:
    """Return X, with rows (d_t, y_{t-p}, …, y_{t-1}, y_t): the regressors, then the targets."""
    count = y.shape[-2] - lags
    fixed = np.broadcast_to(terms[lags:], (*y.shape[:-2], count, terms.shape[1]))
    return np.concatenate([fixed, *(y[..., n : n + count, :] for n in range(lags + 1))], axis=-1)


def _by_qr(y: Array, lags: int, terms: Array) -> tuple[Array, Array]:
    """Return B, with the oldest lag first, and U′U."""
    r, size = r_factor(_side_by_side(y, lags, terms)), y.shape[-1]
    left = r[:, -size:, -size:]
    return np.linalg.solve(r[:, :-size, :-size], r[:, :-size, -size:]), transpose(left) @ left


def _by_cross_products(y: Array, lags: int, terms: Array) -> tuple[Array, Array]:
    """Return the same from X′X."""
    products, size = _upper_cross_products(y, lags, terms), y.shape[-1]
    zy, stacked = products[:, :-size, -size:], np.zeros((len(y), products.shape[1] - size, size))
    systems = zip(transpose(products[:, :-size, :-size]), zy, strict=True)
    for draw, (left, right) in enumerate(systems if stacked.size else ()):
        _, stacked[draw], failed = dposv(left, right, 1)  # the lower triangle
        if failed:
            raise np.linalg.LinAlgError("The regressors are collinear.")
    return stacked, products[:, -size:, -size:] - transpose(zy) @ stacked


def _upper_cross_products(y: Array, lags: int, terms: Array) -> Array:
    """Return the blocks of X′X on and above its diagonal, without forming X.

    Moving down a diagonal shifts both series by one date, which swaps one term of the sum.
    """
    (draws, rows, size), fixed = y.shape, terms.shape[1]
    count, width = rows - lags, (lags + 1) * size
    products = np.zeros((draws, fixed + width, fixed + width))
    products[:, :fixed, :fixed] = terms[lags:].T @ terms[lags:]
    leading = np.empty((draws, fixed + size, count))
    leading[:, :fixed], leading[:, fixed:] = terms[lags:].T, transpose(y[:, :count])
    for shift in range(lags + 1):
        columns = slice(fixed + shift * size, fixed + (shift + 1) * size)
        products[:, : fixed + size, columns] = leading @ y[:, shift : shift + count]
    ends = np.stack([y[:, count:], y[:, :lags]], axis=1).reshape(draws, 2, lags * size)
    swaps, blocks = transpose(ends * [[1], [-1]]) @ ends, products[:, fixed:, fixed:]
    for first in range(0, lags * size, size):
        above = blocks[:, first : first + size, first:-size]
        below = blocks[:, first + size : first + 2 * size, first + size :]
        np.add(above, swaps[:, first : first + size, first:], out=below)
    return products


def _condition(columns: Array) -> float:
    scaled = columns / np.linalg.norm(columns, axis=0)
    eigenvalues = np.linalg.eigvalsh(scaled.T @ scaled)
    return float(eigenvalues[-1] / max(eigenvalues[0], 1e-300))
