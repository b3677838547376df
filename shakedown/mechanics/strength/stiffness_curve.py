r"""Soil whose stiffness falls with strain, as three parts that share one strain.

τ/τmax                   Each part is linear until it yields. Together they give three lines
 1 |        ______       near the curve G/G0 = 1 − (τ/τmax)^0.3 (Fahey and Carter, as quoted),
   |    _.-‾             where G is the secant shear modulus and G0 that at very small strain.
   |  /
   | |                   Parts in parallel unload along the same curve at twice its size, which
   +------------ γ       is Masing's rule. Their strengths add up to the soil's, so collapse
                         does not depend on the curve.
"""

# The part that yields last comes first. Each has a share of the cohesion, the tensile strength and
# the stress at rest, and a share of G0.
STRENGTH_SHARES = (0.451, 0.381, 0.168)
STIFFNESS_SHARES = (0.0129, 0.0952, 0.559)

SECANT_AT_HALF_STRENGTH = 1 - 0.5**0.3  # over G0; it serves where one linear modulus is needed
