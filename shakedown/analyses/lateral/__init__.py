"""Shear and moment: collapse and shakedown under the leg's whole force."""
