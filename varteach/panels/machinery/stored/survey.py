"""Which states of a panel a page gets.

1. The path: every state that the Try steps pass through, whatever it costs.
2. A grid: every combination of some stops of some controls, grown while the budget lasts.
3. Lines: the other stops of each slider, from each state at which a Try step ends.
"""

import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, combinations, zip_longest
from typing import Any

from varteach.core.basics.errors import VarteachError
from varteach.panels.machinery.stored import drags
from varteach.panels.machinery.stored.album import Album
from varteach.panels.machinery.stored.dials import Dial, State, Stop

TryStep = Mapping[str, Any] | str
"""Values for some controls; a control's name, to go through all of its stops; or HANDLES."""
HANDLES = "handles"  # drag each handle of the picture all over its chart
Line = tuple[State, int]  # a state, and the control that moves from it

GRID_SHARE = 0.65
OVERRUN = 1.2  # of the budget, to finish a grid that proves dearer than expected
FAVOUR = 3  # a control that the Try steps move gets this many times the stops of another
SHORT_SWEEP = 6  # stops, up to which a swept control belongs to the grid
SLOW = 1 / 25  # of the budget: a control that takes longer gets no further stops
LONGEST_STEP = 5  # controls, up to which they may be moved in any order


@dataclass(frozen=True)
class Budget:
    """What a panel may take: seconds of processor time beyond its Try steps, and bytes in all."""

    seconds: float
    bytes: float


