"""Second moments of a stable VAR."""

import numpy as np

from varteach.core.arrays import Array
from varteach.core.reduced.dynamics import companion_matrix


def autocovariances(coefs: Array, sigma: Array, lags: int) -> Array:
    """Return Γ_0 … Γ_lags, where Γ_h = E[(y_t − μ)(y_{t-h} − μ)′].

    The companion state's variance V solves the Lyapunov equation V = F V F′ + Σ*, with Σ in the
    top left of Σ*. Γ_h is then the top left block of F^h V. `sigma` may be singular.
    """
    from scipy.linalg import matrix_balance, solve_discrete_lyapunov

    size = len(sigma)
    # Rescaling the states keeps the solver accurate when the variables' units are far apart.
    companion, (scale, _) = matrix_balance(companion_matrix(coefs), permute=False, separate=True)
    units = np.outer(scale[:size], scale[:size])
    noise = np.zeros_like(companion)
    noise[:size, :size] = sigma / units
    variance = solve_discrete_lyapunov(companion, noise, method="bilinear")
    column = ((variance + variance.T) / 2)[:, :size]
    gammas = np.empty((lags + 1, size, size))
    for lag in range(lags + 1):
        gammas[lag] = column[:size] * units
        column = companion @ column
    return gammas
