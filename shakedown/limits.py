"""Size limits. Input past one of them is refused before any long work."""

MAX_ELEMENTS = 40_000
MAX_ELEMENTS_HIGHS = 10_000
MAX_CASE_MB = 1
MAX_MESH_MB = 50
ADAPTIVE_ELEMENTS = {"highs": 5_000, "clarabel": 20_000}  # where --tolerance stops
BOUNDS_ELEMENTS = 4_000  # where bounds stop refining, unless told otherwise
MAX_ELEMENTS_BOUNDS = 20_000
