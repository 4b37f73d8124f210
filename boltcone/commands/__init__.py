"""One function for each command. The solver is imported only when it is needed."""
