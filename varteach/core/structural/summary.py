"""From a statistic of an identified model to its values and bands, whatever their source."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from varteach.core import checks, limits
from varteach.core.arrays import Array, chunks, gather, quantiles
from varteach.core.errors import VarteachError
from varteach.core.reduced.parameters import Parameters
from varteach.core.reduced.process import require_finite
from varteach.core.reporting import track
from varteach.core.result import Immutable, Result

if TYPE_CHECKING:
    from varteach.core.structural.svar import StructuralVAR

# A function of the reduced form and S that accepts leading batch axes on both.
Statistic = Callable[[Parameters, Array], Array]


@dataclass(eq=False, repr=False)
class StructuralDraws(Immutable):
    """Equally weighted models: draws from a posterior, or members of an identified set."""

    parameters: Parameters
    impact: Array  # [draw, variable, shock]

    def __len__(self) -> int:
        return len(self.impact)


class Bands(Immutable, ABC):
    """A way to measure the sampling error of a statistic."""

    @abstractmethod
    def _interval(
        self, svar: StructuralVAR, statistic: Statistic, values: Array, level: float
    ) -> tuple[Array, Array]:
        """Return the lower and upper pointwise limits round `values`."""


class Summary(NamedTuple):
    values: Array
    lower: Array | None = None
    upper: Array | None = None
    level: float | None = None
    draws: Array | None = None


@dataclass(eq=False, repr=False)
class Estimate(Result):
    """A `Summary` with its labels.

    `lower` and `upper` are None without bands. `draws` holds every model's result where there is
    a posterior or an identified set, and `values` is then their pointwise median.
    """

    values: Array
    lower: Array | None
    upper: Array | None
    level: float | None
    draws: Array | None
    names: tuple[str, ...]
    shock_names: tuple[str, ...]


def tails(level: float) -> list[float]:
    """Return the two probabilities that bound a central interval."""
    return [(1 - level) / 2, (1 + level) / 2]


def summarise(
    svar: StructuralVAR, statistic: Statistic, bands: Bands | None, level: float
) -> Summary:
    """Evaluate `statistic` at the estimate, or take its pointwise median over the model's draws."""
    level = checks.probability(level)
    if svar.draws is None:
        values = require_finite(statistic(svar.model.parameters, svar.impact))
        if bands is None:
            return Summary(values)
        bands = checks.instance(bands, "bands", Bands, "a method such as vt.Bootstrap(seed=0)")
        lower, upper = bands._interval(svar, statistic, values, level)
        return Summary(values, lower, upper, level)
    if bands is not None:
        raise VarteachError(
            "This model is a set of draws, and its bands are their quantiles. Leave bands out; "
            "to add estimation error to an identified set, identify a posterior."
        )
    results = over_draws(svar.draws, statistic)
    median, lower, upper = quantiles(results, [0.5, *tails(level)])
    return Summary(median, lower, upper, level, results)


def over_draws(draws: StructuralDraws, statistic: Statistic) -> Array:
    """Evaluate `statistic` for every draw, in chunks, so that only the results fill memory."""
    each = statistic(draws.parameters[0], draws.impact[0]).size
    limits.check_size((len(draws), each), "The draws' results", "Use fewer draws or fewer periods.")
    parts = track(chunks(len(draws), each + draws.parameters.coefs[0].size), "Draws")
    results = (statistic(draws.parameters[part], draws.impact[part]) for part in parts)
    return require_finite(gather(results, len(draws)))
