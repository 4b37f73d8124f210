"""Self-contained HTML pages that print on A4."""
