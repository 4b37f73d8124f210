"""`boltcone sweep`: the command, its run over the rows, and the work on one joint."""
