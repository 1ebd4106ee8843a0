"""A lecturer's folder of notebooks, with everything that a page must carry."""

import base64
import io

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_raw_cell
from PIL import Image

ODD = "<img src=x onerror=window.hurt=1>&amp;</script>"
FIRST, LAST = "week2 #1 é", "week10"
STEPS = [{"rho": 0.35}, {"periods": 6, "sign": -1}]

PANEL = f"""
import ipywidgets
from varteach import panels
from varteach.panels import controls
from varteach.plots import Chart, Line, Scene
from varteach.plots.scene import Handle

class Decay(panels.Panel):
    def __init__(self):
        super().__init__({{
            "rho": controls.slider("ρ", 0.8, 0, 1, 0.05),
            "periods": controls.stops("periods", [3, 6, 12], 12),
            "sign": controls.choice({ODD!r}, {{"up": 1, "down": -1}}),
            "twice": controls.switch("twice", False),
            "name": ipywidgets.Text("mine", description="name"),
        }})

    def script(self, s):
        size = s["sign"] * (1 + s["twice"])
        return f"result = {{size}} * {{s['rho']}} ** np.arange({{s['periods']}})"

    def draw(self, result, s):
        line = Line(range(len(result)), result, label={ODD!r})
        handle = Handle("one", 1, result[1])
        return Scene([[Chart([line], xlabel="h", ylim=(-2, 2), handles=[handle])]])

    def describe(self, result, s):
        return " ".join(repr(s[name]) for name in ("rho", "periods", "sign", "twice"))

    def _dragged(self, handle, x, y, start):
        return {{"rho": min(abs(y), 1)}}
"""

EXERCISES = f"""
import pandas as pd
from varteach.exercises import ChoiceExercise, Investigation, NumericExercise, function_exercise

share = NumericExercise(
    "w.share", 0.2468, tolerance=0.001, slips={{{ODD!r}: 0.5}}, hints=[{ODD!r}], worked="Use `x`."
)
count = NumericExercise("w.count", 1200, per_cent=True, worked="Count.")
which = ChoiceExercise("w.which", "b", wrong={{"a": {ODD!r}, "c": "Not so."}}, worked="Yes.")
study = Investigation()
drawing = study.figure("w.drawing", "figure = plots.lines(pd.Series([1.0, 3, 2], name='y'))")
when = study.number(
    "w.when", "at = pd.Period('1982Q4')", tolerance=0, slips={{"A peak.": "pd.Period('1981Q3')"}}
)
size = study.number("w.size", "size = -7.5", tolerance=0.1, slips={{"Squared.": "7.5 ** 2"}})
"""
ASKED = ["share", "count", "which", "drawing", "when", "size"]

TEXT = r"""# Decay & <b>delay</b>

It starts here, and goes [on](week10.ipynb#Lütkepohl's-part).

## With $\rho < 1$

$$\begin{bmatrix} a & b \\ c & d \end{bmatrix} \sum_{j=0}^\infty \rho^j \tag{1}$$

\begin{align} x &= 1 \label{one} \mbox{ or so} \end{align}

![a dot](pictures/dot.png) ![another](attachment:dot.png) [data](data.csv) [far](../secret.txt)

<script>window.hurt = 1</script><details><summary>Explain</summary>

Because.

</details>
"""


def dot():
    file = io.BytesIO()
    Image.new("RGB", (4, 2), "red").save(file, "png")
    return file.getvalue()


def write(folder, name, *cells):
    folder.mkdir(parents=True, exist_ok=True)
    nbformat.write(new_notebook(cells=list(cells)), folder / f"{name}.ipynb")
    return folder


def write_lectures(folder):
    """None of the cells has been run."""
    hidden = {"jupyter": {"source_hidden": True}}
    attached = {"dot.png": {"image/png": base64.b64encode(dot()).decode()}}
    write(
        folder,
        FIRST,
        new_markdown_cell(TEXT, attachments=attached),
        new_code_cell(
            f"print('half way', end='\\r', flush=True)\nprint(open('data.csv').read(), {ODD!r})"
        ),
        new_raw_cell(ODD),
        new_code_cell(PANEL, metadata=hidden),
        new_markdown_cell("Far down.\n\n" * 60),
        new_code_cell("Decay()", metadata={"varteach": {"try": STEPS}}),
        new_code_cell(EXERCISES, metadata=hidden),
        *(new_code_cell(f"answer = ...\n{name}.check(answer)") for name in ASKED),
        new_code_cell("1 / 0", metadata={"tags": ["raises-exception"]}),
        new_code_cell("ipywidgets.IntSlider()"),
    )
    glossary = "## Glossary\n\n**Half-life.** The time to halve.\n\n**Shock.** News."
    write(folder, LAST, new_markdown_cell("## Lütkepohl's part"), new_markdown_cell(glossary))
    (folder / "pictures").mkdir()
    (folder / "pictures" / "dot.png").write_bytes(dot())
    (folder / "data.csv").write_text("beside the notebook")
    (folder.parent / "secret.txt").write_text("not for the site")
    return folder
