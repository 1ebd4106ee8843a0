"""What an identification scheme must do, and the function that applies one."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import TYPE_CHECKING

from varteach.core import checks
from varteach.core.arrays import Array
from varteach.core.reduced.parameters import Parameters
from varteach.core.reduced.process import VARProcess, as_process
from varteach.core.result import Immutable

if TYPE_CHECKING:
    from varteach.core.bands.replicas import Replicas
    from varteach.core.structural.svar import StructuralVAR


class Scheme(Immutable, ABC):
    """A rule that turns a reduced form into an impact matrix S, where u = S ε."""

    @abstractmethod
    def _identify(self, model: VARProcess) -> StructuralVAR:
        """Identify the model at its own parameters."""

    @abstractmethod
    def _impacts(self, svar: StructuralVAR, draws: Parameters) -> Array:
        """Return S for each draw, [draw, variable, shock], with signs aligned to `svar`'s.

        A draw for which the scheme has no solution is filled with nan.
        """

    def _bootstrap_impacts(self, svar: StructuralVAR, replicas: Replicas) -> Array:
        """Return S for each bootstrap sample.

        A scheme that uses more than Σ and A overrides this.
        """
        return self._impacts(svar, replicas.parameters)

    def _check_bootstrap(self, method: str) -> None:
        """Refuse a way of resampling that is not valid for this scheme."""

    def _check_delta(self) -> None:
        """Refuse the delta method if S is not a function of the reduced form alone."""


def identify(model: VARProcess, scheme: Scheme) -> StructuralVAR:
    """Find the shocks ε behind the innovations u = S ε, by the assumptions in `scheme`.

    `model` is a process, a fitted VAR or a posterior; a posterior is identified draw by draw.
    """
    model = as_process(model)
    scheme = checks.instance(
        scheme, "scheme", Scheme, "an identification scheme such as vt.Cholesky()"
    )
    svar = scheme._identify(model)
    if model.draws is None or svar.draws is not None:
        return svar
    return svar._with_draws(model.draws, scheme._impacts(svar, model.draws))
