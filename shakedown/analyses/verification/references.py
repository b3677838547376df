"""Every reference value with its source. The command, the tests and the docs all use this list.

"Quoted" values were read in a manual or notes that cite the paper, not in the paper.
"Characteristics" values were recomputed by the method of stress characteristics, to about 0.1 %.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from math import cos, exp, log, pi, radians, tan

from shakedown.analyses.verification.members import cone_over_area, slab_over_moment, strut_shear
from shakedown.analyses.verification.problems import (
    ROUGH,
    SMOOTH,
    cylinder,
    deep_plate,
    example,
    footing,
    pile,
    rod,
    sand_plate,
    sphere,
)
from shakedown.analyses.verification.sheared import (
    cylinder_flow,
    disc_capacity,
    disc_stiffness,
    elastic_disc,
    sliding_on_friction,
)
from shakedown.analyses.verification.swaying import STIFFER, long_pile
from shakedown.mechanics.fem.problem import Problem


@dataclass(frozen=True)
class Reference:
    name: str
    value: float
    source: str
    problem: Callable[[], Problem] | None = None
    # Collapse in push or pull; or first yield, shakedown, drift, alternating, stiffness, shear or
    # concrete.
    limit: str = "push"
    unit: float = 1.0  # kPa on the head for one unit of `value`
    tolerance: float = 0.02
    precision: float = 0.0  # what the value's last digit leaves open
    gap: float = 0.04  # that bounds are asked for
    quick: bool = False
    span: tuple[float, float] | None = None  # what passes, where closed forms disagree
    ours: Callable[[], float] | None = None  # gives our value, in place of a problem


def _thick_walled(shape: str, outer: float) -> list[Reference]:
    round_ = shape == "sphere"
    problem = partial(sphere if round_ else cylinder, outer)
    collapse = (4 if round_ else 2) * log(outer)
    alternating = 8 / 3 * (1 - outer**-3) if round_ else 2 * (1 - outer**-2)
    name = f"Thick {shape}, b/a = {outer:g}"
    common = partial(Reference, source="closed form", tolerance=0.01, quick=not round_)
    return [
        # The facets make a slightly different body from the true sphere.
        common(
            f"{name}: collapse, p/c",
            collapse,
            problem=partial(problem, grading=1),
            precision=0.001 * round_,
        ),
        common(
            f"{name}: shakedown, p/c",
            min(collapse, alternating),
            problem=problem,
            limit="shakedown",
        ),
    ]


def _plate(depth: int, friction: float = 40, dilation: float = 10, k0: float = 0.47) -> Reference:
    """Limit equilibrium on a cone at ψ, with White's normal stress on it, or with Giampa's."""
    phi, psi = radians(friction), radians(dilation)

    def factor(normal: float) -> float:
        uplift = tan(psi) + normal * (tan(phi) - tan(psi))
        return 1 + 2 * uplift * depth + 4 / 3 * uplift * tan(psi) * depth**2

    white, giampa = factor((1 + k0) / 2 - (1 - k0) * cos(2 * psi) / 2), factor(cos(phi - psi))
    return Reference(
        f"Plate in sand, φ = {friction}°, ψ = {dilation}°, H/D = {depth}: pull/γHA",
        white,
        f"White's closed form; 0.85 of it to Giampa's {giampa:.3g} passes",
        partial(sand_plate, depth, friction, dilation, k0),
        "pull",
        unit=depth,
        tolerance=0.03,
        span=(0.85 * white, giampa),
    )


def _pile(ground: str, rho: float) -> Reference:
    """`rho` is the shear modulus at half the pile's length over that at its toe."""
    slenderness, poisson = 30, 0.3
    zeta = log(2.5 * rho * (1 - poisson) * slenderness)
    return Reference(
        f"Rigid pile, L/r = 30, {ground}: P/(G·r·w)",
        4 / (1 - poisson) + 2 * pi * rho * slenderness / zeta,
        "Randolph and Wroth's closed form",
        partial(pile, rho < 1),
        "stiffness",
        tolerance=0.15,
        quick=True,
    )


_ROD = partial(Reference, source="closed form", problem=rod, unit=2.0, tolerance=0.01, quick=True)
_PULL_OUT = partial(
    Reference,
    source="weight + π·D·∫τ dz",
    limit="pull",
    unit=1 / pi,
    tolerance=0.005,
    gap=0.005,
    quick=True,
)
_SHEARED = partial(Reference, limit="shear", tolerance=0.03)
_CONCRETE = partial(Reference, limit="concrete", tolerance=0.03)
_NQ = exp(pi * tan(radians(30))) * tan(radians(60)) ** 2
_BOTH = "; quoted, characteristics"

