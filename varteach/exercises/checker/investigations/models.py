"""A student's fitted or identified model against the reference."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from varteach.core.basics import checks
from varteach.core.basics.arrays import Array
from varteach.core.estimation.bayesian import Posterior
from varteach.core.estimation.fitted import FittedVAR
from varteach.core.estimation.restricted import RestrictedVAR
from varteach.core.identification.cholesky import Cholesky
from varteach.core.identification.rotations.scheme import Rotations
from varteach.core.process.var import VARProcess
from varteach.core.series.vecm import VECM, CointegratedVAR
from varteach.core.structural.svar import StructuralVAR
from varteach.exercises.checker.investigations.comparison import (
    Differs,
    Rules,
    close,
    multiple,
    require_equal,
    scale_slip,
)
from varteach.exercises.checker.investigations.sampling import alike, require_enough
from varteach.exercises.checker.investigations.tables import compare_tables, in_our_order

_KINDS = {
    Posterior: "a posterior, from `vt.fit_bayesian_var`",
    CointegratedVAR: "a VECM, from `vt.fit_vecm`",
    RestrictedVAR: "a VAR with restricted coefficients",
    FittedVAR: "a VAR fitted by `vt.fit_var`",
    VARProcess: "a known `vt.VARProcess`",
    StructuralVAR: "an identified model, from `vt.identify`",
}


def kind_of(thing: Any) -> str:
    """Say what something is, and where possible which call makes it."""
    thing = _in_levels(thing)
    named = (words for kind, words in _KINDS.items() if isinstance(thing, kind))
    return next(named, f"a {type(thing).__name__}")


def _in_levels(model: Any) -> Any:
    return model.to_var() if isinstance(model, VECM) else model


def require_kind(theirs: Any, ours: Any) -> None:
    """Refuse one kind of model in place of another."""
    if kind_of(theirs) != kind_of(ours):
        raise Differs(f"This step asks for {kind_of(ours)}, and yours is {kind_of(theirs)}.")


def unlike_settings(theirs: Any, ours: Any, skip: Sequence[str] = ()) -> Iterator[str]:
    """Yield each plain public attribute in which two objects differ."""
    for name, value in vars(ours).items():
        other = getattr(theirs, name, value)
        plain = all(isinstance(each, int | float | str | None) for each in (value, other))
        is_note = any(str(each).endswith(".") for each in (value, other))  # a whole sentence
        if plain and not is_note and other != value and name[0] != "_" and name not in skip:
            yield f"Your `{name}` is {other!r}, and should be {value!r}."


def _specification(model: Any) -> dict[str, object]:
    settings: dict[str, object] = {"the lags": model.lags}
    if isinstance(model, FittedVAR):
        exog = model.terms.exog
        settings |= {
            "the trend": repr(model.trend),
            "the seasons that have dummies": model.terms.seasons or "none",
            "the number of exogenous variables": 0 if exog is None else exog.shape[1],
        }
    if isinstance(model, CointegratedVAR):
        settings |= {"the trend": repr(model._form.case), "the rank": model.rank}
    return settings


def compare_models(answer: Any, reference: Any, rules: Rules) -> list[int]:
    """Return the place of each of the reference's variables in the student's model, or refuse."""
    require_kind(answer, reference)
    theirs, ours = _in_levels(answer), _in_levels(reference)
    faults, order = [], list(range(len(ours.names)))
    try:
        if isinstance(ours, FittedVAR):
            order = compare_tables(
                theirs.data, ours.data, replace(rules, reseeded=lambda: ours.data)
            )
        elif set(theirs.names) == set(ours.names):
            order = [theirs.names.index(name) for name in ours.names]
        else:
            require_equal("the number of variables", len(theirs.names), len(ours.names))
    except Differs as fault:
        faults.append(f"The model's data differ. {fault}")
    for (what, wanted), given in zip(
        _specification(ours).items(), _specification(theirs).values(), strict=True
    ):
        try:
            require_equal(what, given, wanted)
        except Differs as fault:
            faults.append(str(fault))
    if faults:
        raise Differs(" ".join(faults))
    pairs = (theirs.coefs, ours.coefs), (theirs.sigma, ours.sigma)
    if all(close(in_our_order(x, order), right) for x, right in pairs):
        return order
    if isinstance(ours, Posterior):
        require_equal("the prior", type(theirs.prior).__name__, type(ours.prior).__name__)
        settings = " ".join(unlike_settings(theirs.prior, ours.prior))
        raise Differs(f"Check the prior. {settings or 'Its mean or its variance differs.'}")
    raise Differs(
        "The data and the lags are right, but the coefficients differ. Check any restrictions, "
        "cointegrating vectors, deterministic terms and exogenous variables."
    )


def paired(
    cost: Array, theirs: Sequence[str], ours: Sequence[str], aliases: dict[str, str]
) -> list[int]:
    """Give each of our labels one of theirs: the same name, or else the least `cost`."""
    from scipy.optimize import linear_sum_assignment  # slow to import, and seldom needed

    cost = np.nan_to_num(cost, nan=1e3, posinf=1e3).clip(max=1e3)
    for n, name in enumerate(ours):
        if not checks.has_default_names(ours) and not name.startswith("shock "):
            for known in (name, aliases.get(name)):
                if known in theirs:
                    cost[n, theirs.index(known)] -= 1e6
                    break
    return linear_sum_assignment(cost)[1].tolist()


def shock_places(
    theirs: Any, ours: Any, x: Array, right: Array, rules: Rules
) -> tuple[list[int], list[int]]:
    """Return which of their shocks, and which of ours, to compare. Shocks are on the last axis."""
    wanted = checks.positions(rules.shocks or ours.shock_names, ours.shock_names, "shock")
    if rules.shocks is None or len(theirs.shock_names) < len(wanted):
        require_equal("the number of shocks", len(theirs.shock_names), len(wanted))
    x, right = (each.reshape(-1, each.shape[-1]) for each in (x, right[..., wanted]))
    # Without signs, so that a shock which is upside down is still recognised.
    cost = np.nansum((np.abs(right)[:, :, None] - np.abs(x)[:, None, :]) ** 2, axis=0)
    names = [ours.shock_names[n] for n in wanted]
    cost = cost / max(cost.max(), 1e-300)
    return paired(cost, theirs.shock_names, names, rules.aliases), wanted


def _restrictions(svar: Any, names: Sequence[str]) -> list[list[str]]:
    """Describe each shock's restrictions, however they were spelt, with the variables `names`."""
    found = defaultdict(set)
    for each in svar.scheme.restrictions:
        parts = [type(each).__name__]
        if hasattr(each, "variable"):
            parts.append(f"on {names[checks.position(each.variable, svar.names)]}")
        if hasattr(each, "sign"):
            parts.append(f"({each.sign:+g})")
        for horizon in getattr(each, "_horizons", [None]):
            summed = "cumulated to" if horizon and each.cumulate else "at"
            when = [] if horizon is None else [f"{summed} horizon {horizon}"]
            found[each.shock].add(" ".join(parts + when))
    return sorted(map(sorted, found.values()))


