"""The response to load cycles, step by step."""
