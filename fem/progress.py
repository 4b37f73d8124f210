"""How a long solve says where it is, to whoever listens on this thread."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[str, int, int], None]
"""Takes what is being done, the steps that are done, and their total. At the end the two are equal."""

_LISTENER: ContextVar[Listener | None] = ContextVar("listener", default=None)


def listen(listener: Listener | None) -> None:
    """From now on, solves call this."""
    _LISTENER.set(listener)


@contextmanager
def step(doing: str, done: int, total: int) -> Iterator[None]:
    """Tell the listener, if there is one, as the block begins and ends."""
    listener = _LISTENER.get() or (lambda *_: None)
    listener(doing, done, total)
    try:
        yield
    finally:
        listener(doing, total, total)
