"""The joint as data: thread, bolt, parts and loads, and the geometry that assembles them."""

from analytic.joint.definition import Joint
from analytic.joint.options import Bearing, FemOptions, GivenStiffness, Interface

__all__ = ["Bearing", "FemOptions", "GivenStiffness", "Interface", "Joint"]
