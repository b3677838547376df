"""What a solution's duals say: where the ground yields, and where the mesh is too coarse."""

from typing import NamedTuple

import numpy as np

from shakedown.analyses.limit.factor import Limit
from shakedown.arrays import TINY, Array
from shakedown.mechanics.fem.assembly import variation
from shakedown.mechanics.fem.deformable import Deformable
from shakedown.mechanics.fem.model import Model

# A wall slips along with most mechanisms, so the ground is named unless slip is this many times it.
_GROUND_BEFORE_SLIP = 4
_SPAN = (0.03, 0.97)  # the quantiles of a mechanism that are named as its ends; the tails are noise


class Place(NamedTuple):
    words: str
    on_wall: bool


def shearing(model: Model, limit: Limit) -> Array:
    """Each point's share of the mechanism's plastic distortion, slip and opening."""
    total = np.zeros(len(model.weight))
    for flow in limit.flows:
        solid, joint = model.strength.split(flow)
        total += np.r_[distortion(solid), np.linalg.norm(joint, axis=1)]
    return np.asarray(total / max(total.sum(), TINY))


def distortion(strain: Array) -> Array:
    """The equivalent shear strain of rows (rr, zz, hoop, and the shears)."""
    deviator = strain[:, :3] - strain[:, :3].mean(axis=1, keepdims=True)
    return np.asarray(np.sqrt(2 * (deviator**2).sum(axis=1) + (strain[:, 3:] ** 2).sum(axis=1)))


def place(model: Model | Deformable, share: Array) -> Place:
    """Where most of `share`, which has a value for each point, lies."""
    problem, solids = model.problem, len(model.strength.solid)
    names = [f"in {material.name}" for material in problem.materials]
    wall, other_interface = len(names), len(names) + 1
    names += ["on the wall", "on the interface"]
    group = np.r_[
        problem.mesh.region[model.element[:solids]],
        np.where(problem.is_wall(model.joint_sides), wall, other_interface),
    ]
    preference = np.where(group < wall, _GROUND_BEFORE_SLIP, 1)
    main = int(np.bincount(group, share * preference).argmax())
    weights = np.where(group == main, share, 0.0)
    words = f"{names[main]}, {_span(problem.ground_level - model.xy[:, 1], weights)} deep"
    if main == wall:
        return Place(words, on_wall=True)
    return Place(f"{words}, r = {_span(model.xy[:, 0], weights)}", on_wall=False)


def _span(values: Array, weights: Array) -> str:
    ends = np.quantile(values, _SPAN, weights=weights + TINY, method="inverted_cdf")
    low, high = (f"{round(end, 1) + 0.0:.1f}" for end in ends)
    return f"{low} m" if low == high else f"{low} to {high} m"


def plastic_error(model: Model, limit: Limit) -> Array:
    """For each element, the plastic work of the parts of stress and strain that vary within it.

    It is relative to α. Uniform fields, which any mesh holds, give zero.
    """
    weight = model.weight[: len(model.strength.solid), None]
    work = np.zeros(len(weight))
    for stress, flow in zip(limit.stresses, limit.flows, strict=True):
        varying = _variation(model, model.strength.split(stress)[0])
        strain = _variation(model, model.strength.split(flow)[0] / weight)
        # Pressure counts as far as it gives strength; in undrained soil it is only noise.
        pressure = np.abs(varying[:, :3].mean(axis=1)) * np.sin(model.strength.solid.friction)
        work += (
            weight[:, 0]
            * (distortion(np.c_[varying[:, :3], 2 * varying[:, 3:]]) / 2 + pressure)
            * distortion(strain)
        )
    return per_element(model, work) / limit.alpha


def elastic_error(model: Model, load: Array | None = None) -> Array:
    """Each element's share of the elastic energy that varies within elements."""
    solids = len(model.strength.solid)
    stress = model.unit[:, 0] if load is None else model.unit @ load
    varying = _variation(model, model.strength.split(stress)[0])
    young = model.problem.young(model.element[:solids], model.xy[:solids])
    energy = per_element(model, model.weight[:solids] * (varying**2).sum(axis=1) / young)
    return np.asarray(energy / max(energy.sum(), TINY))


def per_element(model: Model, values: Array) -> Array:
    """Sum the values at the first points over each element."""
    return np.bincount(model.element[: len(values)], values, len(model.problem.mesh.triangles))


def element_means(model: Model, values: Array) -> Array:
    """(elements, columns): the mean of values at solid points; zero in rigid elements."""
    weight = model.weight[: len(values)]
    sums = np.stack([per_element(model, weight * column) for column in values.T], axis=1)
    return np.asarray(sums / np.maximum(per_element(model, weight), TINY)[:, None])


def _variation(model: Model, values: Array) -> Array:
    """Less the mean over an element, on one plane of a spatial model."""
    count = int(np.count_nonzero(model.element[: len(values)] == model.element[0])) // model.planes
    return variation(values, model.weight[: len(values)], count)
