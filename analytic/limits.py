"""Sizes past which input is refused at once. All lie well above real use."""

TEXT_FILE_BYTES = 2_000_000
DATA_FILE_BYTES = 50_000_000  # drawings, meshes and tables
PARTS = 200
OUTLINE_POINTS = 2_000
LOAD_CASES = 200
CURVE_POINTS = 2_000
SWEEP_ROWS = 1_000_000
FINEST_TOLERANCE = 1e-6
COARSEST_TOLERANCE = 0.05
UNKNOWNS = 1_000_000
