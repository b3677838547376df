"""Legs against foundations: check, size, sweep and line."""
