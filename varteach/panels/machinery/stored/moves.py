"""Where each move of a control or a handle leads, among a panel's stored states."""

import math
from collections import defaultdict
from typing import Any

from varteach.panels.machinery.stored import drags
from varteach.panels.machinery.stored.dials import State, Stop, without
from varteach.panels.machinery.stored.survey import Survey

Moves = dict[int, list[tuple[float, int]]]
"""For each control that can move: its places, in order, each with the number of a state."""


class Routes:
    def __init__(self, survey: Survey) -> None:
        self._survey, self._dials, self._shots = survey, survey.album.dials, survey.album.shots
        self._lines = defaultdict(list)
        for (_, number), line in survey.lines.items():
            for state in line:
                self._lines[state].append((number, line))
        states = dict.fromkeys([*survey.core, *self._lines])
        self._tracks = [*drags.found_among(survey.album, states), *survey.tracks]
        self._tracks_from: dict[State, dict[str, int]] = defaultdict(dict)
        for number, track in enumerate(self._tracks):
            for state, handles in track.items():
                self._tracks_from[state] |= {handle.name: number for handle in handles}
        self.numbers = {state: n for n, state in enumerate(states | self._tracks_from)}
        self._alike: dict[tuple[int, State], set[Stop]] = defaultdict(set)
        for state in self.numbers:
            for number, stop in enumerate(state):
                self._alike[number, without(state, [number])].add(stop)

    def of(self, state: State) -> dict[str, Any]:
        """Return the moves from a state, and the number of each handle's track.

        From a slider's finer stops the other controls have little room. They borrow the moves of
        the nearest state on the grid, and `borrowed` lists where those lead.
        """
        moves, borrowed = self._exact(state), []
        home = self._home(state) if state not in self._survey.core else None
        for number, places in self._exact(home).items() if home else ():
            if number in self._shots[state].usable:
                stay = [(self._place(state, number, state[number]), self.numbers[state])]
                own = dict(moves.get(number, stay))
                borrowed += [end for place, end in places if place not in own]
                moves[number] = sorted((dict(places) | own).items())
        return {"moves": moves, "borrowed": borrowed, "tracks": self._tracks_from.get(state, {})}

    def _home(self, state: State) -> State | None:
        homes = [
            self._dials.moved(line[0], number, stop)
            for number, line in self._lines.get(state, ())
            for stop in [line[0][number], *self._survey.stops[number]]
        ]
        here = self._shots[state].position
        return min(
            (each for each in homes if each in self._survey.core),
            key=lambda each: math.dist(self._shots[each].position, here),
            default=None,
        )

    def _place(self, state: State, number: int, stop: Stop) -> float:
        places = self._shots[state].places[number]
        return float(stop) if places is None else places[stop]

    def _exact(self, state: State) -> Moves:
        shot, found = self._shots[state], {}
        for number in sorted(shot.usable):
            stops = {state[number], *self._alike[number, without(state, [number])]}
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

    def landmarks(self) -> dict[int, list[float]]:
        """Return each slider's places in the Try steps, which draw a hand to them."""
        return {
            number: sorted({self._place(end, number, end[number]) for end in self._survey.anchors})
            for number, dial in enumerate(self._dials)
            if dial.slides
        }

    def track_places(self) -> list[list[tuple[int, float, float | None, float | None]]]:
        """Return, for each track, the states on it and where its handle stands in each."""
        return [
            [
                (self.numbers[at], h.x, h.y, h.until)
                for at, handles in track.items()
                for h in handles
            ]
            for track in self._tracks
        ]
