"""The explorer's controls, on three tabs."""

import ipywidgets as widgets
import numpy as np
import pandas as pd

from varteach.panels.explorer.script import SLOTS, TRANSFORMS, VIEWS
from varteach.panels.explorer.shocks_tab import ShocksTab
from varteach.panels.machinery import controls
from varteach.panels.machinery.timeline import Timeline


def _bare(options: controls.Options, tooltip: str) -> widgets.Widget:
    layout = {"width": "50%", "min_width": "0"}
    return widgets.Dropdown(
        options=controls.labelled(options), layout=layout, **controls.tooltip(tooltip)
    )


class Form:
    def __init__(self, sources: list[str]) -> None:
        self.upload = widgets.FileUpload(description="Upload a file", layout={"width": "auto"})
        # These matter only when an upload is read, so they are not among the panel's settings.
        self.reading = {
            "dayfirst": controls.choice(
                "dayfirst", {"detect": "", "True (31/12)": True, "False (12/31)": False}
            ),
            "decimal": controls.choice(
                "decimal", {"detect": "", "point (1.5)": ".", "comma (1,5)": ","}
            ),
            "frequency": controls.choice(
                "frequency", {"detect": "", "yearly": "Y", "quarterly": "Q", "monthly": "M"}
            ),
            "table": controls.choice(
                "table", {"the only one": ""} | {str(n): n for n in range(1, 100)}
            ),
            "fiscal": controls.choice(
                "fiscal", {"detect": "", "named by its start": "start", "named by its end": "end"}
            ),
        }
        self.save_figure, self.save_table = (
            widgets.Button(description=f"Save {what}", layout={"width": "50%"})
            for what in ("figure", "table")
        )
        self.status = widgets.HTML(layout={"max_height": "9em", "overflow": "auto"})
        data = {
            "source": controls.choice("data", sources),
            "first": controls.stops("from", [""]),
            "last": controls.stops("to", [""]),
        }
        variables = {f"variable {n}": _bare({"(none)": ""}, f"variable {n}") for n in SLOTS}
        transforms = {f"transform {n}": _bare(list(TRANSFORMS), f"transform {n}") for n in SLOTS}
        model = {
            "lags": controls.slider("lags", 4, 0, 24),
            "trend": controls.choice(
                "terms", {"constant": "c", "constant, trend": "ct", "none": "n"}
            ),
        }
        self._shocks = ShocksTab()
        view = controls.choice("show", VIEWS)
        self.controls = (
            {"view": view} | data | variables | transforms | model | self._shocks.controls
        )
        rows = [
            widgets.HBox(pair) for pair in zip(variables.values(), transforms.values(), strict=True)
        ]
        pages = {
            "Data": [
                *data.values(),
                self.upload,
                controls.heading("If an upload is ambiguous"),
                *self.reading.values(),
            ],
            "Model": [controls.heading("Variables, in recursive order"), *rows, *model.values()],
            "Shocks": list(self._shocks.controls.values()),
        }
        tabs = widgets.Tab([widgets.VBox(page) for page in pages.values()])
        for number, title in enumerate(pages):
            tabs.set_title(number, title)
        self.column = [view, tabs, widgets.HBox([self.save_figure, self.save_table]), self.status]

    def offer(self, table: pd.DataFrame, dates: Timeline) -> None:
        """Point the controls at another table: its first three columns, over the dates
        they share.
        """
        columns = list(table.columns[:3])
        for slot in SLOTS:
            menu = self.controls[f"variable {slot}"]
            menu.options = [("(none)", ""), *((name, name) for name in table.columns)]
            menu.value = columns[slot - 1] if slot <= len(columns) else ""
            self.controls[f"transform {slot}"].index = 0
        shared = np.flatnonzero(table[columns].notna().all(axis=1)).tolist() or [0, len(table) - 1]
        for name, row in (("first", shared[0]), ("last", shared[-1])):
            slider = self.controls[name]
            slider.options = dates.options()
            slider.index, slider.disabled = row, False
            controls.fit_readout(slider)
        self._shocks.offer(list(table.columns), dates, (shared[0] + shared[-1]) // 2)

    def uploaded(self) -> tuple[str, bytes] | None:
        """Return the name and content of the latest upload."""
        files = self.upload.value
        if isinstance(files, dict):  # as in ipywidgets 7
            files = [{"name": name, **file} for name, file in files.items()]
        return (files[0]["name"], bytes(files[0]["content"])) if files else None

    def follow(self, moved: str = "") -> None:
        """Bring the Shocks tab into line with the other controls."""
        self._shocks.follow({name: each.value for name, each in self.controls.items()}, moved)

    def say(self, message: str, lead: str = "") -> None:
        self.status.value = controls.note(message, lead)
