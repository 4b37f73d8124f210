"""Running plain arithmetic, written for one load, on many loads at once.

A `Column` stands in for a float. Where the code branches and the rows disagree, they are parted and each group is
run again, as a graphics processor treats a divergent branch. So every rule is written once, and for numbers.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")
Indices = NDArray[np.intp]


class _Branch(Exception):
    def __init__(self, taken: NDArray[np.bool_]) -> None:
        self.taken = taken


class Column(np.ndarray[Any, Any]):
    """One number for each row."""

    def __bool__(self) -> bool:
        taken = np.asarray(self, dtype=bool)
        if taken.all():
            return True
        if taken.any():
            raise _Branch(taken)
        return False

    def __format__(self, spec: str) -> str:
        return "…"

    def __hash__(self) -> int:  # type: ignore[override]
        return id(self)

    def _anew(self, other: object) -> Any:
        """As with a float, `x *= y` must leave other names for x alone."""
        return NotImplemented

    __iadd__ = __isub__ = __imul__ = __itruediv__ = __ipow__ = _anew


def column(values: NDArray[Any]) -> Any:
    """The array, to be passed where a float is expected."""
    return values.view(Column)


def branches(run: Callable[[Indices], T], count: int) -> Iterator[tuple[Indices, T]]:
    """Each group of rows that takes one way through `run`, with what it returns for them."""
    waiting = [np.arange(count)]
    while waiting:
        rows = waiting.pop()
        try:
            found = run(rows)
        except _Branch as branch:
            waiting += [rows[branch.taken], rows[~branch.taken]]
        except TypeError:  # such as from `math`, which takes single numbers alone: slow, but right
            if len(rows) == 1:
                raise
            waiting += list(rows[:, None])
        else:
            yield rows, found


class Narrowed:
    """A record of columns, cut to some rows. Only what is read is cut."""

    def __init__(self, record: object, rows: Indices) -> None:
        self._record, self._rows = record, rows

    def __getattr__(self, name: str) -> object:
        value = narrowed(getattr(self._record, name), self._rows)
        setattr(self, name, value)
        return value

    def __bool__(self) -> bool:
        truth = getattr(type(self._record), "__bool__", None)
        return truth is None or bool(truth(self))


def narrowed(value: Any, rows: Indices) -> Any:
    """A column, or a tuple or dataclass with columns in it, for these rows alone."""
    if isinstance(value, Column):
        return value[rows] if len(rows) > 1 else value.item(rows[0])
    if isinstance(value, tuple):
        return tuple(narrowed(item, rows) for item in value)
    return Narrowed(value, rows) if hasattr(value, "__dataclass_fields__") else value


def either(condition: bool, if_so: float, if_not: float) -> Any:
    """A choice that does not part the rows."""
    if isinstance(condition, Column):
        return column(np.where(condition, if_so, if_not))
    return if_so if condition else if_not


def most(values: Iterable[float]) -> Any:
    """`max`, without parting the rows."""
    return reduce(lambda a, b: either(b > a, b, a), values)


def least(values: Iterable[float]) -> Any:
    """`min`, without parting the rows."""
    return reduce(lambda a, b: either(b < a, b, a), values)