class Survey:
    def __init__(self, album: Album, steps: Sequence[TryStep], budget: Budget) -> None:
        self.album, self._dials, self._budget = album, album.dials, budget
        self.anchors = [self._dials.state]
        self.core: dict[State, None] = {}
        """The path and the grid."""
        self.lines: dict[Line, list[State]] = {}
        self.tracks: list[drags.Track] = []
        self.stops: list[list[Stop]] = [[stop] for stop in self.anchors[0]]
        """Those of the grid, for each control."""
        self._tried: dict[int, None] = {}
        self._exhausted: set[int] = set()
        self._begun = time.process_time()
        self._keep(self.anchors)
        for step in steps:
            if not isinstance(step, str):
                self._follow(step)
            elif step == HANDLES and step not in album.panel.controls:
                self.tracks += drags.swept(album, self.anchors[-1])
            else:
                self._sweep(step)
        self._started = time.process_time()
        self._grid: dict[State, None] = {}
        if not self._close_grid():
            self._draw_lines(1 - GRID_SHARE)
            self._keep_nearest()
        elif self._grow_grid(GRID_SHARE):
            self._draw_lines(1)
            self._grow_grid(1)
        self._draw_lines(1)

    # The path

    def _keep(self, states: Iterable[State]) -> None:
        for state in states:
            self.album.take(state)
            if state in self.album.shots:
                self.core[state] = None

    def _follow(self, step: Mapping[str, Any]) -> None:
        numbers = [self._dials.number(name) for name in step]
        before, end = self.anchors[-1], self._dials.after(self.anchors[-1], step)
        names = list(step)
        for count in range(1, len(names)):
            few = len(names) <= LONGEST_STEP
            for some in combinations(names, count) if few else [names[:count]]:
                try:
                    self._keep([self._dials.after(before, {name: step[name] for name in some})])
                except VarteachError:  # this control has the option only once another has moved
                    continue
        self._keep([end])
        self.anchors.append(end)
        for number in numbers:
            self._offer(number, [before[number], end[number]])

    def _sweep(self, name: str) -> None:
        number, anchor = self._dials.number(name), self.anchors[-1]
        self._dials.go(anchor)
        stops = self._dials[number].stops()
        states = [self._dials.moved(anchor, number, stop) for stop in stops]
        if len(stops) <= SHORT_SWEEP or not self._dials[number].slides:
            self._keep(states)
            self._offer(number, stops)
        else:
            self._offer(number, [])
            self._add_to_line((anchor, number), states)

    def _offer(self, number: int, stops: Iterable[Stop]) -> None:
        self._tried[number] = None
        self.stops[number] = list(dict.fromkeys([*self.stops[number], *stops]))

    # The budget

    def _spent(self, more: int = 0) -> float:
        """Return the share of the budget that is gone, or would be after `more` states."""
        if not self._budget.seconds:
            return float("inf")
        now, part = time.process_time(), more / len(self.album.shots)
        seconds = now - self._started + part * (now - self._begun)
        return max(
            seconds / self._budget.seconds, self.album.bytes * (1 + part) / self._budget.bytes
        )

    def _is_slow(self, number: int) -> bool:
        return self.album.cost(number) > SLOW * self._budget.seconds

    # The grid

    def _spreading(self) -> Iterator[State]:
        """Yield the states to which moves among the grid's stops lead, the nearest first."""
        found = dict.fromkeys([*self.anchors, *self._grid])
        queue = list(found)
        for state in queue:
            yield state
            for number, stops in enumerate(self.stops):
                for stop in stops if len(stops) > 1 else ():
                    if (other := self._dials.moved(state, number, stop)) not in found:
                        found[other] = None
                        queue.append(other)

    def _keep_nearest(self) -> None:
        """Store what lies nearest to the path, where the whole grid is too large."""
        menus = [n for n in self._tried if not (self._dials[n].slides or self._is_slow(n))]
        options = (
            self._dials.moved(anchor, number, stop)
            for number in menus
            for anchor in self.anchors
            for stop in self.album.shots[anchor].places[number] or ()
        )
        for state in chain(options, self._spreading()):
            if self._spent(1) > 1:
                return
            self._keep([state])

    def _reached(self, share: float) -> list[State] | None:
        """Return the states that the grid lacks, or None if they are too many."""
        found, new = [], 0
        for state in self._spreading():
            found.append(state)
            new += state not in self.album.shots
            if self._spent(new) > share:
                return None
        # A panel remembers its last few results, so the slowest controls change least often.
        order = sorted(range(len(self._dials)), key=self.album.cost, reverse=True)
        added = [state for state in found if state not in self._grid]
        return sorted(added, key=lambda state: [str(state[number]) for number in order])

    def _close_grid(self) -> bool:
        """Store every combination of the grid's stops, and say whether the budget allowed it."""
        if (states := self._reached(1)) is None:
            return False
        for state in states:
            if state not in self.album.shots and self._spent() > OVERRUN:
                return False
            self.album.take(state)
        self._keep(states)
        self._grid |= dict.fromkeys(states)
        return True

    def _grow_grid(self, share: float) -> bool:
        """Add stops, each time to the control that has fewest. Say whether the grid is whole."""
        usable = {number for state in self.anchors for number in self.album.shots[state].usable}
        growing = sorted(usable - self._exhausted)

        def crowding(number: int) -> float:
            # Controls that the text does not name come in one at a time, in the panel's order.
            favoured = number in self._tried or (not self._tried and number in growing[:2])
            return (len(self.stops[number]) + 1) / (FAVOUR if favoured else 1)

        while growing and self._spent() < share:
            number = min(growing, key=crowding)
            before = self.stops[number]
            self._dials.go(self.anchors[0])
            fresh = [*_filling_gaps(self._dials[number], before)]
            # Two stops do not make a slider.
            count = 2 if self._dials[number].slides and len(before) == 1 else 1
            self.stops[number] = [*before, *fresh[:count]]
            if not fresh or self._is_slow(number):
                self._exhausted.add(number)
            elif self._reached(share) is not None:
                if self._close_grid():
                    continue
                self.stops[number] = before
                return False
            self.stops[number] = before
            growing.remove(number)
        return True

    # Lines

    def _add_to_line(self, line: Line, states: Iterable[State]) -> None:
        for state in states:
            self.album.take(state)
            if state in self.album.shots and state not in self.lines.get(line, ()):
                self.lines.setdefault(line, [line[0]]).append(state)

    def _draw_lines(self, share: float) -> None:
        moving = [number for number, stops in enumerate(self.stops) if len(stops) > 1]
        for numbers in (list(self._tried), [each for each in moving if each not in self._tried]):
            sliders = [number for number in numbers if self._dials[number].slides]
            lines = {
                (*anchor[:number], None, *anchor[number + 1 :]): (anchor, number)
                for anchor in self.anchors
                for number in sliders
            }
            for turn in zip_longest(*map(self._along, lines.values())):
                for line, stop in filter(None, turn):
                    if self._spent() > share:
                        return
                    if not self._is_slow(line[1]):
                        self._add_to_line(line, [self._dials.moved(line[0], line[1], stop)])

    def _along(self, line: Line) -> list[tuple[Line, Stop]]:
        anchor, number = line
        self._dials.go(anchor)
        return [(line, stop) for stop in _filling_gaps(self._dials[number], self.stops[number])]


def _filling_gaps(dial: Dial, taken: Sequence[Stop]) -> Iterator[Stop]:
    """Yield a control's other stops. A slider's next is the furthest from all before it."""
    free = [stop for stop in dial.stops() if stop not in taken]
    if not dial.slides:
        yield from free
        return
    at = {stop: dial.fraction(stop) for stop in [*free, *taken]}
    gaps = {stop: min(abs(at[stop] - at[other]) for other in taken) for stop in free}
    while gaps:
        chosen = max(gaps, key=gaps.__getitem__)
        del gaps[chosen]
        gaps = {stop: min(gap, abs(at[stop] - at[chosen])) for stop, gap in gaps.items()}
        yield chosen
