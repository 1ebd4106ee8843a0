"""Where each move of a control or a handle leads, among a panel's stored states."""

import math
from collections import defaultdict
from typing import Any

from varteach.panels.machinery.stored.dials import State, Stop
from varteach.panels.machinery.stored.survey import Survey

Moves = dict[int, list[tuple[float, int]]]
"""For each control that can move: its places, in order, each with the number of a state."""
PROBES = 16


class Routes:
    def __init__(self, survey: Survey) -> None:
        self._survey, self._dials, self._shots = survey, survey.album.dials, survey.album.shots
        self._lines = defaultdict(list)
        for (_, number), states in survey.lines.items():
            for state in states:
                self._lines[state].append((number, states))
        self.numbers = {
            state: n for n, state in enumerate(dict.fromkeys([*survey.core, *self._lines]))
        }
        self._alike: dict[tuple[int, State], set[Stop]] = defaultdict(set)
        for state in self.numbers:
            for number, stop in enumerate(state):
                self._alike[number, _without(state, [number])].add(stop)

    def of(self, state: State) -> dict[str, Any]:
        """Return the moves from a state.

        From a slider's finer stops the other controls have nowhere to go. They borrow the moves
        of the nearest state on the grid, and `gives_way` names the slider that then moves too.
        """
        moves = self._exact(state)
        if state in self._survey.core:
            return {"moves": moves}
        number, line = self._lines[state][0]
        on_grid = [self._dials.moved(line[0], number, stop) for stop in self._survey.stops[number]]
        homes = [each for each in [line[0], *on_grid] if each in self._survey.core]
        here = self._place(state, number, state[number])
        home = min(homes, key=lambda each: abs(self._place(each, number, each[number]) - here))
        borrowed = {}
        for other, places in self._exact(home).items():
            if other not in moves and other in self._shots[state].usable:
                stay = {self._place(state, other, state[other]): self.numbers[state]}
                borrowed[other] = sorted((dict(places) | stay).items())
        return {"moves": moves | borrowed, "borrowed": list(borrowed), "gives_way": number}

    def _place(self, state: State, number: int, stop: Stop) -> float:
        places = self._shots[state].places[number]
        return float(stop) if places is None else places[stop]

    def _exact(self, state: State) -> Moves:
        shot, found = self._shots[state], {}
        for number in sorted(shot.usable):
            stops = {state[number], *self._alike[number, _without(state, [number])]}
            stops |= {
                other[number]
                for along, line in self._lines.get(state, ())
                for other in line
                if along == number
            }
            if state in self._survey.core:
                # A step's end may also be reached by a control that followed, as a position does.
                stops |= {
                    *self._survey.stops[number],
                    *(end[number] for end in self._survey.anchors),
                }
            offered = shot.places[number]
            ends = {
                stop: self._dials.moved(state, number, stop)
                for stop in stops
                if offered is None or stop in offered
            }
            places = sorted(
                (self._place(state, number, stop), self.numbers[end])
                for stop, end in ends.items()
                if end in self.numbers and end[number] == stop
            )
            if len(places) > 1:
                found[number] = places
        return found

    def drags(self) -> dict[str, list[list[int]]]:
        """Return, for each handle, the groups of states among which dragging it goes."""
        groups = {}
        for name, driven in self._driven().items():
            alike = defaultdict(list)
            for state, number in self.numbers.items():
                alike[_without(state, driven)].append(number)
            groups[name] = [group for group in alike.values() if len(group) > 1]
        return groups

    def _driven(self) -> dict[str, list[int]]:
        """Find the controls that each handle moves, by dragging it to where it has been seen."""
        seen: dict[str, dict[tuple[float, float], State]] = defaultdict(dict)
        for state in self.numbers:
            for name, x, y, _ in self._shots[state].handles:
                seen[name].setdefault((x, y or 0.0), state)
        panel, driven = self._survey.album.panel, {}
        for name, places in seen.items():
            here, start = next(iter(places.items()))
            self._dials.go(start)
            settings, moved = panel.settings, set()
            near = sorted(places, key=lambda place: math.dist(place, here))[1:PROBES]
            # The least drag that moves anything: a long one may push other controls along.
            for part in (0.02, 0.1, 0.4, 1):
                for x, y in near if not moved else ():
                    place = here[0] + part * (x - here[0]), here[1] + part * (y - here[1])
                    dragged = panel._dragged(name, *place, settings)
                    moved |= {key for key, value in dragged.items() if value != settings[key]}
            driven[name] = [n for n, dial in enumerate(self._dials) if dial.name in moved]
        return driven


def _without(state: State, numbers: list[int]) -> State:
    return tuple(stop for number, stop in enumerate(state) if number not in numbers)
