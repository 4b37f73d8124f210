"""Closed forms and polynomials fitted to the model."""
