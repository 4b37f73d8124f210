"""The joint as data: thread, bolt, parts and loads, and the geometry that assembles them."""

from analytic.joint.definition import Bearing, FemOptions, GivenStiffness, Interface, Joint

__all__ = ["Bearing", "FemOptions", "GivenStiffness", "Interface", "Joint"]
