"""A page of tables and figures that prints on A4."""
