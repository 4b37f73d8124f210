"""Ball screws: formulas, the input, and its checks. Torques are in N·m, as the source has them."""
