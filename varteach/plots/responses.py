"""A grid of impulse responses: a row per variable and a column per shock."""

from collections.abc import Mapping, Sequence

import numpy as np

from varteach.plots import style
from varteach.plots.marks import Band, Line, LineStyle, Mark, Points, Rule
from varteach.plots.scene import Chart, Scene

_OTHERS: list[tuple[str, LineStyle]] = [
    (style.INK, "dashed"), (style.GREY, "dotted"), (style.GREY, "solid"), (style.INK, "dotted"),
]  # fmt: skip


def response_scene(
    values: np.ndarray,
    labels: Sequence[str],
    shock_names: Sequence[str],
    period: str,
    *,
    rows: Sequence[int],
    columns: Sequence[int],
    band: tuple[np.ndarray, np.ndarray] | None = None,
    band_label: str = "",
    label: str = "",
    against: Mapping[str, np.ndarray] | None = None,
    faint: tuple[str, np.ndarray] | None = None,
    zeros: np.ndarray | None = None,
    in_view: np.ndarray | None = None,
    noun: str = "shock",
) -> Scene:
    """Chart `values`, [horizon, variable, shock], for the chosen rows and columns.

    `faint` names a batch of responses to put behind; `zeros` marks impacts assumed to be zero.
    The axes also make room for the values in `in_view`, [any, variable, shock].
    """
    horizons = np.arange(len(values))
    # One shock's responses read best side by side.
    sideways = len(columns) == 1 and len(rows) > 1

    def chart(row: int, column: int) -> Chart:
        color = style.color(column)
        marks: list[Mark] = [Rule(y=0)]
        if in_view is not None:
            marks += [Rule(y=y, alpha=0) for y in in_view[:, row, column]]
        if band is not None:
            lower, upper = (limit[:, row, column] for limit in band)
            marks.append(Band(horizons, lower, upper, color=color, label=band_label))
        if faint is not None and len(faint[1]):
            paths = faint[1][:, :, row, column].T
            marks.append(
                Line(horizons, paths, color=style.GREY, alpha=0.5, width=0.9, label=faint[0])
            )
        marks.append(
            Line(horizons, values[:, row, column], color=color, label=label if against else "")
        )
        if len(values) == 1:
            marks.append(Points(horizons, values[:, row, column], color=color))
        for number, (name, other) in enumerate((against or {}).items()):
            ink, dash = _OTHERS[number % len(_OTHERS)]
            path = other[: len(values), row, column]
            marks.append(
                Line(horizons[: len(path)], path, color=ink, style=dash, width=1.6, label=name)
            )
        if zeros is not None and zeros[row, column]:
            marks.append(
                Points([0], [0], color=style.INK, size=8, hollow=True, label="assumed zero")
            )
        last = max(len(values) - 1, 1)
        return Chart(
            marks,
            title=f"{shock_names[column]} {noun}" if sideways or row == rows[0] else "",
            xlabel=f"{period}s" if sideways or row == rows[-1] else "",
            ylabel=labels[row] if column == columns[0] else "",
            xlim=(-0.04 * last, last),
            xticks="integer",
            yticks="auto" if column == columns[0] else "none",
            share_y=f"row {row}",
        )

    if sideways:
        return wrapped([chart(row, columns[0]) for row in rows])
    grid = [[chart(row, column) for column in columns] for row in rows]
    return Scene(grid, size=(min(300 + 170 * len(columns), 820), max(100 + 125 * len(rows), 260)))


def wrapped(charts: Sequence[Chart], across: int = 3) -> Scene:
    """Put the charts in rows of at most `across`; four make a square."""
    across = 2 if len(charts) == 4 else across
    grid = [charts[first : first + across] for first in range(0, len(charts), across)]
    return Scene(grid, size=(780 if len(charts) > 1 else 520, 70 + 190 * len(grid)))
