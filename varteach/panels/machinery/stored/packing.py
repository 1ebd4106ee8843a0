"""A panel's stored states, in the form that the page's script reads."""

import base64
import gzip
import json
from collections.abc import Sequence
from typing import Any, TypedDict

from varteach.panels.machinery.base import Panel
from varteach.panels.machinery.stored.album import Album
from varteach.panels.machinery.stored.moves import Routes
from varteach.panels.machinery.stored.survey import Budget, Survey, TryStep


class Stored(TypedDict):
    opening: dict[str, Any]
    """The first state, written out, to show until the others have loaded."""
    packed: str
    """JSON, zipped and in base 64: `pieces` of text, `states`, `tracks` and `landmarks`."""
    count: int


def stored(panel: Panel, steps: Sequence[TryStep], budget: Budget) -> Stored:
    """Run the panel over the states of its Try steps, and as many more as the budget allows."""
    album = Album(panel)
    opening, held = album.dials.state, dict(panel._held)
    try:
        routes = Routes(Survey(album, steps, budget))
        states = [
            {**shot.texts, "failed": shot.failed, **routes.of(state)}
            for state in routes.numbers
            for shot in [album.shots[state]]
        ]
        ways = {"tracks": routes.track_places(), "landmarks": routes.landmarks()}
    finally:  # later cells may use the panel
        album.dials.go(opening)
        panel._held = held
        panel.set()
    pieces = list(album.pieces)
    texts = album.shots[opening].texts
    written = {name: "".join(pieces[n] for n in numbers) for name, numbers in texts.items()}
    whole = json.dumps({"pieces": pieces, "states": states, **ways}, separators=(",", ":"))
    packed = base64.b64encode(gzip.compress(whole.encode(), 6, mtime=0)).decode()
    return Stored(opening=states[0] | written, packed=packed, count=len(states))
