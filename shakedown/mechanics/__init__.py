"""The method itself: meshes, yield criteria, finite elements, programs and their solvers."""
