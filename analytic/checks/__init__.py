"""From a joint and its stiffness to a verdict."""
