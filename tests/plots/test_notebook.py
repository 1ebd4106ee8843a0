"""In a real kernel, a figure appears once however the cell is written."""

import base64
import io
import os

import matplotlib
import nbformat
import numpy as np
import pytest
from PIL import Image

from tests.reference import MODEL
from varteach.cli.kernel import execute
from varteach.plots.figure import panel_figure
from varteach.plots.mpl.notebook import _picture_of

PICTURES = {
    "import varteach as vt; r = vt.VARProcess([[[0.5]]], [[1.0]])": 0,
    "import matplotlib.pyplot as plt": 0,
    "with plt.style.context('ggplot'):\n    r.plot()": 1,
    "r.plot()": 1,
    "figure = r.plot()\nfigure": 1,
    "figure": 1,
    "r.plot()\nprint('after')": 1,
    "r.plot();": 1,
    "r.plot()\nplt.show()": 1,
    "figure = r.plot()\nplt.show()\nfigure": 1,
    "figure = r.plot()\nplt.show()\nfigure.suptitle('changed')\nfigure": 2,
    "for _ in range(2):\n    r.plot()\nr.plot()": 3,
    "display(r.plot())\nassert plt.gcf().axes": 1,
    "_, ax = plt.subplots()\nr.plot(ax=ax)": 1,
    "plt.plot([1, 2]);": 1,
    "%config InlineBackend.figure_formats = ['png', 'svg']\nr.plot()": 1,
    "assert plt.get_fignums() == []": 0,
}


def test_a_figure_shows_once_and_is_small(tmp_path):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(it) for it in PICTURES])
    environment = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    execute(notebook, tmp_path, environment, lambda: 120)
    shown = {
        cell.source: [out.data for out in cell.outputs if "image/png" in out.get("data", {})]
        for cell in notebook.cells
    }
    assert {source: len(pictures) for source, pictures in shown.items()} == PICTURES
    for source in ("r.plot()", "r.plot();"):
        (data,) = shown[source]
        assert data["text/plain"] == "<Figure with 1 Axes>"
        assert Image.open(io.BytesIO(base64.b64decode(data["image/png"]))).mode == "P"
    assert not any(out.get("name") == "stderr" for cell in notebook.cells for out in cell.outputs)


@pytest.mark.parametrize("style", [{}, {"savefig.transparent": True}, {"savefig.bbox": "tight"}])
def test_the_picture_has_the_pixels_that_savefig_gives(style):
    ours, theirs = (panel_figure(MODEL._scene(), (400, 300)) for _ in range(2))
    with matplotlib.rc_context(style):
        theirs.savefig(saved := io.BytesIO(), dpi=200)
        np.testing.assert_array_equal(_picture_of(ours), Image.open(saved))
    assert ours.dpi == 100
