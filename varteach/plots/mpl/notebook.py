"""Showing a figure once in a notebook, as a small, sharp PNG.

The inline backend shows every open figure when a cell ends, and the notebook shows the cell's
value. `.plot()` returns an open figure, which would therefore appear twice.
"""

import io
import sys
from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary, WeakSet

import matplotlib as mpl
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from varteach.plots.mpl.look import customised

DENSITY = 2  # pixels of a picture to each of the screen's
_SAVING = [f"savefig.{name}" for name in ("bbox", "transparent", "facecolor", "edgecolor")]

_numbers: WeakKeyDictionary[Figure, Any] = WeakKeyDictionary()  # pyplot's, of what we returned
_shown: WeakSet[Figure] = WeakSet()  # in the cell that is running


def _picture_of(figure: Figure) -> Image.Image:
    canvas, dpi = figure.canvas, figure.dpi
    if type(canvas) is not FigureCanvasAgg or customised(*_SAVING) or figure.stale_callback:
        full = io.BytesIO()
        figure.savefig(full, format="png", dpi=DENSITY * dpi, pil_kwargs={"compress_level": 0})
        return Image.open(full)
    # savefig would give the same pixels, but it draws everything twice and packs the result.
    figure.set_dpi(DENSITY * dpi)
    try:
        canvas.draw()
        return Image.fromarray(np.array(canvas.buffer_rgba()))
    finally:
        figure.set_dpi(dpi)


def png_of(figure: Figure) -> bytes:
    """Return the figure as a PNG with a palette, which is a third of the usual size."""
    picture, small = _picture_of(figure), io.BytesIO()
    if np.asarray(picture.getchannel("A")).min() == 255:
        picture.convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE).save(small, "png")
    else:  # the only method that keeps transparency
        picture.quantize(255, Image.Quantize.FASTOCTREE).save(small, "png")
    return small.getvalue()


class NotebookFigure(Figure):
    """A Figure whose picture and text in a saved notebook are small and the same everywhere."""

    def __repr__(self) -> str:
        return f"<Figure with {len(self.axes)} Axes>"

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        picture = png_of(self)
        _shown.add(self)
        self.stale = False
        return picture, {"width": round(Image.open(io.BytesIO(picture)).width / DENSITY)}

    @property
    def _ipython_display_(self) -> Callable[[], None] | None:
        """Show nothing if `plt.show()` has just shown this, as it has under `interact`."""
        if self in _shown and self in _numbers and not self.stale:
            closed = not sys.modules["matplotlib.pyplot"].fignum_exists(_numbers[self])
            return (lambda: None) if closed else None
        return None


def _shell() -> Any:
    return sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None


def pyplot_figure(inches: tuple[float, float] | None) -> Figure:
    """Return a new figure that pyplot tracks."""
    import matplotlib.pyplot as plt  # here, so that panels never start a backend

    was_interactive = mpl.is_interactive()
    figure = plt.figure(figsize=inches, FigureClass=NotebookFigure)
    if (shell := _shell()) and mpl.is_interactive() and not was_interactive:
        # A kernel's first figure turns on interactive mode. If it is made in a style context,
        # leaving that turns the mode off again, and later cells would show nothing.
        styled = dict(mpl.rcParams) | {"interactive": False}

        def resume(_: object) -> None:
            shell.events.unregister("post_run_cell", resume)
            if dict(mpl.rcParams) != styled:  # or else the user called plt.ioff()
                mpl.interactive(True)

        shell.events.register("post_run_cell", resume)
    return figure


def use_small_pictures() -> None:
    """Keep the inline backend's own PNG, which it makes for any Figure, from replacing ours."""
    if shell := _shell():
        formatter = shell.display_formatter.formatters["image/png"]
        formatter.for_type(NotebookFigure, NotebookFigure._repr_png_)


def show_once(figure: Figure) -> None:
    """See that the end of the cell does not show `figure` if the cell already has."""
    shell = _shell()
    if not shell or figure.canvas.manager is None:
        return
    _numbers[figure] = figure.canvas.manager.num
    if _close_shown not in shell.events.callbacks["post_execute"]:
        shell.events.callbacks["post_execute"].insert(0, _close_shown)  # before the backend's
        shell.events.register("pre_execute", _forget_shown)


def _close_shown() -> None:
    value = getattr(_shell().last_execution_result, "result", None)
    for figure in list(_numbers):
        if (figure is value or figure in _shown) and "inline" in mpl.get_backend():
            sys.modules["matplotlib.pyplot"].close(figure)


def _forget_shown() -> None:
    _shown.clear()
