"""The scripts that child.py runs, one for each foreign library. Each has a `read(path)` that returns arrays."""
