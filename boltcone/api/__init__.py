"""One module for each command: its function and its result. The solver is imported only when it is needed."""
