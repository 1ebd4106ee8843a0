"""In the kernel that runs a notebook for export: panels and exercises show themselves as data."""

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
from varteach.panels.machinery.stored.survey import Budget, TryStep

PANEL = "application/vnd.varteach.panel+json"
EXERCISE = "application/vnd.varteach.exercise+json"


def start(steps: Mapping[str, list[Sequence[TryStep]]], seconds: float, size: float) -> None:
    """Record from now on. `steps` has, under a cell's text, the Try steps of each such cell."""
    shell: Any = get_ipython()
    due: list[TryStep] = []

    def before_cell(cell: Any) -> None:
        waiting = steps.get(cell.raw_cell.strip())
        due[:] = waiting.pop(0) if waiting else []

    def show_panel(panel: Panel) -> dict[str, Any]:
        try:
            return {PANEL: stored(panel, due, Budget(seconds, size))}
        except Exception as error:  # IPython would swallow it
            return {
                PANEL: {"refused": str(error) if isinstance(error, VarteachError) else repr(error)}
            }

    shell.events.register("pre_run_cell", before_cell)
    shell.display_formatter.mimebundle_formatter.for_type(Panel, show_panel)
    base.listeners.append(lambda exercise: publish_display_data({EXERCISE: answer_key(exercise)}))
    with suppress(ImportError):  # no browser is there to hear a control move
        import comm

        comm.create_comm = comm.DummyComm
