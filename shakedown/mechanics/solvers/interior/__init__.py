"""An interior-point method for programs whose cones each belong to one stress point."""
