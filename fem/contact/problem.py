"""The contact problem, condensed onto its rows.

With λ the forces on the rows and α the rigid shifts, the gaps are g = F λ + G α + d, equilibrium is
Gᵀ λ + e = 0, and on a unilateral row λ ≥ 0, g ≥ 0 and λ g = 0.
"""

from dataclasses import dataclass

from fem.arrays import Array, Mask

NEGLIGIBLE = 1e-10  # of the force and of the displacement that it causes
BARELY_NEGLIGIBLE = 1e-6
TETHER = 1e-7  # of the joint's stiffness; holds a body that has come loose


@dataclass(frozen=True)
class Drive:
    """What acts on the condensed problem."""

    gaps: Array
    """d"""
    resultants: Array
    """e"""
    force: float
    """The size of the forces at play, for tolerances."""


@dataclass(frozen=True)
class Zones:
    """Which nodes touch, stick and slide."""

    held: Mask
    """The rows whose gap is closed, or whose slip does not change."""
    sliding: Array
    """The direction, 1 or −1, in which a row slips against friction; otherwise 0."""


@dataclass(frozen=True)
class Equilibrium(Zones):
    """A solution of the condensed problem."""

    forces: Array
    gaps: Array
    """On the row of a slip, all of it since assembly."""
    shifts: Array

    def scaled(self, factor: float) -> "Equilibrium":
        """The solution for `factor` times the drive, and its whole history."""
        return Equilibrium(self.held, self.sliding, factor * self.forces, factor * self.gaps, factor * self.shifts)
