"""Running many analyses: in this process, on all cores or on a cluster, with a journal to resume from."""
