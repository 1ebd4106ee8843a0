"""The explorer: from a file to saved figures, with a script that repeats it all."""

import dataclasses
import io
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd

import varteach as vt
from varteach.core.basics.errors import VarteachError
from varteach.core.basics.reporting import reporting_to
from varteach.core.basics.sample import as_table
from varteach.panels.explorer import files, views
from varteach.panels.explorer.form import Form
from varteach.panels.explorer.schemes import PROJECTED, check_scheme
from varteach.panels.explorer.script import (
    BUNDLED,
    DIFFERENCED,
    PROJECTIONS,
    STRUCTURAL_VIEWS,
    Source,
    analysis_script,
    chosen_variables,
    overlay_code,
)
from varteach.panels.machinery import models
from varteach.panels.machinery.base import Panel, Settings
from varteach.panels.machinery.controls import moved_by_hand
from varteach.panels.machinery.jobs import Abandoned, Job
from varteach.panels.machinery.timeline import date_names
from varteach.panels.machinery.user_inputs import Given
from varteach.plots import Scene

STILL_WORKING = "The picture is being worked out. Save when it has appeared."
EXAMPLE = {
    "variable 1": "gdp",
    "transform 1": "100 × log",
    "variable 2": "deflator",
    "transform 2": "annualised %",
    "variable 3": "fedfunds",
    "first": "1959Q4",
    "last": "2006Q4",
    "break_date": "1984Q1",
    "view": "responses",
}


