"""In the kernel that runs a notebook for export: panels and exercises show themselves as data."""

import gc
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import publish_display_data

from varteach.core.basics.errors import VarteachError
from varteach.exercises.checker import base
from varteach.exercises.checker.answer_keys import answer_key
from varteach.panels.machinery.base import Panel
from varteach.panels.machinery.stored.packing import stored
from varteach.panels.machinery.stored.survey import HANDLES, Budget, TryStep

PANEL = "application/vnd.varteach.panel+json"
EXERCISE = "application/vnd.varteach.exercise+json"


def start(steps: Mapping[str, list[Sequence[TryStep]]], seconds: float, size: float) -> None:
    """Record from now on. `steps` has, under a cell's text, the Try steps of each such cell."""
    gc.set_threshold(50_000)  # the kernel is short-lived, and most of what it makes is kept
    shell: Any = get_ipython()
    due: list[TryStep] = []
    untaken: dict[int, str] = {}  # why, by the step's number

    def before_cell(cell: Any) -> None:
        waiting = steps.get(cell.raw_cell.strip())
        due[:] = waiting.pop(0) if waiting else []
        untaken.clear()
        untaken.update(dict.fromkeys(range(len(due)), "the cell shows no panel"))

    def after_cell(_: Any) -> None:
        for number, why in untaken.items():
            publish_display_data({PANEL: {"refused": f"A Try step is {due[number]!r}, but {why}."}})

    def show_panel(panel: Panel) -> dict[str, Any]:
        """Give the panel the steps that name its controls, since a cell may show several."""
        own = []
        for number, step in enumerate(due):
            if {*([step] if isinstance(step, str) else step)} <= {*panel.controls, HANDLES}:
                own.append(step)
                untaken.pop(number, None)
            elif number in untaken:
                untaken[number] = f"the panel's controls are {', '.join(panel.controls)}"
        try:
            return {PANEL: stored(panel, own, Budget(seconds, size))}
        except Exception as error:  # IPython would swallow it
            reason = str(error) if isinstance(error, VarteachError) else repr(error)
            return {PANEL: {"refused": reason}}

    shell.events.register("pre_run_cell", before_cell)
    shell.events.register("post_run_cell", after_cell)
    shell.display_formatter.mimebundle_formatter.for_type(Panel, show_panel)
    base.listeners.append(lambda exercise: publish_display_data({EXERCISE: answer_key(exercise)}))
    with suppress(ImportError):  # no browser is there to hear a control move
        import comm

        comm.create_comm = comm.DummyComm
