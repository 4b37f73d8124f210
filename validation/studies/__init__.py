"""The formulas against the model, for one joint or over a space of them."""
