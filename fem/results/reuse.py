"""Solving a joint once for all the loads that are then asked of it."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

from analytic.joint import Joint

T = TypeVar("T")
Store = dict[object, Any]

_STORE: ContextVar[Store | None] = ContextVar("store", default=None)


@contextmanager
def reusing_solves(store: Store | None = None) -> Iterator[None]:
    """Within the block, the latest tightened joint is kept, in `store` if it is to outlive the block."""
    outer = _STORE.get()
    token = _STORE.set(store if store is not None else {} if outer is None else outer)
    try:
        yield
    finally:
        _STORE.reset(token)


def current_store() -> Store | None:
    """For work that is put off until the block has ended."""
    return _STORE.get()


def tightened_once(joint: Joint, solve: Callable[[], T]) -> T:
    """What `solve` gave for a joint that differed in no more than its load cases, or else what it gives now."""
    store, load = _STORE.get(), joint.load
    if store is None:
        return solve()
    key = (
        joint.bolt,
        joint.parts,
        joint.tightening,
        joint.fem,
        joint.model,
        load.head_side,
        load.nut_side,
        joint.flange,
    )
    if key not in store:
        found = solve()
        store.clear()
        store[key] = found
    kept: T = store[key]
    return kept
