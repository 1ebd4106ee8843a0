"""Responses to the reduced form's own innovations, which identify nothing."""

import dataclasses

import numpy as np

from varteach.core import checks
from varteach.core.arrays import Array
from varteach.core.reduced.parameters import Parameters
from varteach.core.reduced.process import VARProcess
from varteach.core.structural.responses import FORECAST_ERRORS, Responses
from varteach.core.structural.scheme import Scheme, identify
from varteach.core.structural.summary import Bands
from varteach.core.structural.svar import StructuralVAR


class _Identity(Scheme):
    """S = I. Private, because correlated innovations would give meaningless decompositions."""

    def _identify(self, model: VARProcess) -> StructuralVAR:
        return StructuralVAR(model, self, np.eye(len(model.names)), model.names, "nothing")

    def _impacts(self, svar: StructuralVAR, draws: Parameters) -> Array:
        return np.broadcast_to(np.eye(len(svar.names)), draws.sigma.shape)


def forecast_error_responses(
    model: VARProcess,
    horizon: int = 20,
    bands: Bands | None = None,
    level: float = 0.9,
    *,
    cumulate: bool | checks.Names = False,
) -> Responses:
    """Return Φ_0 … Φ_horizon: the responses to one unit of one innovation, the others
    held at zero.
    """
    found = identify(model, _Identity()).irf(horizon, bands, level, cumulate=cumulate)
    return dataclasses.replace(found, impulse=FORECAST_ERRORS)
