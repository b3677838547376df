"""The reference problems. Strengths are 1 kPa unless said otherwise, so loads read as factors."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from shakedown.analyses.prepare.setup import set_up
from shakedown.arrays import Array
from shakedown.inputs.case.read import load_example
from shakedown.inputs.case.schema import Case
from shakedown.mechanics.fem.problem import Material, Problem
from shakedown.mechanics.mesh.mesh import Mesh, anticlockwise

SMOOTH = {"adhesion": 0.0, "friction_angle": 0.0}
ROUGH = {"bonded": True}
ROD_VERTICES = np.array([(0, 0), (1, 0), (0, 0.75)])


def grid(xy: Array, lines: dict[str, list[Any]]) -> Mesh:
    """Triangles on a grid of points (i, j, 2). `lines` names rows and columns by index."""
    index = np.arange(xy.size // 2).reshape(xy.shape[:2])
    a, b, c, d = (
        part.ravel() for part in (index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:])
    )
    points = xy.reshape(-1, 2)
    triangles = anticlockwise(points, np.r_[np.c_[a, b, c], np.c_[a, c, d]])
    mesh = Mesh(
        points, triangles, np.zeros(len(triangles), int), np.zeros(len(triangles), bool), {}
    )
    edges = {}
    for name, slices in lines.items():
        pairs = np.vstack([np.c_[index[s][1:], index[s][:-1]] for s in slices])
        edges[name] = np.where((mesh.find(pairs) >= 0)[:, None], pairs, pairs[:, ::-1])
    return replace(mesh, edges=edges)


def _tresca(mesh: Mesh, poisson: float = 0.3) -> Problem:
    return Problem(mesh, (Material("Tresca", 1000.0, poisson, cohesion=1.0),))


def _radii(outer: float, count: int, grading: float) -> Array:
    return np.asarray(outer ** (np.linspace(0, 1, count + 1) ** grading))


def cylinder(outer: float, count: int = 30, grading: float = 1.6) -> Problem:
    """Inner radius 1, in plane strain, with pressure inside."""
    xy = np.stack(
        np.meshgrid(_radii(outer, count, grading), np.linspace(-4 / count, 0, 4), indexing="ij"),
        axis=2,
    )
    return _tresca(grid(xy, {"head": [np.s_[0]], "fixed_z": [np.s_[:, 0], np.s_[:, -1]]}))


def sphere(outer: float, grading: float = 2.2) -> Problem:
    """The upper half, in 40 facets, with pressure inside."""
    angle = np.linspace(0, np.pi / 2, 41)
    xy = _radii(outer, 12, grading)[:, None, None] * np.c_[np.sin(angle), np.cos(angle)].round(15)
    return _tresca(
        grid(xy, {"head": [np.s_[0]], "fixed_z": [np.s_[:, -1]], "fixed_r": [np.s_[:, 0]]})
    )


def rod() -> Problem:
    """Held at both ends and loaded at its third points. It yields at 2 kPa."""
    xy = np.stack(np.meshgrid([0, 0.02], np.linspace(-3, 0, 61), indexing="ij"), axis=2)
    lines: dict[str, list[Any]] = {
        "head": [np.s_[:, 40]],
        "lower": [np.s_[:, 20]],
        "fixed_z": [np.s_[:, 0], np.s_[:, -1]],
        "fixed_r": [np.s_[0]],
    }
    return replace(_tresca(grid(xy, lines), poisson=0.0), patterns=("head", "lower"))


def _weightless(foundation: dict[str, Any], soil: dict[str, float], **tables: Any) -> Problem:
    case = Case(
        foundation=foundation | {"unit_weight": 0},
        layers=[{"unit_weight": 0, "young_modulus": 1e4, "poisson_ratio": 0.3} | soil],
        analysis={"local_zone": 0, "elements": 250},
        **tables,
    )
    return set_up(case).problem


def footing(
    interface: dict[str, Any], strip: bool = False, surcharge: float = 0, **soil: float
) -> Callable[[], Problem]:
    """A circle of radius 1 m, or half a strip 2 m wide, on the surface."""

    def build() -> Problem:
        ground = {"surcharge": surcharge, "radius": 14, "depth": 7}
        problem = _weightless(
            {"type": "footing", "diameter": 2}, soil, interface=interface, ground=ground
        )
        return replace(problem, mesh=replace(problem.mesh, axisymmetric=not strip))

    return build


def deep_plate(adhesion: float) -> Problem:
    """Radius 1 m and 1 mm thick, with no breakaway."""
    outline = {"type": "outline", "points": [(0, 4), (1, 4), (1, 4.001), (0, 4.001)]}
    interface = {"adhesion": adhesion, "tensile_strength": 100}
    return _weightless(
        outline, {"undrained_strength": 1}, interface=interface, ground={"radius": 5, "depth": 8}
    )


def example(name: str) -> Problem:
    return set_up(load_example(name).changed({"analysis.elements": 250})).problem


def sand_plate(depth: float, friction: float, dilation: float, k0: float) -> Problem:
    """Weightless, 1 m wide and 1 cm thick, under `depth` m of sand that weighs 1 kN/m³."""
    points = [(0, depth), (0.5, depth), (0.5, depth + 0.01), (0, depth + 0.01)]
    sand = {"cohesion": 0, "friction_angle": friction, "dilation_angle": dilation, "k0": k0}
    return _weightless(
        {"type": "outline", "points": points},
        sand | {"unit_weight": 1},
        interface={"strength_factor": 0.67},
    )


def pile(from_zero: bool) -> Problem:
    """Rigid and bonded, of radius 1 m and 30 m long. At its toe G is 1 kPa, and ν is 0.3."""
    soil = (
        {"young_modulus": 0, "modulus_gradient": 2.6 / 30} if from_zero else {"young_modulus": 2.6}
    )
    return _weightless(
        {"type": "shaft", "diameter": 2, "depth": 30, "young_modulus": 1e6},
        soil | {"undrained_strength": 1},
        interface=ROUGH,
        ground={"radius": 600, "depth": 600},
    )
