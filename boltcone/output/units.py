"""Numbers as they are shown: in metric or inch units, to a sensible number of digits."""

import math
from dataclasses import dataclass

from analytic.errors import require_choice

_INCH, _POUND = 25.4, 4.4482216152605
_TO_INCH = {
    "mm": ("in", 1 / _INCH),
    "mm²": ("in²", 1 / _INCH**2),
    "µm": ("µin", 1000 / _INCH),
    "N": ("lbf", 1 / _POUND),
    "MPa": ("psi", _INCH**2 / _POUND),
    "N·m": ("lbf·in", 1000 / (_POUND * _INCH)),
    "mm/N": ("in/lbf", _POUND / _INCH),
    "N/mm": ("lbf/in", _INCH / _POUND),
    "K": ("°F", 1.8),
    "1/K": ("1/°F", 1 / 1.8),
    "kW": ("hp", 1e6 / (550 * 12 * _INCH * _POUND)),
}
SYSTEMS = ("metric", "inch")


@dataclass(frozen=True)
class Units:
    """Converts from the package's own units, named as in `Step.unit`."""

    system: str = "metric"

    def __post_init__(self) -> None:
        require_choice(SYSTEMS, units=self.system)

    def label(self, unit: str) -> str:
        """What the unit becomes."""
        return _TO_INCH[unit][0] if self.system == "inch" and unit in _TO_INCH else unit

    def convert(self, value: float, unit: str) -> float:
        """What the value becomes."""
        return value * _TO_INCH[unit][1] if self.system == "inch" and unit in _TO_INCH else value

    def number(self, value: float | None, unit: str = "") -> str:
        """The converted value without its unit."""
        return "" if value is None else figure(self.convert(value, unit))

    def quantity(self, value: float | None, unit: str = "") -> str:
        """The converted value with its unit."""
        return (
            "" if value is None else f"{self.number(value, unit)}{'' if unit == '°' else ' '}{self.label(unit)}".strip()
        )

    def heading(self, name: str, unit: str) -> str:
        """A column's name with its unit."""
        return f"{name} [{self.label(unit)}]" if unit else name

    def setting(self, value: object, unit: str) -> str:
        """An input's value: a word, a quantity or a list of them."""
        if isinstance(value, tuple | list):
            return (
                "[" + ", ".join(self.setting(item, unit).removesuffix(f" {self.label(unit)}") for item in value) + "]"
            )
        if isinstance(value, bool) or not isinstance(value, int | float):
            return str(value).lower() if isinstance(value, bool) else str(value)
        return f"{self.convert(value, unit):.6g} {self.label(unit)}".strip()


def figure(value: float) -> str:
    """Four significant digits; whole numbers up to eight digits in full."""
    if value == 0 or not math.isfinite(value):
        return f"{value + 0:g}".replace("-0", "0")
    if not 1e-3 <= abs(value) < 1e8:
        return f"{value:.3e}"
    if value == round(value):
        return f"{value:.0f}"
    return f"{value:.{max(0, 3 - math.floor(math.log10(abs(value))))}f}"


def percent(ratio: float | None) -> str:
    """A signed deviation or margin."""
    return "" if ratio is None else f"{100 * ratio:+.{1 if abs(ratio) < 10 else 0}f} %"
