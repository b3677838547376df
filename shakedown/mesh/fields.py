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
