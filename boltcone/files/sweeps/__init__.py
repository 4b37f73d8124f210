"""Many joints from ranges over a joint file, or from a table."""
