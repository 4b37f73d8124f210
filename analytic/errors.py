"""The two ways in which an analysis can fail, each with its exit status."""

import difflib
import math
from collections.abc import Iterable


class BoltconeError(Exception):
    """A failure whose message is meant for the user."""

    exit_status = 3


class InputError(BoltconeError, ValueError):
    """The input is malformed, impossible or past a stated limit."""

    exit_status = 2


class SolverError(BoltconeError, RuntimeError):
    """The input is sound, but the solver or a system library failed."""

    exit_status = 3


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or else all of them."""
    by_folded = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(word.casefold(), by_folded, n=1)
    if nearest:
        return f"did you mean '{by_folded[nearest[0]]}'?"
    return "choose from " + ", ".join(by_folded.values())


def require_positive(**values: float | None) -> None:
    """Refuse any named value that is given but is not a finite number above zero."""
    for name, value in values.items():
        if value is not None and not 0 < value < math.inf:
            raise InputError(f"{name} must be above 0, not {value:g}")


def require_within(low: float, high: float, **values: float | None) -> None:
    """Refuse any named value that is given but lies outside `low` to `high`, ends included."""
    for name, value in values.items():
        if value is not None and not (math.isfinite(value) and low <= value <= high):
            raise InputError(f"{name} must be a finite number from {low:g} to {high:g}, not {value:g}")


def require_choice(choices: Iterable[str], **values: str | None) -> None:
    """Refuse any named word that is given but is not one of `choices`."""
    known = tuple(choices)
    for name, value in values.items():
        if value is not None and value not in known:
            raise InputError(f"{name} '{value}' is unknown; {suggestion(value, known)}")
