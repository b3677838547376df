"""Shear and moment.

`one_mesh.py` solves one program, `converge.py` refines one load, and `safe_loads.py` decides which
of many loads need that. The other files ask the questions.
"""
