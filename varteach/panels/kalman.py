"""Chapter 21: the Kalman filter, one step at a time."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from varteach.core.basics.errors import VarteachError
from varteach.core.basics.sample import Data, check_not_constant, read_table
from varteach.core.basics.text import fixed, significant
from varteach.core.series.state_space import KalmanRun
from varteach.panels.machinery import controls, models
from varteach.panels.machinery.base import Panel, Settings
from varteach.panels.machinery.equations import block, number, total
from varteach.panels.machinery.timeline import Timeline
from varteach.panels.machinery.user_inputs import Given, given
from varteach.plots import Band, Chart, Line, Points, Rule, Scene, style
from varteach.plots.axis import padded
from varteach.plots.marks import Mark
from varteach.plots.scene import Handle

INFLATION = """
inflation = vt.growth(vt.load_dataset("us_quarterly")["deflator"])
data = inflation.loc["1970Q1":"1985Q4"].to_frame("inflation")
"""
RATIOS = [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 100]
STAGES = ["predict", "update", "smooth"]
NINETY = 1.645  # standard deviations on each side of a 90% band
COLORS = {
    "date before": style.GREY,
    "predicted": style.ORANGE,
    "observed": style.INK,
    "filtered": style.BLUE,
    "smoothed": style.GREEN,
}


class Belief(NamedTuple):
    mean: float
    variance: float


class KalmanPanel(Panel):
    """Track the level of one series, as a random walk seen with noise. Values may be missing."""

    def __init__(self, series: Data | None = None) -> None:
        source = given("data", None, INFLATION) if series is None else _with_holes(series)
        self._y, self._name = source.value.to_numpy()[:, 0], source.value.columns[0]
        self._dates, self._unit = Timeline(source.value.index), " (%)" * (series is None)
        start = self._dates.row("1974Q3") if series is None else len(self._y) // 2
        sliders = {
            "stage": controls.stops("stage", STAGES),
            "date": self._dates.slider("date", start, slice(1, None)),
            "ratio": controls.stops("signal/noise", RATIOS, 0.1),
        }
        super().__init__(sliders, given=[source])

    def script(self, settings: Settings) -> str:
        return (
            "seen = data.iloc[:, 0].dropna()\n"
            f"ratio = {settings['ratio']}\n"
            "noise = seen.diff().var() / (2 + ratio)  # so that Var Δy is as in the data\n"
            "space = vt.StateSpace(1, 1, ratio * noise, noise, seen.iloc[0], 100 * seen.var())\n"
            "result = space.filter(data)"
        )

    def _dragged(self, handle: str, x: float, y: float, start: Settings) -> Settings:
        return {"date": self._dates.values[max(1, self._dates.nearest(x))]}

    def _beliefs(self, run: KalmanRun, settings: Settings) -> dict[str, Belief]:
        """Return what has been worked out about the level by this stage, in order."""
        row = self._dates.row(settings["date"])
        every = [
            (run.filtered[row - 1, 0], run.filtered_cov[row - 1, 0, 0]),
            (run.predicted[row, 0], run.predicted_cov[row, 0, 0]),
            (self._y[row], self.variables["noise"]),
            (run.filtered[row, 0], run.filtered_cov[row, 0, 0]),
            (run.smoothed[row, 0], run.smoothed_cov[row, 0, 0]),
        ]
        known = every[: {"predict": 2, "update": 4, "smooth": 5}[settings["stage"]]]
        pairs = zip(COLORS, known, strict=False)
        return {name: Belief(*pair) for name, pair in pairs if not np.isnan(pair[0])}

    def draw(self, result: KalmanRun, settings: Settings) -> Scene:
        grid = [[self._history(result, settings)], [self._step(result, settings)]]
        return Scene(grid, heights=[3, 2], dates=self._dates.names)

    def _history(self, run: KalmanRun, settings: Settings) -> Chart:
        x, y, row = self._dates.x, self._y, self._dates.row(settings["date"])
        used = {"predict": row, "update": row + 1, "smooth": len(x)}[settings["stage"]]
        mean, cov, kind = run.filtered, run.filtered_cov, "filtered"
        marks: list[Mark] = [
            Rule(x=x[row]),
            Points(x[used:], y[used:], color=style.FAINT, size=4, hollow=True, reading=""),
            Points(x[:used], y[:used], color=style.INK, size=4, label="data seen"),
            Line(x[:used], mean[:used, 0], label=kind),
        ]
        if settings["stage"] == "smooth":
            mean, cov, kind = run.smoothed, run.smoothed_cov, "smoothed"
            marks.append(Line(x, mean[:, 0], color=COLORS[kind], label=kind))
        if settings["stage"] == "predict":
            marks.append(
                Points([x[row]], run.predicted[row], color=style.ORANGE, size=9, label="predicted")
            )
        level, half = mean[:used, 0], NINETY * np.sqrt(cov[:used, 0, 0])
        band = Band(x[:used], level - half, level + half, color=COLORS[kind], label="90% band")
        return Chart(
            [band, *marks],
            ylabel=f"{self._name}{self._unit}",
            ylim=padded((np.nanmin(y), np.nanmax(y)), 0.15),
            xticks=self._dates.ticks,
            handles=[Handle("date", x[row], hint="Drag the date along the chart.")],
        )

    def _step(self, run: KalmanRun, settings: Settings) -> Chart:
        beliefs, places = self._beliefs(run, settings), {n: -i for i, n in enumerate(COLORS)}
        centre, change = beliefs["predicted"].mean, self.variables["seen"].diff().std()
        marks: list[Mark] = [Rule(x=centre, color=style.ORANGE, style="dotted")]
        for name, (mean, variance) in beliefs.items():
            ends, y = mean + NINETY * np.sqrt(variance) * np.array([-1, 1]), places[name]
            marks += [
                Line(ends, [y, y], color=COLORS[name], width=3, reading=""),
                Points([mean], [y], color=COLORS[name], size=9, reading=""),
            ]
        low, high = np.nanmin(self._y) - 1.5 * change, np.nanmax(self._y) + 1.5 * change
        if high - low > 20 * change:  # on a trending series' whole range, a band would be a dot
            means = [each.mean for each in beliefs.values()]
            low, high = min(means) - 5 * change, max(means) + 5 * change
        return Chart(
            marks,
            title=f"The level in {settings['date']}: each estimate, with its 90% band",
            xlabel=f"{self._name}{self._unit}",
            xlim=(low, high),
            ylim=(-4.6, 0.6),
            yticks={place: name for name, place in places.items()},
        )

    def _gain(self, run: KalmanRun, settings: Settings) -> float:
        row = self._dates.row(settings["date"])
        return float(run.predicted_cov[row, 0, 0] / run.innovation_cov[row, 0, 0])

    def _beside(self, result: KalmanRun, settings: Settings) -> str:
        beliefs, noise = self._beliefs(result, settings), self.variables["noise"]
        (mean, variance), gain = beliefs["predicted"], self._gain(result, settings)
        added = f"{number(beliefs['date before'].variance)} + {number(settings['ratio'] * noise)}"
        text = block(
            "Predict",
            f"mean stays at <b>{number(mean)}</b>",
            f"variance = {added} = <b>{number(variance)}</b>",
        )
        if "observed" not in beliefs:
            return text
        new, surprise = beliefs["filtered"], beliefs["observed"].mean - mean
        moved = total([(mean, ""), (np.sign(surprise) * gain, f"× {number(abs(surprise))}")])
        return text + block(
            "Update",
            f"gain = {number(variance)} / ({number(variance)} + {number(noise)}) = "
            f"<b>{number(gain)}</b>",
            f"mean = {moved} = <b>{number(new.mean)}</b>",
            f"variance = {number(1 - gain)} × {number(variance)} = <b>{number(new.variance)}</b>",
        )

    def describe(self, result: KalmanRun, settings: Settings) -> str:
        beliefs, date = self._beliefs(result, settings), settings["date"]
        level = {name: significant(each.mean, 3) for name, each in beliefs.items()}
        if "smoothed" in level:
            step = (
                f"With all the data, the level in {date} is put at {level['smoothed']}; at the "
                f"time it was put at {level['filtered']}."
            )
        elif "observed" in level:
            step = (
                f"In {date} the prediction was {level['predicted']} and the observation "
                f"{level['observed']}. A gain of {fixed(self._gain(result, settings))} moves the "
                f"estimate to {level['filtered']}."
            )
        elif "filtered" in level:
            step = f"Nothing is observed in {date}, so the estimate stays at {level['filtered']}."
        else:
            step = f"Before {date} is seen, its level is predicted to be {level['predicted']}."
        surprises = result.innovations[~np.isnan(self._y), 0][1:]  # the first sets the start
        size = significant(np.sqrt(np.mean(surprises**2)), 3)
        return f"{step} Over the whole sample, the root mean squared surprise is {size}."


def _with_holes(series: Data) -> Given:
    """Return the user's series as a table called `data`, with its missing values kept."""
    table, calendar = read_table(series, "series")
    calendar.check_unbroken()
    models.require_variables(tuple(table.columns), 1, 1)
    seen = table.dropna()
    if len(seen) < 3:
        raise VarteachError("The filter's panel needs a series with at least three values.")
    check_not_constant(seen)
    if np.std(np.diff(seen.to_numpy()[:, 0])) <= 1e-9 * np.std(seen.to_numpy()):
        raise VarteachError("This series is a straight line, so it has no noise to filter out.")
    return Given(
        "data", series if isinstance(series, pd.DataFrame) and table.equals(series) else table
    )
