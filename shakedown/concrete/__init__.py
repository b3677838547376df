"""Research formulas for reinforced-concrete footings: one pure function an equation.

Units are N, mm and MPa, and steel ratios are in percent. These are not a code check.

- `anchor`: pull-out and punching of a tower leg's anchor
- `footing`: flexure, shear and punching of a footing
- `pile_cap`: punching of a cap on two or four piles
"""

from shakedown.concrete import anchor, footing, pile_cap

__all__ = ["anchor", "footing", "pile_cap"]
