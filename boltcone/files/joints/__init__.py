"""Joint files and calibrations."""
