"""How often a band contains the truth: a Monte Carlo experiment on a known process."""

from __future__ import annotations

import dataclasses
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from varteach.core.basics import checks, limits
from varteach.core.basics.arrays import Array, Seed
from varteach.core.basics.errors import VarteachError
from varteach.core.basics.reporting import track
from varteach.core.basics.result import Result
from varteach.core.basics.text import fixed
from varteach.core.estimation.fitted import FittedVAR, fit_var
from varteach.core.estimation.resampling import Replicas
from varteach.core.process.parameters import Parameters
from varteach.core.process.var import VARProcess, as_process
from varteach.core.structural.bands.bootstrap import Bootstrap
from varteach.core.structural.scheme import ImpactFormula, Scheme, identify
from varteach.core.structural.summary import Bands

if TYPE_CHECKING:
    from varteach.plots.scene import Scene


@dataclass(eq=False, repr=False)
class Coverage(Result):
    """`lower` and `upper` are [method, sample, horizon] for one response, whose path is `truth`."""

    lower: Array
    upper: Array
    truth: Array
    level: float
    methods: tuple[str, ...]

    @property
    def covered(self) -> Array:
        """Whether each band contained the truth, [method, sample, horizon]."""
        slack = 1e-12 * np.abs(self.truth).max()
        return (self.lower - slack <= self.truth) & (self.truth <= self.upper + slack)

    @property
    def joint(self) -> pd.Series:
        """The share of samples in which each method's band contained the whole path."""
        return pd.Series(
            self.covered.all(axis=2).mean(axis=1), list(self.methods), name="joint coverage"
        )

    def to_frame(self) -> pd.DataFrame:
        """Return the pointwise coverage, with a row per horizon and a column per method."""
        horizons = pd.RangeIndex(len(self.truth), name="horizon")
        return pd.DataFrame(self.covered.mean(axis=1).T, horizons, list(self.methods))

    def _scene(self) -> Scene:
        """Draw coverage by horizon against the promised level."""
        from varteach.plots.diagnostics import coverage_chart
        from varteach.plots.scene import Scene

        return Scene([[coverage_chart(self.to_frame(), self.level)]], size=(640, 300))

    def _headline(self) -> str:
        samples = self.lower.shape[1]
        error = fixed(np.sqrt(self.level * (1 - self.level) / samples))
        return (
            f"Coverage of {100 * self.level:g}% bands in {samples:,} samples (simulation error "
            f"about {error})."
        )


KeptRefits = dict[Hashable, tuple[list[Replicas], Mapping[str, Any]]]


@dataclass(eq=False, kw_only=True)
class _SharingBootstrap(Bootstrap):
    """One of a sample's bootstraps. Those that resample alike begin with the same refits."""

    kept: KeptRefits

    def _refits(
        self, model: FittedVAR, truth: Parameters, rng: np.random.Generator, starts: Sequence[int]
    ) -> Iterator[Replicas]:
        if len(self._chunks(model)) > 1:  # too many to keep
            return super()._refits(model, truth, rng, starts)
        # The generator's state tells a bias correction's second round from its first.
        key = self.draws, self.method, self.block_length, str(rng.bit_generator.state)
        if key not in self.kept:
            made = list(super()._refits(model, truth, rng, starts))
            self.kept[key] = made, rng.bit_generator.state
        made, rng.bit_generator.state = self.kept[key]
        return iter(made)


def coverage(
    process: VARProcess,
    methods: Mapping[str, Bands],
    periods: int = 100,
    horizon: int = 12,
    *,
    samples: int = 200,
    level: float = 0.9,
    variable: checks.Name | None = None,
    shock: checks.Name | None = None,
    scheme: Scheme | None = None,
    seed: Seed = None,
) -> Coverage:
    """Simulate, fit and draw each method's band `samples` times.

    The response is that of `variable` (default: the last) to `shock` (default: the first) under
    `scheme` (default: Cholesky). `seed` governs the bootstraps too.
    """
    process = as_process(process, "process")
    scheme = ImpactFormula(np.linalg.cholesky) if scheme is None else scheme
    if process.draws is not None or process.term_names not in ((), ("const",)):
        raise VarteachError(
            "The experiment needs one known process whose only term is a constant, such as "
            "vt.VARProcess(model.coefs, model.sigma)."
        )
    level = checks.probability(level)
    samples = checks.whole_number(samples, "samples", 1, limits.MAX_DRAWS)
    if (
        not isinstance(methods, Mapping)
        or not methods
        or not all(isinstance(each, Bands) for each in methods.values())
    ):
        raise VarteachError('methods must name some bands, such as {"delta": vt.Delta()}.')
    truth = identify(process, scheme).irf(horizon)
    row = checks.position(truth.names[-1] if variable is None else variable, truth.names)
    column = checks.position(
        truth.shock_names[0] if shock is None else shock, truth.shock_names, "shock"
    )
    if truth.draws is not None:
        raise VarteachError("An identified set has no one true response for a band to cover.")
    shape = (2, len(methods), samples, horizon + 1)
    limits.check_size(shape, "The experiment", "Use fewer samples.")
    edges, rng = np.empty(shape), checks.generator(seed)
    for sample in track(range(samples), "Samples"):
        svar = identify(fit_var(process.simulate(periods, rng), process.lags), scheme)
        shared_seed = int(rng.integers(2**32))
        refits: KeptRefits = {}
        for number, bands in enumerate(methods.values()):
            if type(bands) is Bootstrap:
                bands = _SharingBootstrap(**vars(bands), kept=refits)
            if isinstance(bands, Bootstrap):
                bands = dataclasses.replace(bands, seed=shared_seed)
            found = svar.irf(horizon, bands, level)
            edges[:, number, sample] = np.array([found.lower, found.upper])[:, :, row, column]
    return Coverage(
        edges[0], edges[1], truth.values[:, row, column], level, tuple(map(str, methods))
    )
