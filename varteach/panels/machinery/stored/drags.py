"""The stored states among which each handle of a picture can be dragged."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import product

import numpy as np

from varteach.panels.machinery.stored.album import Album
from varteach.panels.machinery.stored.dials import State, without
from varteach.plots.scene import Handle

Track = dict[State, list[Handle]]
"""States that differ in one thing that can be dragged, each with that thing's handles."""
PLACES = 11  # along each axis, to which a swept handle is dragged
PROBES = 16
MOST_DRIVEN = 2  # controls: a handle that moves more would leap about among a grid's states


def swept(album: Album, start: State) -> Iterator[Track]:
    """Drag each handle all over its chart, and store the states that it reaches."""
    panel, shot = album.panel, album.shots[start]
    album.dials.go(start)
    settings = panel.settings
    for handle, (across, down) in zip(shot.handles, shot.limits, strict=True):
        ys = [0.0] if handle.y is None else np.linspace(*down, PLACES).tolist()
        xs = [handle.x] if handle.upright else np.linspace(*across, PLACES).tolist()
        track = {start: [handle]}
        for x, y in product(xs, ys):
            state = album.dials.after(start, panel._dragged(handle.name, x, y, settings))
            album.take(state)
            if state != start and state in album.shots and album.shots[state].handles:
                # Its name may change on the way, as an eigenvalue's rank does.
                nearest = min(album.shots[state].handles, key=lambda h: math.dist(_at(h), (x, y)))
                if nearest not in track.setdefault(state, []):
                    track[state].append(nearest)
        yield track


def found_among(album: Album, states: Iterable[State]) -> Iterator[Track]:
    """Group the states that differ only in the controls that a handle moves."""
    named: dict[str, Track] = defaultdict(dict)
    for state in states:
        for handle in album.shots[state].handles:
            named[handle.name][state] = [handle]
    for whole in named.values():
        driven, tracks = _driven(album, whole), defaultdict[State, Track](dict)
        for state, handles in whole.items() if len(driven) <= MOST_DRIVEN else ():
            tracks[without(state, driven)][state] = handles
        yield from (track for track in tracks.values() if len(track) > 1)


def _at(handle: Handle) -> tuple[float, float]:
    return handle.x, handle.y or 0.0


def _driven(album: Album, seen: Track) -> list[int]:
    """Find the controls that a handle moves, by dragging it towards where it has been seen."""
    start, (handle,) = next(iter(seen.items()))
    album.dials.go(start)
    here, settings, moved = _at(handle), album.panel.settings, set[str]()
    places = sorted({_at(each) for (each,) in seen.values()}, key=lambda at: math.dist(at, here))
    # The least drag that moves anything: a long one may push other controls along.
    for part in (0.02, 0.1, 0.4, 1):
        for x, y in places[1:PROBES] if not moved else ():
            place = here[0] + part * (x - here[0]), here[1] + part * (y - here[1])
            dragged = album.panel._dragged(handle.name, *place, settings)
            moved |= {name for name, value in dragged.items() if value != settings[name]}
    return [number for number, dial in enumerate(album.dials) if dial.name in moved]
