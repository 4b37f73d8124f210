"""The finite element model in the formats of other tools. In 2D, x is the radius and y points to the head."""

FORMAT = 1
"""The version of what the exported files hold, and of their names for it."""
