"""Bolted joints: the textbook model beside finite elements."""