REFERENCES = (
    *_thick_walled("cylinder", 2.0),
    *_thick_walled("cylinder", 3.0),
    *_thick_walled("sphere", 1.5),
    *_thick_walled("sphere", 2.5),
    _ROD("Rod: first yield, P/Y", 1.5, limit="first yield"),
    _ROD("Rod: shakedown by ratcheting, P/Y", 12 / 7, limit="shakedown"),
    _ROD("Rod: drift limit, P/Y", 12 / 7, limit="drift"),
    _ROD("Rod: collapse, P/Y", 2.0, gap=0.01),
    _ROD("Rod: alternating, P/Y", 3.0, limit="alternating"),
    _PULL_OUT(
        "clay_shaft: pull-out, kN", pi * 8 * (24 + 2 * 36), problem=partial(example, "clay_shaft")
    ),
    _PULL_OUT(
        "sand_shaft: pull-out, kN",
        pi * 8 * (24 + 2 * 0.5 * 18 * 4 * tan(radians(20))),
        problem=partial(example, "sand_shaft"),
    ),
    Reference(
        "Strip, φ = 0: Nc",
        2 + pi,
        "Prandtl",
        footing(ROUGH, True, undrained_strength=1),
        gap=0.02,
        quick=True,
    ),
    Reference(
        "Strip, φ = 30°: Nc",
        (_NQ - 1) / tan(radians(30)),
        "Prandtl",
        footing(ROUGH, True, cohesion=1, friction_angle=30),
    ),
    Reference(
        "Strip, φ = 30°: Nq",
        _NQ,
        "Prandtl",
        footing(ROUGH, True, 1, cohesion=0, friction_angle=30),
        quick=True,
    ),
    Reference(
        "Smooth circle, Tresca: Nc",
        5.69,
        "Shield 1955" + _BOTH,
        footing(SMOOTH, undrained_strength=1),
        precision=0.005,
        gap=0.02,
    ),
    Reference(
        "Rough circle, Tresca: Nc",
        6.05,
        "Eason and Shield 1960" + _BOTH,
        footing(ROUGH, undrained_strength=1),
        precision=0.005,
        gap=0.02,
        quick=True,
    ),
    Reference(
        "Smooth circle, φ = 20°: q/c",
        20.1,
        "Cox, Eason and Hopkins 1961" + _BOTH + " 20.08",
        footing(SMOOTH, cohesion=1, friction_angle=20),
        precision=0.05,
    ),
    Reference(
        "Rough circle, φ = 30°: q/c",
        62.7,
        "characteristics",
        footing(ROUGH, cohesion=1, friction_angle=30),
        precision=0.05,
    ),
    Reference(
        "Smooth circle, φ = 30°, γ·R/c = 10: q/c",
        141,
        "Cox 1962" + _BOTH + " 140.7",
        footing(SMOOTH, cohesion=1.6, friction_angle=30, unit_weight=16),
        unit=1.6,
        precision=0.5,
    ),
    Reference(
        "Smooth circle, k·D/su0 = 2: q/su0",
        6.722,
        "characteristics",
        footing(SMOOTH, undrained_strength=1, strength_gradient=1),
        precision=0.0005,
        gap=0.02,
    ),
    Reference(
        "Deep smooth plate, Tresca: Nc",
        12.42,
        "Martin and Randolph 2001; quoted",
        partial(deep_plate, 0),
        precision=0.005,
        gap=0.02,
    ),
    Reference(
        "Deep rough plate, Tresca: Nc",
        13.11,
        "Martin and Randolph 2001; quoted",
        partial(deep_plate, 1),
        precision=0.005,
        gap=0.02,
    ),
    Reference(
        "Smooth strip, φ = 30°: Nγ",
        7.653,
        "Martin 2005; quoted",
        footing(SMOOTH, True, cohesion=0, friction_angle=30, unit_weight=1),
        precision=0.0005,
    ),
    Reference(
        "Rough strip, φ = 30°: Nγ",
        14.754,
        "Martin 2005; quoted",
        footing(ROUGH, True, cohesion=0, friction_angle=30, unit_weight=1),
        precision=0.0005,
    ),
    *map(_plate, range(1, 6)),
    _pile("uniform ground", 1),
    _pile("G growing from zero", 0.5),
    _SHEARED("Bonded disc, sliding: H/(A·su)", 1.0, "exact", ours=partial(disc_capacity, False)),
    _SHEARED(
        "Bonded disc, moment: M/(A·D·su)",
        0.67,
        "upper bound of Randolph and Puzrin 2003; from memory",
        ours=partial(disc_capacity, True),
    ),
    _SHEARED(
        "Footing, sliding on friction: utilisation",
        (176 - 600 * tan(radians(15))) / (12 * pi * tan(radians(15))),
        "H = (W + V)·tan δ",
        ours=sliding_on_friction,
    ),
    *(
        _SHEARED(
            f"Bonded disc, ν = 1/3: {name}",
            value,
            "a third party's boundary elements; quoted",
            ours=partial(disc_stiffness, *place),
        )
        for name, value, place in (
            ("KH/(G·R)", 4.842, (0, 0)),
            ("KM/(G·R³)", 4.148, (1, 1)),
            ("coupling/(G·R²)", 0.394, (0, 1)),
        )
    ),
    Reference(
        "Bonded disc, ν = 1/3: KV/(G·R)", 6.130, "exact", elastic_disc, "stiffness", tolerance=0.03
    ),
    *(
        _SHEARED(
            f"Flow round a {name} cylinder: H/(su·D)",
            value,
            "Randolph and Houlsby 1984; quoted",
            tolerance=0.05,
            ours=partial(cylinder_flow, adhesion),
        )
        for name, value, adhesion in (("smooth", 9.14, 0), ("rough", 11.94, 1))
    ),
    *(
        _SHEARED(
            f"Long elastic pile: {name}",
            factor * STIFFER ** (-sevenths / 7),
            "fit of Randolph 1981; from memory",
            tolerance=0.1,
            ours=partial(long_pile, load),
        )
        for name, factor, sevenths, load in (
            ("sway, u·G*·r/H", 0.25, 1, 0),
            ("rotation, θ·G*·r³/M", 0.8, 5, 1),
        )
    ),
    _CONCRETE(
        "Concrete slab, yield line: P/m", pi * 3100 / 1300, "Johansen", ours=slab_over_moment
    ),
    _CONCRETE(
        "Concrete cone, punched: τ/fc",
        0.25,
        "Braestrup and others 1976; from memory",
        ours=cone_over_area,
    ),
    _CONCRETE(
        "Concrete deep beam, a/h = 1: τ/fc",
        (2**0.5 - 1) / 2,
        "Nielsen's strut; from memory",
        ours=strut_shear,
    ),
)
