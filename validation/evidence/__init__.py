"""Why the model and the formulas can be believed: each result against a value from outside this project's code."""
