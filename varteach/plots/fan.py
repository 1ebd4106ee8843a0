"""Forecast paths and their bands, after the latest data."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from varteach.plots import style
from varteach.plots.axis import time_axis
from varteach.plots.marks import Band, Line, Mark
from varteach.plots.responses import wrapped
from varteach.plots.scene import Chart, Scene


def fan_scene(
    past: pd.DataFrame,
    dates: pd.Index,
    values: np.ndarray,
    bands: Mapping[str, tuple[np.ndarray, np.ndarray]],
    units: Sequence[str],
    label: str,
    others: Mapping[str, np.ndarray],
) -> Scene:
    """Chart each variable; `values`, the `bands` and the `others` are [step − 1, variable]."""
    before, ticks = time_axis(past.index)
    after = np.r_[before[-1], time_axis(dates)[0]]
    charts = []
    for column, (name, seen) in enumerate(past.items()):

        def joined(
            future: np.ndarray, last: float = seen.iloc[-1], column: int = column
        ) -> np.ndarray:
            return np.r_[last, future[:, column]]

        marks: list[Mark] = [
            Band(after, joined(lower), joined(upper), alpha=0.18 + 0.1 * number, label=band)
            for number, (band, (lower, upper)) in enumerate(bands.items())
        ]
        marks.append(Line(before, seen.to_numpy(), color=style.INK, width=1.5, label="data"))
        for number, (other, path) in enumerate(others.items()):
            color = [style.VERMILION, style.GREY][number % 2]
            marks.append(
                Line(after, joined(path), color=color, width=1.6, style="dashed", label=other)
            )
        marks.append(Line(after, joined(values), label=label))
        xlabel = "" if ticks == "years" else "period"
        charts.append(
            Chart(marks, title=str(name), xlabel=xlabel, ylabel=units[column], xticks=ticks)
        )
    return wrapped(charts)
