"""Limit analysis: collapse, the shakedown domain, refinement and bounds."""
