"""Flat figures, drawn with matplotlib."""