class ExplorerPanel(Panel):
    """Choose or upload data, build a VAR, check it, identify it and save what it shows.

    Uploads are kept in a folder called "uploads", so that the script can read them again.
    """

    def __init__(self, data: Any = None) -> None:
        self._sources = {
            name: Source(vt.load_dataset(name), f"vt.load_dataset({name!r})") for name in BUNDLED
        }
        self._own = []
        if data is not None:
            table = as_table(
                getattr(data, "data", None) if isinstance(data, vt.VARProcess) else data
            )
            self._own = [Given("table", data if table.equals(data) else table)]
            self._sources = {"your data": Source(table, "table")} | self._sources
        self._form, self._reading = Form(list(self._sources)), Job()
        self._offer()
        for name, value in (EXAMPLE if data is None else {}).items():
            self._form.controls[name].value = value
        self._form.follow()
        self._form.upload.observe(self._weakly(ExplorerPanel._read_upload), "value")
        for option in self._form.reading.values():
            option.observe(self._weakly(ExplorerPanel._read_upload), "value")
        self._form.save_figure.on_click(self._weakly(ExplorerPanel._save, "figure"))
        self._form.save_table.on_click(self._weakly(ExplorerPanel._save, "table"))
        super().__init__(self._form.controls, given=self._own, arrangement=self._form.column)

    def _offer(self) -> None:
        source = self._sources[self._form.controls["source"].value]
        self._form.offer(source.table, source.dates)

    def _follow(self, name: str) -> None:
        if name == "source":
            self._offer()
            self.controls["view"].value = "data"
        models.keep_in_order(self.controls["first"], self.controls["last"], name == "first")
        self._form.follow(name)

    def _stop(self) -> None:
        self._reading.stopped = True
        super()._stop()

    def _read_upload(self, change: Any) -> None:
        if (upload := self._form.uploaded()) is not None:
            # Reading is a job of its own, so that moving a control meanwhile does not cancel it.
            self._reading.superseded = True
            self._reading = Job(self._view)
            self._reading.run(partial(self._read, *upload), aside=moved_by_hand(change.owner))

    def _read(self, name: str, content: bytes, job: Job) -> None:
        """Read an upload. Nothing else changes unless that works."""
        options = {key: menu.value for key, menu in self._form.reading.items() if menu.value != ""}
        file = io.BytesIO(content)
        file.name = name
        try:
            with reporting_to(job):
                table = vt.read_data(file, **options)
            job.progress("Reading", 1)  # a last chance to hear Stop
            path = files.keep_upload(name, content).as_posix()
        except Abandoned:
            if not job.superseded:
                self._form.say("You stopped it. Your work is as it was.", f"{name} was not loaded.")
            return
        except (VarteachError, OSError) as error:
            self._form.say(f"{error} Your work is as it was.", f"{name} was not loaded.")
            return
        except Exception as error:
            self._form.say(f"{type(error).__name__}: {error}", "Reading failed unexpectedly.")
            raise
        finally:
            job.finish()
        arguments = "".join(f", {key}={value!r}" for key, value in options.items())
        self._job.superseded = True
        with self._working, self._quietly():
            self._sources[path] = Source(table, f"vt.read_data({path!r}{arguments})")
            self.controls["source"].options = [(key, key) for key in self._sources]
            self._assign_controls({"source": path})
        self._form.say(" ".join(job.notices), f"Loaded {name}.")
        self._start_job(by_hand=False)

    def _save(self, what: str, *_: Any) -> None:
        """Save what is on screen. While the picture is out of date, save nothing."""
        if not self._working.acquire(blocking=False):
            self._form.say(STILL_WORKING, "Not saved.")
            return
        try:
            if not self._job.finished or self._drawn_settings != self.settings:
                self._form.say(STILL_WORKING, "Not saved.")
            elif self.result is None:
                self._form.say("There is no result to save.")
            else:
                paths = self._write(what, self._drawn_settings["view"])
                self._form.say(f"{' and '.join(map(str, paths))}, beside this notebook.", "Saved")
        except (VarteachError, OSError) as error:
            self._form.say(str(error), "Not saved.")
        finally:
            self._working.release()

    def _write(self, what: str, view: str) -> list[Path]:
        stem = f"varteach-{view.replace(' ', '-')}"
        suffixes = (".png", ".pdf") if what == "figure" else (".csv",)
        paths = [files.unused_path(Path(stem + suffix)) for suffix in suffixes]
        for path in paths:
            if what == "figure":
                self.figure.savefig(path, dpi=300)
            else:
                vt.write_csv(views.view_table(view, self.variables), path)
        return paths

    def script(self, settings: Settings) -> str:
        return analysis_script(settings, self._sources[settings["source"]])

    def _code_for(self, settings: Settings) -> str:
        code = super()._code_for(settings)
        if settings["view"] == PROJECTIONS and self.result is not None:
            return code.removesuffix("result.plot()\n") + overlay_code(settings) + "\n"
        return code

    def _check_break(self, settings: Settings, chosen: dict[str, int]) -> None:
        dates = self._sources[settings["source"]].dates
        first, date, last = (settings[name] for name in ("first", "break_date", "last"))
        differenced = any(settings[f"transform {slot}"] in DIFFERENCED for slot in chosen.values())
        if (
            not dates.row(first) + differenced + settings["lags"]
            < dates.row(date)
            <= dates.row(last)
        ):
            raise VarteachError(
                f"A break in {date} leaves one regime empty: the sample runs from {first} to "
                f"{last}, and its first dates serve as lags. Move the break on the Shocks tab."
            )

    def compute(self, settings: Settings) -> Any:
        chosen = chosen_variables(settings)
        if not chosen:
            raise VarteachError("Choose at least one variable on the Model tab.")
        if settings["view"] == PROJECTIONS and settings["scheme"] not in PROJECTED:
            raise VarteachError(
                f"No local projection corresponds to “{settings['scheme']}”: a projection takes "
                "its shock from an ordering or an instrument, and this scheme finds it inside the "
                "VAR. On the Shocks tab, identify by “recursive” or “instrument”."
            )
        if settings["view"] in STRUCTURAL_VIEWS:
            check_scheme(settings, chosen)
            if settings["scheme"] == "variance break":
                self._check_break(settings, chosen)
        result = super().compute(settings)
        if isinstance(result, pd.DataFrame) and result.empty:
            raise VarteachError("The sample is empty. Move its dates apart on the Data tab.")
        return result

    def draw(self, result: Any, settings: Settings) -> Scene:
        kinds = [settings[f"transform {slot}"] for slot in chosen_variables(settings).values()]
        scene = views.view_scene(settings["view"], self.variables, kinds)
        dates = self._sources[settings["source"]].dates.names
        if settings["view"] == "forecasts":
            dates = date_names(result.dates) | dates
        return dataclasses.replace(scene, dates=dates)

    def describe(self, result: Any, settings: Settings) -> str:
        return views.view_sentence(settings["view"], self.variables)
