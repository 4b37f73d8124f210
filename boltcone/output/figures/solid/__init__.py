"""Pictures of joints that are not round."""
