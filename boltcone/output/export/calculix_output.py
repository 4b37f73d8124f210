"""Reading back what CalculiX prints for an exported deck."""

import re
from dataclasses import dataclass

SECTORS = 180
"""CalculiX models an axisymmetric body as a sector of 2°, and prints that sector's energies and forces."""

_TOTAL = re.compile(r"total (?:internal energy|force \S+) for set (\w+) and time\s+(\S+)\s*\n(.+)")


@dataclass(frozen=True)
class Printed:
    """The totals at the end of one step, over the full circle."""

    energies: dict[str, float]
    """By element set."""
    bolt_force: float | None


def read_steps(dat: str) -> list[Printed]:
    """Each step that was completed, from the text of a .dat file."""
    by_time: dict[float, dict[str, list[float]]] = {}
    for name, time, values in _TOTAL.findall(dat):
        by_time.setdefault(float(time), {})[name] = [SECTORS * float(value) for value in values.split()]
    return [
        Printed(
            {name: values[0] for name, values in totals.items() if name != "CUT"},
            totals["CUT"][1] if "CUT" in totals else None,
        )
        for time, totals in by_time.items()
        if time.is_integer()
    ]
