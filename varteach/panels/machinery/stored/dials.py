"""A panel's controls as the coordinates of its states."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import nullcontext, suppress
from typing import Any

import ipywidgets as widgets

from varteach.core.basics.errors import VarteachError
from varteach.panels.machinery.base import Panel
from varteach.panels.machinery.controls import Redraw, nearest_value

Stop = str | float | bool
"""Where a control stands: a number, a tick, or an option's label, which unlike its value can
always be hashed."""
State = tuple[Stop, ...]

NUMBERS = (widgets.IntSlider, widgets.FloatSlider)
MENUS = (widgets.Dropdown, widgets.RadioButtons, widgets.Select, widgets.ToggleButtons)
TICKS = (widgets.Checkbox, widgets.ToggleButton)
SEEDS = 4
MOST_STOPS = 400


def without(state: State, numbers: Collection[int]) -> State:
    return tuple(stop for number, stop in enumerate(state) if number not in numbers)


class Dial:
    """A control that a page can move."""

    def __init__(self, name: str, control: widgets.Widget) -> None:
        self.name, self.control = name, control
        self.slides = isinstance(control, (*NUMBERS, widgets.SelectionSlider))
        self._labelled = isinstance(control, (*MENUS, widgets.SelectionSlider))
        self._options: Any = None
        self._places: dict[Stop, float] = {}

    @staticmethod
    def suits(control: widgets.Widget) -> bool:
        return isinstance(control, (*NUMBERS, *MENUS, *TICKS, widgets.SelectionSlider, Redraw))

    @property
    def stop(self) -> Stop:
        control = self.control
        if not self._labelled:
            return control.value
        return "" if control.index is None else control._options_labels[control.index]

    def turn(self, stop: Stop) -> None:
        if (places := self.places()) is None:
            self.control.value = stop
        elif stop in places:  # another control may have taken that option away
            self.control.index = places[stop]

    def places(self) -> Mapping[Stop, float] | None:
        """Return the number by which the page knows each option. Other stops are numbers."""
        if not self._labelled:
            return None
        if self._options is not self.control._options_labels:
            self._options = self.control._options_labels
            self._places = {label: place for place, label in enumerate(self._options)}
        return self._places

    def stops(self) -> Sequence[Stop]:
        """Return where a hand can put the control now, in order."""
        control = self.control
        if (places := self.places()) is not None:
            return list(places)
        if isinstance(control, TICKS):
            return [False, True]
        if isinstance(control, Redraw):
            return range(SEEDS)
        step = control.step or (control.max - control.min) / MOST_STOPS
        count = round((control.max - control.min) / step)
        taken = range(0, count + 1, 1 + count // MOST_STOPS)
        wanted = [control.min + step * number for number in taken]
        return [nearest_value(control, each) for each in wanted] if control.step else wanted

    def fraction(self, stop: Stop) -> float:
        """Return how far along its range a stop lies."""
        if (places := self.places()) is not None:
            return places.get(stop, 0) / max(len(places) - 1, 1)
        if isinstance(self.control, NUMBERS):
            return (stop - self.control.min) / (self.control.max - self.control.min or 1)
        return float(bool(stop))


class Dials(Sequence[Dial]):
    """Moves a panel's controls, with whatever follows them, and computes nothing."""

    def __init__(self, panel: Panel) -> None:
        self._panel = panel
        self._dials = [Dial(*pair) for pair in panel.controls.items() if Dial.suits(pair[1])]
        self._any_follow = type(panel)._follow is not Panel._follow
        self._moves: dict[tuple[State, int], State | None] = {}

    def __getitem__(self, number: Any) -> Any:
        return self._dials[number]

    def __len__(self) -> int:
        return len(self._dials)

    def number(self, name: str) -> int:
        names = [dial.name for dial in self._dials]
        if name not in names:
            raise VarteachError(
                f"A Try step names {name!r}, and a page can move only these controls of "
                f"{type(self._panel).__name__}: {', '.join(names)}."
            )
        return names.index(name)

    @property
    def state(self) -> State:
        return tuple(dial.stop for dial in self._dials)

    def go(self, state: State) -> None:
        with self._panel._quietly():
            # A control that follows another may be pushed off its stop, so the last pass is alone.
            for following in (True, True, False):
                astray = False
                for dial, stop in zip(self._dials, state, strict=True):
                    if dial.stop != stop:
                        astray = True
                        dial.turn(stop)
                        if following:
                            self._panel._follow(dial.name)
                if not astray:
                    return

    def moved(self, state: State, number: int, stop: Stop) -> State:
        """Return the state to which one move of one control leads."""
        alone = (*state[:number], stop, *state[number + 1 :])
        if state[number] == stop or not self._any_follow:
            return alone
        if (alone, number) not in self._moves:
            dial = self._dials[number]
            self.go(state)
            with self._panel._quietly():
                dial.turn(stop)
                if dial.stop == stop:
                    self._panel._follow(dial.name)
            self._moves[alone, number] = self.state if dial.stop == stop else None
        return self._moves[alone, number] or state

    def after(self, state: State, settings: Mapping[str, Any]) -> State:
        """Return the state with these values, whose order a notebook's file does not keep."""
        self.go(state)
        for last in [False] * len(settings) + [True]:
            for name, value in settings.items():
                wanted = tuple(value) if isinstance(value, list) else value
                if self._panel.controls[name].value != wanted:
                    with nullcontext() if last else suppress(VarteachError):
                        self._panel._assign_controls({name: value})
        return self.state
