"""Local projections (Jordà 2005): one regression for each horizon."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from varteach.core.basics import checks, limits
from varteach.core.basics.arrays import Array, transpose
from varteach.core.basics.dated_arguments import instrument_after_lags
from varteach.core.basics.errors import VarteachError, WeakInstrumentWarning
from varteach.core.basics.estimate import Level, band_levels, banded, normal_limits
from varteach.core.basics.reporting import notify, track
from varteach.core.basics.sample import Data, Sample, read_sample
from varteach.core.basics.text import fixed
from varteach.core.basics.units import Units, change_unit, units_of
from varteach.core.estimation.regression_checks import check_not_collinear, checked_regression
from varteach.core.estimation.terms import terms_for
from varteach.core.process.responses import Responses
from varteach.core.structural.responses import cumulated_rows

STANDARD_ERRORS = ["hc1", "hc0", "newey_west", "classical"]
SPARE_ROWS = 10  # beyond one for each regressor, for a standard error to mean anything


@dataclass(eq=False, repr=False, kw_only=True)
class Projections(Responses):
    """Responses to a unit shock, with `standard_errors` of the same shape.

    `nobs` and, with an instrument, `first_stage_f` have an entry for each horizon.
    """

    standard_errors: Array
    nobs: Array
    first_stage_f: Array | None

    def variance_shares(self) -> Array:
        """Projections on one shock say nothing of the others, so there are no shares."""
        raise VarteachError("Projections give no variance shares. Use a VAR's .fevd().")

    def _headline(self) -> str:
        stage = self.first_stage_f
        strength = (
            ""
            if stage is None or stage[0] > 1e12
            else f" First-stage F on impact: {fixed(stage[0], 1)}."
        )
        return f"{super()._headline()} By local projections on {self.nobs[0]} dates.{strength}"


def slopes(
    y: Array, x: Array, z: Array, dates: Array, controls: int, se: str, h: int
) -> tuple[Array, Array]:
    """Return b = z′y / z′x and its standard error. With z = x this is OLS.

    All three are [..., row, column], and have been cleared of this many `controls`.
    """
    zx, spare = transpose(z) @ x, len(dates) - controls - 1
    b = transpose(z) @ y / zx
    errors = y - x * b
    if se == "classical":
        variance = _squares(z) * _squares(errors) / spare
    elif se == "newey_west":
        # Bartlett's weights up to lag h + 1 are the squares of sums over h + 2 dates in a row.
        width = h + 2
        spaced = np.zeros((*y.shape[:-2], np.ptp(dates) + 2 * width, y.shape[-1]))
        spaced[..., dates - dates[0] + width, :] = z * errors
        running = spaced.cumsum(axis=-2)
        variance = _squares(running[..., width:, :] - running[..., :-width, :]) / width
    else:
        variance = _squares(z * errors) * (len(dates) / spare if se == "hc1" else 1)
    return b[..., 0, :], np.sqrt(variance) / np.abs(zx[..., 0])


def _squares(columns: Array) -> Array:
    return np.einsum("...ti,...ti->...i", columns, columns)


def _two_stage(
    outcomes: Array, x: Array, z: Array, basis: Array, dates: Array, se: str, h: int
) -> tuple[Array, Array, float]:
    """Return the slopes on x with z as its instrument, their errors, and the first-stage F."""
    columns = np.column_stack([x, z, outcomes])
    cleared = columns - basis @ np.linalg.solve(basis.T @ basis, basis.T @ columns)
    x, z, y = cleared[:, :1], cleared[:, 1:2], cleared[:, 2:]
    options = dates, basis.shape[1], checks.one_of(se, "se", STANDARD_ERRORS), h
    with np.errstate(divide="ignore", over="ignore"):
        f = np.divide(*slopes(x, z, z, *options))[0] ** 2
    return *slopes(y, x, z, *options), f


def local_projections(
    data: Data,
    shock: checks.Name,
    lags: int = 4,
    horizon: int = 12,
    instrument: Data | None = None,
    se: str = "hc1",
    *,
    level: Level = 0.9,
    cumulate: bool | checks.Names = False,
    trend: str = "c",
    exog: Data | None = None,
    units: Units = None,
) -> Projections:
    """Regress each variable at t + h on `shock` at t and `lags` lags of all, up to `horizon`.

    The variables before `shock` in the data's order are controls at date t, as in a Cholesky
    ordering. With an `instrument` nothing at t is, and the regressions are two-stage.
    `se` is "hc1" or "hc0", which the lags make valid (Montiel Olea and Plagborg-Møller 2021),
    "newey_west" with h + 1 lags, or "classical". `cumulate` sums outcomes from t to t + h.
    """
    sample = read_sample(data)
    names, y = tuple(sample.table.columns), sample.table.to_numpy()
    column, summed = checks.position(shock, names), cumulated_rows(cumulate, names)
    before = column if instrument is None else 0
    design = _design(sample, lags, horizon, column, before, trend, exog, instrument)
    found = []
    for h in track(range(horizon + 1), "Projections"):
        t, z, basis = design.at(h)
        outcomes = y[t + h]
        outcomes[:, summed] = _sums(y[:, summed], t, h)
        found.append(_two_stage(outcomes, y[t, column], z, basis, t, se, h))
    values, errors, f = map(np.array, zip(*found, strict=True))
    # On impact these are identities, which should not show rounding error.
    values[0, :before], values[0, column] = 0, 1
    errors[0, :before] = errors[0, column] = 0
    return design.result(
        values, errors, None if instrument is None else f, level,
        names=names, shock_names=(names[column],), impulse="a unit shock",
        units=tuple(map(change_unit, units_of(units, names))),
        cumulated=tuple(names[row] for row in summed),
    )  # fmt: skip


def cumulative_multipliers(
    data: Data,
    outcome: checks.Name,
    policy: checks.Name,
    shock: checks.Name | None = None,
    lags: int = 4,
    horizon: int = 20,
    se: str = "hc1",
    *,
    level: Level = 0.9,
    trend: str = "c",
    exog: Data | None = None,
) -> Projections:
    """Regress `outcome` summed from t to t + h on `policy` summed likewise.

    This is Ramey and Zubairy's (2018) multiplier in one step.
    The instrument is the column `shock` at t: by default `policy` itself, which is Blanchard and
    Perotti's (2002) timing. The two sums must be in one unit, such as shares of trend GDP.
    `se` is as in `local_projections`.
    """
    sample = read_sample(data)
    names, y = tuple(sample.table.columns), sample.table.to_numpy()
    pair = checks.positions([outcome, policy], names)
    column = pair[1] if shock is None else checks.position(shock, names)
    design, found = _design(sample, lags, horizon, column, 0, trend, exog), []
    for h in track(range(horizon + 1), "Projections"):
        t, z, basis = design.at(h)
        sums = _sums(y[:, pair], t, h)
        found.append(_two_stage(sums[:, :1], sums[:, 1], z, basis, t, se, h))
    values, errors, f = map(np.array, zip(*found, strict=True))
    return design.result(
        values, errors, f, level,
        names=(f"{names[pair[0]]} multiplier",), shock_names=(names[column],),
        impulse=f"a cumulated unit of {names[pair[1]]}", units=("",),
    )  # fmt: skip


def _sums(y: Array, t: Array, h: int) -> Array:
    return np.lib.stride_tricks.sliding_window_view(y, h + 1, axis=0)[t].sum(axis=-1)


@dataclass(frozen=True)
class _Design:
    """The dates t at which the instrument z is seen, and a basis of the controls there."""

    sample: Sample
    dates: Array
    z: Array
    basis: Array

    def count(self, h: int) -> int:
        return int((self.dates + h < len(self.sample.table)).sum())

    def at(self, h: int) -> tuple[Array, Array, Array]:
        rows = slice(self.count(h))
        return self.dates[rows], self.z[rows], self.basis[rows]

    def result(
        self, values: Array, errors: Array, f: Array | None, level: Level, **labels: Any
    ) -> Projections:
        if f is not None and (weak := f < 10).any():
            notify(
                f"The instrument is weak at {weak.sum()} of {len(f)} horizons, from horizon "
                f"{weak.argmax()}: its first-stage F falls to {fixed(f.min(), 1)}, where 10 is the "
                "usual threshold. The bands there may mislead.",
                WeakInstrumentWarning,
            )
        values, errors = values[..., None], errors[..., None]
        return Projections(
            *banded(values, normal_limits(values, errors, band_levels(level))),
            period=self.sample.calendar.period,
            standard_errors=errors,
            nobs=np.array([self.count(h) for h in range(len(values))]),
            first_stage_f=f,
            **labels,
        )


def _design(
    sample: Sample,
    lags: int,
    horizon: int,
    column: int,
    before: int,
    trend: str,
    exog: Data | None,
    instrument: Data | None = None,
) -> _Design:
    """With no `instrument`, `column` is its own. The first `before` columns are controls at t."""
    table, calendar = sample
    lags = checks.whole_number(lags, "lags", 0, limits.MAX_LAGS)
    horizon = checks.whole_number(horizon, "horizon", 0, limits.MAX_HORIZON)
    terms = terms_for(calendar, trend, exog=exog, lags=lags)
    lagged, now = checked_regression(table, lags, terms)
    z = now[:, column] if instrument is None else instrument_after_lags(instrument, calendar, lags)
    seen, controls = ~np.isnan(z), np.hstack([lagged, now[:, :before]])
    dates, needed = lags + np.flatnonzero(seen), controls.shape[1] + SPARE_ROWS
    if (last := int((dates + horizon < len(table)).sum())) < needed:
        longest = len(table) - 1 - dates[needed - 1] if len(dates) >= needed else -1
        remedy = f"a horizon of at most {longest}, " * bool(longest >= 0)
        raise VarteachError(
            f"Horizon {horizon} leaves too few rows: {last}, where {controls.shape[1] + 1} "
            f"regressors need {needed}. Use {remedy}fewer lags or a longer sample."
        )
    owners = [*terms.names, *list(table.columns) * lags, *table.columns[:before], "instrument"]
    check_not_collinear(np.column_stack([controls, z])[seen][:last], owners)
    return _Design(sample, dates, z[seen], np.linalg.qr(controls[seen])[0])
