"""Concrete members whose collapse loads have closed forms. Their concrete has ν = 1."""

from math import inf, pi, tan

from shakedown.concrete.members.from_check import member_of
from shakedown.concrete.members.member import Member, strip
from shakedown.concrete.members.solve import refined
from shakedown.inputs.case.analyses import SlabAnalysis
from shakedown.mechanics.strength.effective import FRICTION, Effective
from shakedown.mechanics.strength.steel import Box, Steel, band


def _load(member: Member) -> float:
    found, series = refined(member, 0.01, 1500)
    return found.load * float(series.kept[0])


def slab_over_moment() -> float:
    """Slab 3,100 mm, support 3,000 mm and column 400 mm across. Stirrups keep it from punching."""
    slab = SlabAnalysis(
        type="slab_analysis",
        thickness=120,
        effective_depth=100,
        column_diameter=400,
        support_diameter=3000,
        slab_diameter=3100,
        steel_percent=0.6,
        stirrup_percent=0.5,
        stirrup_yield=500,
        steel_yield=500,
        concrete_strength=30,
    )
    moment = 0.1 * (1 - 0.1 / 2) * 30 * 100**2
    return _load(member_of(slab, Effective(30, 0.003, 0))) / moment


def cone_over_area() -> float:
    """A plain slab of thickness 1, held at the rim of the cone at φ from a punch of diameter 2."""
    rim = 1 + tan(FRICTION)
    body, concrete = Box((0, 0, 0), (rim, 1, 0)), Effective(1, inf, 0)
    member = Member("round", body, concrete, (), (strip(0, 1, 1, -1),), None, walled=True)
    return _load(member) / (pi * (1 + rim))


def strut_shear() -> float:
    """A beam of depth 1 and clear span 1, between wide plates, with bars that do not yield."""
    bars = (Steel(band(), (10, 0, 0)),)
    body = Box((0, 0, 0), (3, 1, 0))
    plates = (strip(2, 3, 0, 1),), strip(0, 1, 1)
    return _load(Member("plane", body, Effective(1, 1e-4, 0), bars, *plates))
