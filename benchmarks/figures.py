"""A measured figure beside its target, as a row of a Markdown table."""

from dataclasses import dataclass

HEADER = "| Benchmark | Measured | Target | Met | From |\n|---|---:|---:|---|---|"


class Unavailable(Exception):
    """A benchmark cannot be run here. The message says what it needs."""


@dataclass(frozen=True)
class Figure:
    """One row. `met` is None where there is no target."""

    name: str
    measured: str
    target: str
    met: bool | None
    details: str

    def row(self) -> str:
        """In Markdown."""
        verdict = {True: "yes", False: "**no**", None: ""}[self.met]
        return f"| {self.name} | {self.measured} | {self.target} | {verdict} | {self.details} |"


def at_most(name: str, value: float, limit: float, details: str, unit: str = "×") -> Figure:
    """A figure that should be low."""
    return Figure(name, f"{value:.3g} {unit}", f"≤ {limit:g} {unit}", value <= limit, details)


def at_least(name: str, value: float, limit: float, details: str) -> Figure:
    """A ratio that should be high."""
    return Figure(name, f"{value:.3g} ×", f"≥ {limit:g} ×", value >= limit, details)


def duration(seconds: float) -> str:
    """Three digits and a unit."""
    return f"{1000 * seconds:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"
