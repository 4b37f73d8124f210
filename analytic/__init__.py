"""The joint's data types and every closed form, in mm, N and MPa."""
