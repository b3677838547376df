"""The public functions, and their results with `summary`, `plot` and `save`."""
