"""Yield criteria, one a file."""
