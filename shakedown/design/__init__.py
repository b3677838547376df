"""Legs against foundations: check, size, sweep and line. `utilisation.py` decides each pass."""
