"""Speed and memory against their targets. Run `python -m benchmarks [NAME ...]` from the repository's root."""
