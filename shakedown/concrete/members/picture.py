"""A solved member as plain arrays for plots and ParaView, the right way up."""

import numpy as np
import shapely

from shakedown.arrays import Array
from shakedown.concrete.members.member import Member
from shakedown.concrete.members.solve import Collapse
from shakedown.mechanics.mesh.fields import MemberFields
from shakedown.mechanics.strength.spatial import TENSOR


def fields_of(member: Member, found: Collapse) -> MemberFields:
    mesh, size = found.mesh, member.dimensions
    weight = found.elements.weight.reshape(len(mesh.cells), -1, 1)

    def summed(values: Array) -> Array:
        return values.reshape(*weight.shape[:2], -1).sum(axis=1)

    def mean(values: Array) -> Array:
        return summed(values * weight.reshape(-1, 1)) / weight.sum(axis=1)

    def spatial(values: Array) -> Array:
        return np.pad(values, [(0, 0), (0, 3 - size)]) * flip

    flip = np.array([1, -1 if member.upside_down else 1, 1])
    lift = np.array([0, member.thickness * member.upside_down, 0])
    stress = np.pad(mean(found.concrete), [(0, 0), (0, 6 - 2 * size)])[:, TENSOR]
    steel = member.steel_at(mesh.points[mesh.cells].mean(axis=1))
    use = mean(found.steel / np.where(found.strength > 0, found.strength, 1))
    stretch = mean(np.maximum(found.flow[:, :3], 0) / weight.reshape(-1, 1))
    return MemberFields(
        kind=member.kind,
        points=spatial(mesh.points) + lift,
        cells=mesh.cells,
        velocity=spatial(found.velocity[: len(mesh.points)]),
        straining=mean(np.linalg.norm(found.flow, axis=1, keepdims=True) / weight.reshape(-1, 1))[
            :, 0
        ],
        concrete=stress * np.outer(flip, flip),
        steel_use=np.where(steel > 0, use, np.nan),
        steel_stretch=np.where(steel > 0, stretch, 0),
        patches=[
            (np.insert(shapely.get_coordinates(p.shape), 1, p.level, axis=1) * flip + lift, push)
            for p in member.patches
            for push in [flip[1] * (p.force or -1)]
        ],
    )
