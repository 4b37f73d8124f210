"""Tables and notes, for the terminal and for HTML."""
