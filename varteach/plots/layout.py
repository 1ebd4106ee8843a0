"""Where each chart of a scene goes, in pixels from the bottom left, with room for every label."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from varteach.plots import axis, style
from varteach.plots.frame import Frame
from varteach.plots.legend import Entry, legend_entries
from varteach.plots.marks import Bars, Points
from varteach.plots.scene import Chart, Limits, Scene
from varteach.plots.typeset import Label, fitted, wrap

EDGE = 5.0
GAP = 4.0  # between an axis and its tick labels, and between those and the axis label

HeldLimits = dict[tuple[object, ...], Limits]
Cells = tuple[slice, slice]  # the rows and columns that a chart spans


@dataclass(frozen=True)
class Layout:
    size: tuple[int, int]
    frames: list[Frame]
    legend: list[Entry]
    caption: Label


def lay_out(
    scene: Scene,
    size: tuple[int, int] | None = None,
    held: HeldLimits | None = None,
    caption: str = "",
) -> Layout:
    """Place the scene. `held` remembers vertical limits from one picture of a panel to the next."""
    width, height = size or scene.size
    text = style.TEXT_PIXELS * style.scale()
    footer = Label(wrap(caption, text, width - 2 * EDGE), text)
    bottom = EDGE + footer.height + (GAP if caption else 0)
    height += round(bottom - EDGE)
    legend, top = legend_entries(scene.charts, text, width, height - EDGE)

    charts, shape = scene.charts, (len(scene.grid), max(len(row) for row in scene.grid))
    cells = [_cells(scene, chart) for chart in charts]
    ylims = _vertical_limits(charts, shape, held)
    # Labels are fitted to their chart and charts shrink to fit their labels; a few rounds settle
    # it.
    margins = np.zeros((len(charts), 4))  # left, right, top, bottom
    for _ in range(4):
        xs = _tracks(
            EDGE, width - EDGE, scene.widths, shape[1], [c for _, c in cells], margins[:, :2]
        )
        ys = _tracks(-top, -bottom, scene.heights, shape[0], [r for r, _ in cells], margins[:, 2:])
        frames = [
            _frame(chart, (x0, -y1, x1 - x0, y1 - y0), ylim, text)
            for chart, (x0, x1), (y0, y1), ylim in zip(charts, xs, ys, ylims, strict=True)
        ]
        needed = np.array([_margins(frame) for frame in frames]).reshape(-1, 4)
        if (needed <= margins + 0.5).all():
            break
        margins = np.maximum(margins, needed)
    return Layout((width, height), frames, legend, footer)


def _cells(scene: Scene, chart: Chart) -> Cells:
    found = [
        (r, c) for r, row in enumerate(scene.grid) for c, cell in enumerate(row) if cell is chart
    ]
    (first_row, first_column), (last_row, last_column) = found[0], found[-1]
    return slice(first_row, last_row + 1), slice(first_column, last_column + 1)


def _vertical_limits(
    charts: list[Chart], shape: tuple[int, int], held: HeldLimits | None
) -> list[Limits]:
    found: dict[object, Limits] = {}
    for number, chart in enumerate(charts):
        group = chart.share_y or number
        if chart.ylim is not None or group in found:
            continue
        sharers = [other for other in charts if other.share_y == group] or [chart]
        needed = axis.extent([mark for sharer in sharers for mark in sharer.marks], 1)
        if held is None:
            found[group] = axis.padded(needed)
        else:
            key = (shape, group, chart.ylabel)
            found[group] = held[key] = axis.steadied(needed, held.get(key))
    return [chart.ylim or found[chart.share_y or number] for number, chart in enumerate(charts)]


def _tracks(
    start: float,
    end: float,
    weights: Sequence[float] | None,
    count: int,
    spans: list[slice],
    margins: np.ndarray,
) -> list[tuple[float, float]]:
    """Share a length among rows or columns, so that the charts in one line up."""
    before, after = [0.0] * count, [0.0] * count
    for span, (first, last) in zip(spans, margins.tolist(), strict=True):
        before[span.start] = max(before[span.start], first)
        after[span.stop - 1] = max(after[span.stop - 1], last)
    weights = weights or [1.0] * count
    spare = max(end - start - sum(before) - sum(after) - 2 * GAP * (count - 1), 4.0 * count)
    edges, at = [], start
    for track in range(count):
        near = at + before[track]
        far = near + spare * weights[track] / sum(weights)
        edges.append((round(near), round(far)))
        at = far + after[track] + 2 * GAP
    return [(edges[span.start][0], edges[span.stop - 1][1]) for span in spans]


def _frame(
    chart: Chart, box: tuple[float, float, float, float], ylim: Limits, text: float
) -> Frame:
    left, bottom, width, height = box
    room = width
    xlim = chart.xlim or axis.extent(chart.marks, 0)
    if chart.xlim is None and any(isinstance(mark, Points | Bars) for mark in chart.marks):
        xlim = axis.padded(xlim, 0.02)
    if chart.equal:
        xspan, yspan = abs(xlim[1] - xlim[0]), abs(ylim[1] - ylim[0])
        pixels = min(width / xspan, height / yspan)
        left, bottom = left + (width - pixels * xspan) / 2, bottom + (height - pixels * yspan) / 2
        width, height = pixels * xspan, pixels * yspan
    small = 0.92 * text
    xticks = axis.ticks(
        chart.xticks, xlim, width / (small * (4.6 if chart.xticks == "years" else 3.6))
    )
    yticks = axis.ticks(chart.yticks, ylim, min(height / (small * 2.2), 8))
    xsize = ysize = small
    if isinstance(chart.xticks, Mapping) and xticks:
        each = 0.95 * width / len(xticks)
        labels = {at: fitted(label, small, each) for at, label in xticks.items()}
        xticks, xsize = (
            {at: it.text for at, it in labels.items()},
            min(it.size for it in labels.values()),
        )
    if isinstance(chart.yticks, Mapping) and yticks:
        labels = {at: fitted(label, small, 9 * small, lines=1) for at, label in yticks.items()}
        yticks, ysize = (
            {at: it.text for at, it in labels.items()},
            min(it.size for it in labels.values()),
        )
        ysize = min(ysize, max(0.9 * height / len(yticks), 5))
    return Frame(
        chart,
        left,
        bottom,
        width,
        height,
        xlim,
        ylim,
        xticks={at: Label(label, xsize) for at, label in xticks.items()},
        yticks={at: Label(label, ysize) for at, label in yticks.items()},
        title=fitted(chart.title, text, room + 2 * GAP, bold=True),
        xlabel=fitted(chart.xlabel, text, room + 2 * GAP),
        ylabel=fitted(chart.ylabel, text, height + 2 * GAP, lines=3),
    )


def _margins(frame: Frame) -> tuple[float, float, float, float]:
    def room(*sizes: float) -> float:
        return sum(size + GAP for size in sizes if size)

    half_line = max((label.height for label in frame.yticks.values()), default=0) / 2 - GAP
    overhang = max((label.width for label in frame.xticks.values()), default=0) / 2 - GAP
    return (
        max(room(frame.ytick_width, frame.ylabel.height), overhang, 0),
        max(min(overhang, 22 * style.scale()), 0) + 2,
        max(room(frame.title.height), half_line, 0),
        max(room(frame.xtick_height, frame.xlabel.height), half_line, 0),
    )
