"""Figures of a joint: flat ones by matplotlib, and the revolved one by pyvista."""
