"""Shear and moment.

`level.py` solves one program, `converge.py` refines one load, and `safe_loads.py` decides which of
many loads need that. `legs.py`, `inclined.py`, `envelopes.py` and `combined.py` ask the questions.
"""
