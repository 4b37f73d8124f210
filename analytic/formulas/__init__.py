"""Closed forms for the stiffness of bolt and parts, and the table that applies them to a joint."""
