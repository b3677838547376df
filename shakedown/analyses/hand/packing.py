"""How a pole in sand turns further as the sand packs down, which our soil does not do.

Leblanc, Houlsby and Byrne (2010; quoted) found Δθ/θ₁ = Tb·N^0.31 on models, under a moment that is
repeated from zero. Tb is their fit for medium dense sand, which turns more than loose sand does.
"""

from collections.abc import Iterable

from shakedown.analyses.hand.ground import strata
from shakedown.inputs.case.schema import Case

_POWER, _SLOPE, _ONSET = 0.31, 0.42, 0.022


def is_a_shaft_in_sand(case: Case) -> bool:
    if case.mesh or case.foundation.type not in ("shaft", "belled"):
        return False
    parts = strata(case, 0, case.foundation.reach[1])
    in_sand = sum(part.thickness for part in parts if not part.is_clay)
    return 2 * in_sand > sum(part.thickness for part in parts)


def rotation_with_packing(
    rotation: float, of_collapse: float, bands: Iterable[tuple[float, float]]
) -> float:
    """`rotation` is θ₁ under the service load, which is the share `of_collapse` of its capacity.

    `bands` has pairs (share of that load, count). Each counts as the cycles of any other that
    would turn the pole as far.
    """
    total = sum(
        count * (share * max(_SLOPE * share * of_collapse - _ONSET, 0)) ** (1 / _POWER)
        for share, count in bands
    )
    return float(rotation * (1 + total**_POWER))
