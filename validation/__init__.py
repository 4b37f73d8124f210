"""Formulas against finite elements and published values; sweeps; calibration."""
