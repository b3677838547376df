"""Level ground as hand methods see it."""

import math
from typing import NamedTuple

from shakedown.inputs.case.rock import Rock
from shakedown.inputs.case.schema import Case
from shakedown.inputs.units import WATER


class Stratum(NamedTuple):
    """Mean values over a range of depth."""

    name: str
    thickness: float
    cohesion: float  # su, where there is no friction
    friction: float  # degrees
    k0: float
    stress: float  # effective and vertical
    bearing_limit: float | None = None
    top: float = 0.0  # its depth
    gradient: float = 0.0  # of the cohesion
    rock: Rock | None = None

    @property
    def base(self) -> float:
        return self.top + self.thickness

    @property
    def is_clay(self) -> bool:
        return self.friction == 0


def stress_at(case: Case, depth: float) -> float:
    """Effective vertical stress, kPa."""
    bases = [*case.layer_tops[1:], math.inf]
    total = case.ground.surcharge
    for layer, top, base in zip(case.layers, case.layer_tops, bases, strict=True):
        total += layer.unit_weight * max(min(depth, base) - top, 0)
    if case.ground.water_depth is None:
        return total
    return total - WATER * max(depth - case.ground.water_depth, 0)


def unit_weight(case: Case, top: float, base: float) -> float:
    """The mean effective one between two depths."""
    return (stress_at(case, base) - stress_at(case, top)) / (base - top)


def strata(case: Case, start: float, end: float) -> list[Stratum]:
    """The layers between two depths, without any ground that is ignored."""
    found, bases = [], [*case.layer_tops[1:], math.inf]
    layers = [layer.short_term() for layer in case.layers]
    for layer, name, top, base in zip(
        layers, case.layer_names, case.layer_tops, bases, strict=True
    ):
        upper, lower = max(top, start, case.ignored_depth), min(base, end)
        if lower - upper < 1e-9:
            continue
        friction, middle = layer.friction_angle or 0.0, (upper + lower) / 2
        cohesion = layer.cohesion or layer.undrained_strength or 0.0
        found.append(
            Stratum(
                name=name,
                thickness=lower - upper,
                cohesion=cohesion + (layer.strength_gradient or 0) * (middle - top),
                friction=friction,
                k0=1 - math.sin(math.radians(friction)) if layer.k0 is None else layer.k0,
                stress=_mean_stress(case, upper, lower),
                bearing_limit=layer.bearing_limit,
                top=upper,
                gradient=layer.strength_gradient or 0.0,
                rock=layer.rock,
            )
        )
    return found


def _mean_stress(case: Case, upper: float, lower: float) -> float:
    """Within one layer it is straight but for a kink at the water table."""
    kink = min(max(case.ground.water_depth or 0, upper), lower)
    above = (kink - upper) * stress_at(case, (upper + kink) / 2)
    below = (lower - kink) * stress_at(case, (kink + lower) / 2)
    return (above + below) / (lower - upper)


def mean_of(parts: list[Stratum]) -> Stratum:
    """One soil in place of several, weighted by their thickness."""
    if not parts:
        return Stratum("ignored ground", 0.0, 0.0, 0.0, 0.0, 0.0)
    total = sum(part.thickness for part in parts)

    def mean(name: str) -> float:
        return float(sum(getattr(part, name) * part.thickness for part in parts) / total)

    name = " and ".join(part.name for part in parts)
    return Stratum(name, total, mean("cohesion"), mean("friction"), mean("k0"), mean("stress"))
