"""From a case to its capacities: collapse, shakedown, bounds, movement, and shear and moment."""
