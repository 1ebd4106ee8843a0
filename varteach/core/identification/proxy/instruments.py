"""Lining an external instrument up with a model's residuals, and its first stage."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from varteach.core.basics.arrays import Array
from varteach.core.basics.dated_arguments import instrument_after_lags
from varteach.core.basics.errors import VarteachError
from varteach.core.basics.result import Result
from varteach.core.basics.sample import Data
from varteach.core.basics.text import fixed
from varteach.core.estimation.fitted import FittedVAR

if TYPE_CHECKING:
    from varteach.plots.scene import Scene

STRONG = 10.0  # Staiger and Stock's (1997) rule of thumb for F


def aligned_instrument(instrument: Data, model: FittedVAR) -> Array:
    """Return the instrument at each residual's date, with nan where it is not observed."""
    return instrument_after_lags(instrument, model.terms.calendar, model.lags)


def centred(z: Array) -> Array:
    """Return z less its mean, with zeros in its gaps, so that sums run over observed dates."""
    seen = ~np.isnan(z)
    filled = np.where(seen, z, 0.0)
    return seen * (
        filled
        - filled.sum(axis=-1, keepdims=True) / np.maximum(seen.sum(axis=-1, keepdims=True), 1)
    )


@dataclass(eq=False, repr=False)
class FirstStage(Result):
    """The regression of the target's residual on the instrument.

    `f` assumes a constant error variance. `robust_f` does not (HC0), and `robust_f_hc1` also
    corrects for degrees of freedom. `data` holds the two series.
    """

    coefficient: float
    f: float
    robust_f: float
    robust_f_hc1: float
    r_squared: float
    nobs: int
    data: pd.DataFrame

    @property
    def is_weak(self) -> bool:
        """Whether either F falls short of 10."""
        return min(self.f, self.robust_f) < STRONG

    def to_frame(self) -> pd.DataFrame:
        """Return the statistics as one row."""
        names = ["coefficient", "f", "robust_f", "robust_f_hc1", "r_squared", "nobs"]
        return pd.DataFrame([{name: getattr(self, name) for name in names}], index=["first stage"])

    def _scene(self) -> Scene:
        """Draw the residual against the instrument."""
        from varteach.plots.everyday import scatter_scene

        return scatter_scene(self.data.iloc[:, 0], self.data.iloc[:, 1])

    def _headline(self) -> str:
        return (
            f"First stage on {self.nobs} observations: F = {fixed(self.f, 1)}, robust F = "
            f"{fixed(self.robust_f, 1)}, R² = {fixed(self.r_squared, 3)}."
        )

    def _table(self) -> pd.DataFrame | None:
        return None


def partialled(values: Array, controls: Array) -> Array:
    """Return what least squares on the controls leaves of the values; batches are allowed."""
    lengths = np.linalg.norm(controls, axis=-2, keepdims=True)
    basis, sizes, _ = np.linalg.svd(
        controls / np.where(lengths > 0, lengths, 1), full_matrices=False
    )
    basis = basis * (sizes > 1e-10)[..., None, :]
    return values - basis @ (np.swapaxes(basis, -1, -2) @ values)


def first_stage(model: FittedVAR, z: Array, target: int, with_controls: bool) -> FirstStage:
    """Regress on a constant, and if asked on the VAR's regressors too, over the observed dates."""
    seen = ~np.isnan(z)
    controls = np.column_stack([np.ones(model.nobs), model.regressors][: 1 + with_controls])[seen]
    spare = (
        int(seen.sum()) - 1 - (len(set(model.regressor_names) | {"const"}) if with_controls else 1)
    )
    if spare < 1:
        raise VarteachError(
            "The instrument has fewer observations than there are controls. Use controls=False."
        )
    x, y = partialled(np.column_stack([z, model.residuals.to_numpy()[:, target]])[seen], controls).T
    if np.linalg.norm(x) < 1e-9 * np.linalg.norm(centred(z)) or abs(x @ y) < 1e-10 * np.linalg.norm(
        x
    ) * np.linalg.norm(y):
        raise VarteachError(
            "The instrument is exactly uncorrelated with the residual of "
            f"{model.names[target]!r}, as a "
            "regressor of the VAR would be, so it identifies nothing. "
            "Use a series from outside the model."
        )
    slope = x @ y / (x @ x)
    errors = y - slope * x
    squares, robust_squares = max(errors @ errors, 1e-300), max(x**2 @ errors**2, 1e-300)
    with np.errstate(over="ignore"):
        f, robust = slope**2 * (x @ x) * spare / squares, (x @ y) ** 2 / robust_squares
    data = pd.DataFrame(
        {"instrument": z[seen], f"{model.names[target]} residual": y}, model.residuals.index[seen]
    )
    return FirstStage(
        float(slope),
        float(f),
        float(robust),
        float(robust * (spare / len(x))),
        float(1 - squares / (y @ y)),
        len(x),
        data,
    )
