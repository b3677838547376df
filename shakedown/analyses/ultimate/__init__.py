"""Collapse of ground that has a code's design strengths."""
