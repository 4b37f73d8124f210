"""What the model is asked: stiffness, load curve, opening load, fields and cone."""
