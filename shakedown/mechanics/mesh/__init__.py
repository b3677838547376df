"""Meshes: outline, Gmsh, mesh files and refinement."""
