"""The states of a panel that have been run, and what they have cost."""

import json
import re
import time
import zlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from varteach.panels.machinery.base import Panel
from varteach.panels.machinery.jobs import Job
from varteach.panels.machinery.stored.dials import Dials, State, Stop
from varteach.panels.machinery.stored.forms import Form
from varteach.plots.layout import HeldLimits, lay_out
from varteach.plots.scene import Handle, Limits
from varteach.plots.svg import as_svg

PHONE = (400, 400)
# Texts are cut here. Most pieces, such as axes and data, recur from state to state.
_CUTS = re.compile(r'(?=<[^/]|"(?:box|values|lower|x|names|notes)":|\n)')


@dataclass(frozen=True)
class Shot:
    """One state. A text is the numbers of its pieces."""

    texts: dict[str, list[int]]
    failed: bool
    handles: list[Handle]
    limits: list[tuple[Limits, Limits]]  # of each handle's chart
    position: list[float]
    usable: frozenset[int]
    places: list[Mapping[Stop, float] | None]
    held: HeldLimits


class Album:
    def __init__(self, panel: Panel) -> None:
        self.panel, self.dials = panel, Dials(panel)
        self.shots: dict[State, Shot] = {}
        self.pieces: dict[str, int] = {}
        self.bytes = 0.0
        """What the states so far will weigh on a page, nearly."""
        self._alone: list[list[float]] = [[] for _ in self.dials]
        self._together: list[list[float]] = [[] for _ in self.dials]
        self._positions = np.empty((0, len(self.dials)))
        self._form = Form(panel._arrangement, self.dials)
        self._zip = zlib.compressobj(1)

    def cost(self, number: int) -> float:
        """Return the seconds that a state has typically taken when this control had moved."""
        # Alone if possible: a quick control may have moved beside a slow one.
        seconds = self._alone[number] or self._together[number]
        return float(np.median(seconds)) if seconds else 0.0

    def take(self, state: State) -> None:
        """Run the panel in this state, unless that has been done."""
        if state in self.shots:
            return
        panel, started = self.panel, time.process_time()
        self.dials.go(state)
        if self.dials.state != state:  # the picture would belong to other settings
            return
        with suppress(Exception):  # the panel says what went wrong, as it does in a notebook
            panel._refresh(Job())
        panel._relabel()
        position = [dial.fraction(stop) for dial, stop in zip(self.dials, state, strict=True)]
        self._hold_axes_like_the_nearest(position)
        shown = panel._shown_state()
        form, usable = self._form.written()
        narrow = lay_out(panel._scene, PHONE, panel._held)
        charts = list(zip(panel._scene.charts, narrow.limits, strict=True))
        texts = {
            "svg": shown["svg"],
            "narrow": as_svg(narrow, panel.sentence),
            "sentence": shown["sentence"],
            "aside": shown["aside"],
            "code": shown["code"],
            "form": form,
        }
        before = next(reversed(self.shots), state)
        self.shots[state] = Shot(
            {name: self._stored(text) for name, text in texts.items()},
            shown["failed"],
            [handle for chart, _ in charts for handle in chart.handles],
            [limits for chart, limits in charts for _ in chart.handles],
            position,
            usable,
            [dial.places() for dial in self.dials],
            panel._held,
        )
        moved = [number for number, stop in enumerate(state) if stop != before[number]]
        for number in moved:
            times = self._alone if len(moved) == 1 else self._together
            times[number].append(time.process_time() - started)

    def _hold_axes_like_the_nearest(self, position: list[float]) -> None:
        """A page goes from any state to any other, so axes hold among neighbours."""
        if self.shots:
            nearest = np.abs(self._positions - position).sum(axis=1).argmin()
            self.panel._held = dict(list(self.shots.values())[nearest].held)
        self._positions = np.vstack([self._positions, position])

    def _stored(self, text: str) -> list[int]:
        pieces = _CUTS.split(text)
        new = "".join(piece for piece in dict.fromkeys(pieces) if piece not in self.pieces)
        numbers = [self.pieces.setdefault(piece, len(self.pieces)) for piece in pieces]
        packed = self._zip.compress((new + json.dumps(numbers)).encode(errors="replace"))
        # The quick compression used here loses about what base 64 does.
        self.bytes += len(packed) + len(self._zip.flush(zlib.Z_SYNC_FLUSH))
        return numbers
