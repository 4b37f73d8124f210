"""One comparison with an outside value."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Comparison:
    """A value that must lie within a relative tolerance of the expected one."""

    quantity: str
    found: float
    expected: float
    tolerance: float = 0.01
    deviation: float = field(init=False)
    passed: bool = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "found", float(self.found))
        object.__setattr__(self, "deviation", self.found / self.expected - 1)
        object.__setattr__(self, "passed", abs(self.deviation) <= self.tolerance)


@dataclass(frozen=True)
class Evidence:
    """The comparisons that come from one source."""

    name: str
    kind: str
    """"exact solution", "convergence", "reference joint" or "published example"."""
    provenance: str
    comparisons: tuple[Comparison, ...]
    passed: bool = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "passed", all(comparison.passed for comparison in self.comparisons))
