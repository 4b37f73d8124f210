"""Many loads on one joint: the bolts of a pattern, or the rows of a table."""
