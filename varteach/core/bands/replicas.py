"""Bootstrap samples: the fitted VAR run again on resampled residuals, and refitted."""

from dataclasses import dataclass

import numpy as np

from varteach.core.arrays import Array
from varteach.core.reduced.dynamics import run_forward
from varteach.core.reduced.fitted import FittedVAR
from varteach.core.reduced.parameters import Parameters


@dataclass(frozen=True)
class Replicas:
    """A chunk of bootstrap draws."""

    parameters: Parameters
    samples: Array  # [draw, time, variable], presample included
    rows: Array  # [draw, fitted time]: which residual each period received


def rebuild_samples(model: FittedVAR, parameters: Parameters, innovations: Array) -> Array:
    """Run the VAR from the data's first rows on `innovations`, [draw, time, variable]."""
    start = model.data.to_numpy()[: model.lags]
    drift = model.terms.values[model.lags :] @ parameters.term_coefs.T
    # With the draws on the last axis, each period is a single matrix product for all of them.
    paths = run_forward(parameters.coefs, np.moveaxis(innovations + drift, 0, -1), start[..., None])
    samples = np.empty((len(innovations), len(start) + len(paths), len(model.names)))
    samples[:, : model.lags] = start
    samples[:, model.lags :] = np.moveaxis(paths, -1, 0)
    return samples
