"""The axisymmetric finite element model: section, mesh, matrices, contact, results."""
