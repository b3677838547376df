"""Arrays in, a solver-neutral program out."""
