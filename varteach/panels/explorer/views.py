"""The explorer's pictures and sentences."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from varteach.core.basics.text import counted, significant
from varteach.core.basics.units import amount
from varteach.core.identification.max_share import MaxShare
from varteach.core.process.responses import Responses
from varteach.core.structural.local_projections import Projections
from varteach.panels.explorer.schemes import regime_words, scheme_sentence
from varteach.panels.explorer.script import PROJECTIONS
from varteach.panels.machinery import models
from varteach.panels.machinery.model_checks import diagnostics_scene, diagnostics_sentence
from varteach.plots import Chart, Scene
from varteach.plots.everyday import lines_chart
from varteach.plots.history import contributions_chart
from varteach.plots.responses import wrapped
from varteach.plots.shares import shares_scene


def _stacked(charts: list[Chart]) -> Scene:
    """Give charts over time all the width that they can have."""
    return wrapped(charts, 2) if len(charts) > 3 else Scene([[chart] for chart in charts])


def view_scene(view: str, variables: Mapping[str, Any], transforms: list[str]) -> Scene:
    """Draw the script's result."""
    result = variables["result"]
    if view == "data":
        return _stacked(
            [
                lines_chart(result[[name]], title=name, ylabel="" if kind == "as it is" else kind)
                for name, kind in zip(result, transforms, strict=True)
            ]
        )
    if view == "diagnostics":
        return diagnostics_scene(variables)
    if view == "variance shares":
        return shares_scene(result.values, result.names, result.shock_names, result.period)
    if view == "history":
        charts = [
            contributions_chart(
                result.dates, result.values[:, row], name, result.units[row], result.shock_names
            )
            for row, name in enumerate(result.names)
        ]
        return _stacked(charts)
    if view == PROJECTIONS:
        return variables["responses"].scene(
            shocks=result.shock_names, label="VAR", against={PROJECTIONS: result}
        )
    return result.scene()


def view_sentence(view: str, variables: Mapping[str, Any]) -> str:
    """Read the script's result out."""
    result = variables["result"]
    if view == "data":
        blanks = int(result.isna().to_numpy().sum())
        return (
            f"{counted(result.shape[1], 'variable')} from {result.index[0]} to "
            f"{result.index[-1]}, with {counted(blanks, 'blank value')}."
        )
    if view == "diagnostics":
        return diagnostics_sentence(variables)
    first = result.names[0]
    if view == "forecasts":
        value, low, high = (
            significant(each[-1, 0], 3) for each in (result.values, result.lower, result.upper)
        )
        return (
            f"The forecast of {first} for {result.dates[-1]} is {value}, with a 90% interval from "
            f"{low} to {high}."
        )
    svar = variables["svar"]
    opening, shock = scheme_sentence(svar), svar.shock_names[-1]
    if view == PROJECTIONS:
        return f"{opening} {_comparison(variables['responses'], result)}"
    max_share = isinstance(svar.scheme, MaxShare)
    row = svar.names.index(svar.scheme.target) if max_share else 0
    name = result.names[row]
    if view == "responses":
        return (
            f"{opening} After a one-standard-deviation {shock} shock{regime_words(svar)}, "
            f"{models.read_response(result, name, shock)}."
        )
    part = result.values[-1, row, len(svar.shock_names) - 1]
    if view == "history":
        return (
            f"{opening} By {result.dates[-1]}, {shock} shocks had contributed {significant(part)} "
            f"to {name}."
        )
    plain = ", not cumulated" * (max_share and svar.scheme.cumulate)
    return (
        f"{opening} At step {len(result.values)}, the {shock} shock accounts for {part:.0%} of "
        f"the forecast-error variance of {name}{plain}{regime_words(svar)}."
    )


def _comparison(responses: Responses, projections: Projections) -> str:
    """Read both estimates where the VAR's response peaks, for the first variable not shocked."""
    (shock,), names = projections.shock_names, projections.names
    row = int(names[0] == shock and len(names) > 1)
    path = responses.path(names[row], shock).to_numpy()
    peak = int(abs(path).argmax())
    lower, upper = projections.bands[0.9]
    by_var, projected, low, high = (
        amount(each, projections.units[row])
        for each in (
            path[peak],
            *(cube[peak, row, 0] for cube in (projections.values, lower, upper)),
        )
    )
    name = "cumulated " * (names[row] in projections.cumulated) + names[row]
    when = f"in {projections.period} {peak}" if peak else "on impact"
    size = amount(1, projections.units[names.index(shock)])
    return (
        f"After a shock that raises {shock} by {size}, {name} moves {when} by {by_var} in the VAR, "
        f"and by {projected} in the projection (90% band {low} to {high})."
    )


def view_table(view: str, variables: Mapping[str, Any]) -> pd.DataFrame:
    """Return the numbers behind the picture."""
    if view == "diagnostics":
        return pd.concat([test.to_frame() for test in variables["tests"].values()])
    if view == PROJECTIONS:
        projections = variables["result"]
        both = {"VAR": variables["responses"], PROJECTIONS: projections}
        frames = {name: each.to_frame() for name, each in both.items()}
        return pd.concat(
            {name: _one_shock(frame, *projections.shock_names) for name, frame in frames.items()},
            axis=1,
        )
    return variables["result"] if view == "data" else variables["result"].to_frame()


def _one_shock(frame: pd.DataFrame, shock: str) -> pd.DataFrame:
    """Keep one shock's columns, under the same three headings with bands or without."""
    columns = [column for column in frame.columns if column[1] == shock]
    headings = pd.MultiIndex.from_tuples([(*column, "value")[:3] for column in columns])
    return frame[columns].set_axis(headings, axis=1)
