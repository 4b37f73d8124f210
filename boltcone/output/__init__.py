"""Each kind of output. Nothing here knows a command or its result."""
