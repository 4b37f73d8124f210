"""The finite element model of a joint."""
