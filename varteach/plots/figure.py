"""A scene as an ordinary matplotlib Figure, to restyle or to save as PDF, SVG or PNG."""

import io
from typing import Any

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from PIL import Image

from varteach.plots import marks as m
from varteach.plots import style
from varteach.plots.frame import Frame, dashes
from varteach.plots.layout import GAP, Layout, lay_out
from varteach.plots.painter import DENSITY, as_png
from varteach.plots.scene import Scene
from varteach.plots.typeset import Label, font

DPI = 96
POINTS = 72 / DPI  # per screen pixel


class NotebookFigure(Figure):
    """A Figure that shows itself in a notebook without pyplot."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png", dpi=DENSITY * DPI, pil_kwargs={"compress_level": 0})
        return as_png(Image.open(buffer)), {"width": round(self.get_figwidth() * DPI)}

    def __repr__(self) -> str:
        return f"<Figure with {len(self.axes)} Axes>"


def draw_figure(scene: Scene) -> Figure:
    """Return a new Figure of the scene."""
    return redraw(None, lay_out(scene))


def redraw(figure: Figure | None, layout: Layout) -> Figure:
    """Draw the layout on `figure`, in place of what it held, or on a new one."""
    if figure is None:
        figure = NotebookFigure(dpi=DPI, facecolor=style.PAPER)
        figure.set_layout_engine("none")
        FigureCanvasAgg(figure)
    figure.clear()
    width, height = layout.size
    figure.set_size_inches(width / DPI, height / DPI)
    for frame in layout.frames:
        box = frame.left / width, frame.bottom / height, frame.width / width, frame.height / height
        axes = figure.add_axes(box)
        for order, mark in enumerate(frame.chart.marks):
            _draw_mark(axes, mark, frame, zorder=3 + order / 1000)
        _dress(axes, frame)
    for entry in layout.legend:
        _draw_key(figure, entry.key, layout.size)
        figure.text(entry.x / width, entry.y / height, **_centred(entry.label))
    return figure


def _text(label: Label) -> dict[str, Any]:
    face = font(label.size * POINTS, label.bold)
    return {"fontproperties": face, "color": label.color, "parse_math": False, "usetex": False}


def _centred(label: Label) -> dict[str, Any]:
    return {"s": label.text, "ha": "center", "va": "center", **_text(label)}


def _dress(axes: Axes, frame: Frame) -> None:
    axes.set(xlim=frame.xlim, ylim=frame.ylim, facecolor="none")
    for axis, ticks in ((axes.xaxis, frame.xticks), (axes.yaxis, frame.yticks)):
        look = _text(next(iter(ticks.values()))) if ticks else {}
        axis.set_ticks(list(ticks), [label.text for label in ticks.values()], **look)
    axes.set_title(frame.title.text, pad=(GAP + 2) * POINTS, **_text(frame.title))
    axes.set_xlabel(frame.xlabel.text, labelpad=GAP * POINTS, **_text(frame.xlabel))
    axes.set_ylabel(frame.ylabel.text, labelpad=GAP * POINTS, **_text(frame.ylabel))
    framed = frame.chart.frame
    axes.tick_params(axis="x", length=3 * POINTS * framed, pad=2 * POINTS, color=style.GREY)
    axes.tick_params(axis="y", length=0, pad=GAP * POINTS)
    for side, spine in axes.spines.items():
        spine.set(visible=framed and side in ("left", "bottom"), color=style.GREY, linewidth=POINTS)
    if framed:
        axes.grid(axis="y", color=style.GRID, linewidth=POINTS)


def _line_look(mark: m.Line | m.Rule | m.Arrow | m.Points) -> dict[str, Any]:
    look: dict[str, Any] = {"color": mark.color, "alpha": mark.alpha, "label": mark.label}
    if isinstance(mark, m.Points):
        outlined = mark.hollow or mark.shape == "x"
        return look | {
            "linestyle": "none",
            "marker": mark.shape,
            "markersize": mark.size * style.scale() * POINTS,
            "markeredgewidth": 1.5 * style.scale() * POINTS * outlined,
            "markerfacecolor": "none" if outlined else mark.color,
        }
    pattern = dashes(mark)
    return look | {
        "linewidth": mark.width * style.scale() * POINTS,
        "linestyle": (0, pattern) if pattern else "-",
        "solid_capstyle": "butt",
    }


def _draw_mark(axes: Axes, mark: m.Mark, frame: Frame, zorder: float) -> None:
    if isinstance(mark, m.Line | m.Rule | m.Arrow | m.Points):
        for x, y in [(mark.x, mark.y)] if isinstance(mark, m.Points) else frame.lines(mark):
            axes.plot(x, y, zorder=zorder, scalex=False, scaley=False, **_line_look(mark))
    fill: dict[str, Any] = {
        "alpha": mark.alpha,
        "linewidth": 0,
        "zorder": zorder,
        "label": mark.label,
    }
    if isinstance(mark, m.Band):
        axes.fill_between(mark.x, mark.lower, mark.upper, facecolor=mark.color, **fill)
    if isinstance(mark, m.Bars | m.Span | m.Arrow):
        for outline, color in frame.areas(mark):
            axes.add_artist(PathPatch(outline, facecolor=color, **fill))
    if isinstance(mark, m.Text):
        label, x, y = frame.placed_text(mark)
        place = (x - frame.left) / frame.width, (y - frame.bottom) / frame.height
        axes.text(*place, transform=axes.transAxes, zorder=zorder, **_centred(label))


def _draw_key(figure: Figure, key: Frame, size: tuple[int, int]) -> None:
    transform = key.to_pixels().scale(1 / size[0], 1 / size[1]) + figure.transFigure
    artist: Line2D | Patch
    match key.chart.marks[0]:
        case m.Line() | m.Points() as mark:
            artist = Line2D(mark.x, mark.y, **_line_look(mark))
        case m.Band() as band:
            artist = PathPatch(
                key.areas(band)[0][0], facecolor=band.color, alpha=band.alpha, linewidth=0
            )
    artist.set_transform(transform)
    figure.add_artist(artist)
