"""Our values for the reference cases with shear and moment."""

from dataclasses import replace
from math import pi

import numpy as np

from shakedown.analyses.lateral.combined import load_factors
from shakedown.analyses.lateral.one_mesh import CONES
from shakedown.analyses.limit.factor import solve_limit
from shakedown.analyses.prepare.setup import set_up
from shakedown.analyses.ultimate.sheared import GroundLoad, collapse_with_shear
from shakedown.analyses.ultimate.soil import CHARACTERISTIC, design_case
from shakedown.analyses.ultimate.vertical import resistance_of
from shakedown.analyses.verification.problems import grid
from shakedown.inputs.case.schema import Case
from shakedown.mechanics.fem.elastic import discretise
from shakedown.mechanics.fem.fourier import Terms
from shakedown.mechanics.fem.problem import Material, Problem
from shakedown.mechanics.fem.spatial import load_units, spatial_model
from shakedown.progress import quiet
from shakedown.workers import Inline

_THICKNESS = 0.5
_AT_BASE = np.array([[1, -_THICKNESS], [0, 1]])  # a shear and a moment there, as loads on the head


def _disc(**tables: object) -> Case:
    """Of radius 1 m, bonded to weightless Tresca soil with su = 1 kPa, G = 1 kPa and ν = 1/3."""
    body = {"diameter": 2, "thickness": _THICKNESS, "unit_weight": 0, "young_modulus": 1e6}
    soil = {"young_modulus": 8 / 3, "poisson_ratio": 1 / 3, "undrained_strength": 1}
    return Case(
        foundation={"type": "footing"} | body,
        layers=[{"unit_weight": 0} | soil],
        interface={"bonded": True},
        **tables,
    )


def disc_capacity(moment: bool) -> float:
    """H/(A·su) or M/(A·D·su), refined as `combined` does."""
    load = np.r_[0, _AT_BASE[int(moment)]]
    found = load_factors(_disc(analysis={"local_zone": 0}), load[None], None, Inline(), quiet)
    return (found.loads[0].collapse_factor or 0) / pi / (2 if moment else 1)


def sliding_on_friction() -> float:
    """The collapse utilisation of the first of three legs, under V = 600 kN and H = 176 kN.

    The footing weighs 12·π kN, and slides on a base with δ = 15°. Push helps it, so a method that
    errs toward more V passes this leg.
    """
    sand = {"unit_weight": 18, "young_modulus": 6e4, "poisson_ratio": 0.3}
    case = Case(
        foundation={"type": "footing", "diameter": 2, "thickness": _THICKNESS},
        layers=[sand | {"cohesion": 10, "friction_angle": 35, "dilation_angle": 35}],
        interface={"adhesion": 0, "friction_angle": 15},
        loads={"ratios": [[1, 0]]},
        analysis={"solver": "clarabel", "tolerance": 0.05},
    )
    ground = resistance_of(design_case(case, CHARACTERISTIC), is_pile=False)
    legs = [
        [GroundLoad(CHARACTERISTIC, 0.0, load, 0.0, 0.0)]
        for load in ((600.0, 176.0, 0.0), (0.0, 8.0, 0.0), (-20.0, 3.0, 0.0))
    ]
    found = collapse_with_shear(case, {CHARACTERISTIC: ground}, legs, False, Inline(), quiet)
    return found["uses"][0]["utilisation"]


def elastic_disc() -> Problem:
    """Ground 600 radii wide and deep adds about 0.2 % to the stiffness of a half-space."""
    ground, mesh = {"radius": 600, "depth": 600}, {"local_zone": 0, "elements": 2000}
    # A joint's own stiffness would count.
    problem = set_up(_disc(ground=ground, analysis=mesh)).problem
    edges = problem.mesh.edges | {"interface": np.zeros((0, 2), int)}
    return replace(problem, mesh=replace(problem.mesh, edges=edges))


def disc_stiffness(row: int, column: int) -> float:
    """The size of one term of the matrix for (H, M)."""
    problem = elastic_disc()
    loads = _AT_BASE / load_units(problem)[1:]
    return float(
        abs(np.linalg.inv(loads @ Terms(discretise(problem)).compliance @ loads.T))[row, column]
    )


def cylinder_flow(adhesion: float, planes: int = 12) -> float:
    """H/(su·D) a metre, on a slice between smooth plates. No gap opens."""
    radii, thickness = np.r_[0, 1 + 4 * np.linspace(0, 1, 15) ** 2], 0.2
    xy = np.stack(np.meshgrid(radii, [-thickness, 0], indexing="ij"), axis=2)
    mesh = grid(
        xy,
        {"head": [np.s_[:2, 1]], "fixed_z": [np.s_[:, 0], np.s_[:, 1]], "fixed_r": [np.s_[-1]]},
    )
    wall = np.flatnonzero((mesh.points[mesh.sides, 0] == 1).all(axis=1))
    inside = mesh.centroids[:, 0] < 1
    edges = mesh.edges | {"interface": mesh.sides[wall[~inside[wall // 3]]]}
    clay = Material("clay", 1e3, 0.3, cohesion=1, joint_adhesion=adhesion, joint_tension=np.inf)
    body = Material("cylinder", 1e6, 0.2, yields=False, soil=False)
    problem = Problem(replace(mesh, region=1 * inside, edges=edges), (clay, body), diameter=2)
    limit = solve_limit(spatial_model(problem, planes), np.array([[0, 1.0, 0]]), CONES)
    return float(limit.alpha * load_units(problem)[1] / (2 * thickness))
