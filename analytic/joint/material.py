"""What bolts and parts are made of."""

from dataclasses import dataclass

from analytic.errors import InputError, require_positive, require_within

MOST_POISSON = 0.499


@dataclass(frozen=True)
class Material:
    """An isotropic, linear elastic material. A property that is not known is None."""

    modulus: float
    """E in MPa."""
    poisson: float = 0.3
    expansion: float | None = None
    """Linear thermal expansion in 1/K."""
    limiting_pressure: float | None = None
    """p_G in MPa, the most that a head or nut may press on it."""
    tensile_strength: float | None = None
    """R_m in MPa."""
    name: str = ""

    def __post_init__(self) -> None:
        require_positive(
            E=self.modulus, limiting_pressure=self.limiting_pressure, tensile_strength=self.tensile_strength
        )
        require_within(0, MOST_POISSON, poisson=self.poisson)
        require_within(-1e-3, 1e-3, expansion=self.expansion)


@dataclass(frozen=True)
class Strength:
    """A bolt's property class or grade, in MPa.

    The textbook works with the nominal values, VDI 2230 with the guaranteed minima.
    """

    name: str
    nominal_tensile: float
    nominal_yield: float
    minimum_tensile: float
    minimum_yield: float
    proof: float | None = None

    def __post_init__(self) -> None:
        require_positive(yield_strength=self.nominal_yield, tensile_strength=self.nominal_tensile)
        require_positive(yield_strength=self.minimum_yield, tensile_strength=self.minimum_tensile)
        if self.nominal_yield > self.nominal_tensile or self.minimum_yield > self.minimum_tensile:
            raise InputError("the bolt's yield_strength is above its tensile_strength")
