"""The results of the 3D model."""
