"""Progress and notices. They go to the terminal or notebook unless a panel is listening."""

import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol, TypeVar

from varteach.core.errors import VarteachWarning

T = TypeVar("T")


class Listener(Protocol):
    shows_progress: bool

    def progress(self, label: str, fraction: float) -> None:
        """Hear how far the work is; raise to abandon it."""

    def notice(self, message: str) -> None:
        """Hear something that would otherwise be a warning."""


_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def reporting_to(listener: Listener) -> Iterator[None]:
    """Send progress and notices to `listener` inside the block."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def notify(message: str, kind: type[VarteachWarning] = VarteachWarning) -> None:
    """Warn the user, every time, without a file path that would mean nothing to them."""
    if (listener := _listener.get()) is not None:
        listener.notice(message)
    else:
        warnings.warn_explicit(message, kind, filename="varteach", lineno=0)


def track(steps: Sequence[T], label: str) -> Iterator[T]:
    """Yield the steps, with a progress bar once they have taken a second."""
    if (listener := _listener.get()) is not None and listener.shows_progress:
        for done, step in enumerate(steps):
            listener.progress(label, done / len(steps))
            yield step
    elif len(steps) < 2 or os.environ.get("VARTEACH_PROGRESS") == "0":
        yield from steps
    else:
        from tqdm import tqdm

        layout = "{desc}: {percentage:3.0f}% |{bar:20}| {remaining} left"
        yield from tqdm(steps, desc=label, delay=1, leave=False, bar_format=layout)
