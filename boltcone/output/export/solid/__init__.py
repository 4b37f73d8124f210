"""The 3D model in the formats of other tools."""

AXES = "x and y run from the bolt's axis, and z points to the head."
