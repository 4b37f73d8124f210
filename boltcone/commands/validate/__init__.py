"""`boltcone validate`, with the user's own formulas and measurements, and the folder that it writes."""
