"""Values on a mesh, as plain arrays for plots and ParaView."""

from dataclasses import dataclass

from shakedown.arrays import Array

STRESSES = ("rr", "zz", "hoop", "rz")


@dataclass(frozen=True, eq=False)
class Fields:
    """Names are "<mechanism>/<quantity>". y is upward; stress is effective, tension positive."""

    points: Array
    cells: Array  # six-node triangles
    region: Array
    zone: Array
    materials: list[str]  # the foundation is last
    ground_level: float
    at_points: dict[str, Array]
    at_cells: dict[str, Array]
    at_joints: dict[str, Array]


@dataclass(frozen=True, eq=False)
class MemberFields:
    """A concrete member at collapse, in mm and MPa. y is upward, and a flat one has z = 0."""

    kind: str  # round, plane or solid
    points: Array
    cells: Array  # triangles or tetrahedra
    velocity: Array  # at the points
    straining: Array  # in each cell: the rate of plastic strain,
    concrete: Array  # the concrete's stress (3, 3),
    steel_use: Array  # the steel's stress over its strength along each axis, NaN without steel,
    steel_stretch: Array  # and its rate of plastic strain
    patches: list[tuple[Array, float]]  # the outline of each load, and its upward force