def _require_restrictions(theirs: Any, ours: Any, order: list[int]) -> None:
    given = _restrictions(theirs, theirs.names)
    wanted = _restrictions(ours, [theirs.names[place] for place in order])
    if given != wanted:
        has, needs = ({each for shock in side for each in shock} for side in (given, wanted))
        faults = [f"You lack: {each}." for each in sorted(needs - has)[:2]]
        faults += [f"Not asked for: {each}." for each in sorted(has - needs)[:2]]
        detail = " ".join(faults) or "They are shared out wrongly among the shocks."
        raise Differs(f"Check the restrictions. {detail}")


def _scheme_fault(theirs: Any, ours: Any, order: list[int], x: Array, right: Array) -> str:
    if isinstance(theirs.scheme, Cholesky) and isinstance(ours.scheme, Cholesky):
        given = [theirs.names[n] for n in theirs.scheme._positions(theirs.names)]
        wanted = [theirs.names[order[n]] for n in ours.scheme._positions(ours.names)]
        return (
            f"Check the ordering: yours is {' → '.join(given)}, "
            f"and the step asks for {' → '.join(wanted)}."
        )
    if type(theirs.scheme) is not type(ours.scheme):
        return (
            f"Check the scheme: yours is `{type(theirs.scheme).__name__}`, "
            f"and the step asks for `{type(ours.scheme).__name__}`."
        )
    factors = [multiple(a, b) for a, b in zip(x.T, right.T, strict=True)]
    if all(factors) and (odd := [k for k in factors if k and not close(k, 1)]):
        return f"One of your shocks {scale_slip(odd[0])}."
    return (
        "The model is right, but the shocks differ. Check the restrictions or the instrument, "
        f"and the ordering of the variables that they refer to: {ours.description}."
    )


def compare_identified(theirs: Any, ours: StructuralVAR, rules: Rules) -> None:
    """Refuse an identified model that is not the reference."""
    require_kind(theirs, ours)
    order = compare_models(theirs.model, ours.model, rules)
    if isinstance(ours.scheme, Rotations) and isinstance(theirs.scheme, Rotations):
        _require_restrictions(theirs, ours, order)
    given, wanted = shock_places(theirs, ours, theirs.impact[order], ours.impact, rules)
    x, right = theirs.impact[order][:, given], ours.impact[:, wanted]
    if ours.draws is not None and theirs.draws is not None:
        require_enough(theirs.draws.impact, ours.draws.impact)
        if alike(theirs.draws.impact[:, order][..., given], ours.draws.impact[..., wanted]):
            return
    elif np.allclose(x, right, rtol=1e-4, atol=1e-5 * np.abs(right).max()):  # found by a search
        return
    raise Differs(_scheme_fault(theirs, ours, order, x, right))
