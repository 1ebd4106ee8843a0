"""Where a forecast starts from, and the results that hold a path with its band."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from varteach.core import checks, dates, limits
from varteach.core.arrays import Array, transpose
from varteach.core.errors import VarteachError
from varteach.core.reduced.dynamics import run_forward
from varteach.core.reduced.fitted import FittedVAR
from varteach.core.reduced.parameters import Parameters
from varteach.core.reduced.process import VARProcess
from varteach.core.result import Result
from varteach.core.sample import as_sample, as_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from varteach.plots.scene import Scene


@dataclass(frozen=True)
class Origin:
    """The data up to the forecast origin, and the dates and terms d_t after it."""

    past: pd.DataFrame
    dates: pd.Index
    terms: Array

    def project(self, parameters: Parameters, innovations: Array | float = 0.0) -> Array:
        """Run the VAR on from the last observations; returns [..., step, variable]."""
        lags = parameters.coefs.shape[-3]
        inputs = self.terms @ transpose(parameters.term_coefs) + innovations
        start = self.past.to_numpy()[len(self.past) - lags :]
        return run_forward(parameters.coefs, inputs[..., None], start[..., None])[..., 0]


def origin_of(model: VARProcess, steps: int, exog: Any, data: Any) -> Origin:
    """Start from the end of the model's sample, or of `data`."""
    steps = checks.whole_number(steps, "steps", 1, limits.MAX_HORIZON)
    if data is None:
        if not isinstance(model, FittedVAR):
            raise VarteachError(
                "A VARProcess has no observations to start from. Give them as data=."
            )
        future = dates.future_index(model.data.index, steps)
        return Origin(model.data, future, model.terms.future(future, exog))
    if model.term_names not in ((), ("const",)) or exog is not None:
        raise VarteachError(
            "data= works only for a model whose one term is a constant. Fit the model to the "
            "sample that ends at the origin you want."
        )
    past = as_sample(data)
    if isinstance(data, pd.DataFrame | dict):
        past = past.iloc[
            :, checks.positions(model.names, list(past.columns), "column in data called")
        ]
    if past.shape[1] != len(model.names) or len(past) < model.lags:
        raise VarteachError(
            f"data has shape {past.shape}, and needs at least {model.lags} rows and a column for "
            f"each of {checks.listed(model.names)}."
        )
    future = dates.future_index(past.index, steps)
    return Origin(
        past.set_axis(list(model.names), axis=1), future, np.ones((steps, len(model.term_names)))
    )


@dataclass(eq=False, repr=False)
class Outlook(Result):
    """`values`, `lower` and `upper` are [step − 1, variable], for `dates`."""

    values: Array
    lower: Array
    upper: Array
    level: float
    dates: pd.Index
    names: tuple[str, ...]
    units: tuple[str, ...]
    past: pd.DataFrame

    def to_frame(self) -> pd.DataFrame:
        """Return a row per date and, for each variable, its value and limits."""
        columns = pd.MultiIndex.from_product(
            [self.names, ["value", "lower", "upper"]], names=["variable", "bound"]
        )
        numbers = np.stack([self.values, self.lower, self.upper], axis=-1)
        return pd.DataFrame(numbers.reshape(len(self.dates), -1), self.dates, columns)

    def plot(self, actual: Any = None) -> Figure:
        """Draw the paths and bands after the latest data; `actual` adds what then happened."""
        return self.scene(actual).figure()

    def scene(self, actual: Any = None) -> Scene:
        """Describe what `plot` draws, for a panel to show."""
        from varteach.plots.fan import fan_scene

        others = self._companions()
        if actual is not None:
            outcome = as_table(actual, "actual").reindex(index=self.dates, columns=list(self.names))
            others["what happened"] = outcome.to_numpy()
        recent = self.past.iloc[-max(20, len(self.dates)) :]
        bands = {f"{100 * self.level:g}% band": (self.lower, self.upper)}
        return fan_scene(
            recent, self.dates, self.values, bands, self.units, type(self).__name__.lower(), others
        )

    def _companions(self) -> dict[str, Array]:
        return {}
