"""Where the bolt's axis lies in a file, and which way along it the head is."""

import re
from typing import Any, NamedTuple

from analytic.errors import InputError
from boltcone.files.sections.edges import Edge

HEAD_ENDS = {"top": "y+", "bottom": "y-", "left": "x-", "right": "x+"}
"""The ends as a drawing shows them, and as coordinates."""


class Axis(NamedTuple):
    """The upright line x = `at`, or the level line y = `at`."""

    is_upright: bool = True
    at: float = 0.0

    def __str__(self) -> str:
        return f"{'x' if self.is_upright else 'y'} = {round(self.at, 9) + 0.0:.9g}"

    @property
    def as_key(self) -> str:
        """As a joint file chooses it."""
        return f'axis = "{self}"'

    def local(self, points: Any) -> Any:
        """A point or an array of them as signed radius + i height, turned so that the top or the left end is up."""
        return points - self.at if self.is_upright else (points - 1j * self.at) * -1j

    def local_edge(self, edge: Edge) -> Edge:
        """An edge in the coordinates of `local`."""
        return Edge(self.local(edge.start), self.local(edge.end), edge.sweep)

    def point(self, height: float) -> complex:
        """The file's point at this height on the axis."""
        return complex(self.at, height) if self.is_upright else complex(-height, self.at)

    def is_near(self, other: "Axis", gap: float) -> bool:
        """Whether both are one line."""
        return self.is_upright == other.is_upright and abs(self.at - other.at) <= gap


def axis_through(start: complex, end: complex, slack: float) -> Axis | None:
    """The axis through two points, if they are level or upright within `slack`."""
    if abs(start.real - end.real) <= slack < abs(start.imag - end.imag):
        return Axis(True, (start.real + end.real) / 2)
    if abs(start.imag - end.imag) <= slack < abs(start.real - end.real):
        return Axis(False, (start.imag + end.imag) / 2)
    return None


def read_axis(text: str) -> Axis:
    """An axis as it is typed."""
    match = re.fullmatch(r"(?i)\s*([xy])\s*=\s*([-+]?(?:\d{1,12}\.?\d*|\.\d+)(?:e[-+]?\d)?)\s*", text.replace("−", "-"))
    if not match:
        raise InputError(
            f'\'{text[:60]}\' is no axis; write "x = 12.5" for an upright one or "y = 12.5" for a level one, '
            "in the file's own coordinates"
        )
    return Axis(match[1].lower() == "x", float(match[2]))


def read_head_end(text: str) -> str:
    """An end as it is typed, as a coordinate and a sign such as "y+"."""
    word = text.strip().lower().replace("−", "-")
    if re.fullmatch("[xyz][-+]|[-+][xyz]", word):
        return "".join(sorted(word, reverse=True))
    if word not in HEAD_ENDS:
        raise InputError(f"'{text[:60]}' is no end; choose from {', '.join(HEAD_ENDS)}, or x+, x-, y+, y-, z+, z-")
    return HEAD_ENDS[word]
