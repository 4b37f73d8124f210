"""Factoring, condensing, contact and refining. Nothing here knows whether the bodies are 2D or 3D."""
