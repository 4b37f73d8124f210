"""The parts of `boltcone validate` that belong to the front door: its inputs, tables, plots and files."""
