"""Piles that were pushed sideways, in the field or in PISA's analyses, beside our untuned curves.

python benchmarks/field_tests.py [PICTURE.png]

All are steel tubes, and all figures were read at second hand. Each pile is a solid shaft with the
tube's bending stiffness. The linear soil has the moduli that `--estimate` gives for such ground.
"""

import math
import sys
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from measure import heading, row

from shakedown import Case
from shakedown.analyses.cyclic.meshes import FINE_PLANES, swaying_problems
from shakedown.analyses.cyclic.runner import CycleRunner
from shakedown.analyses.limit.search import first_case
from shakedown.analyses.prepare.materials import as_checked
from shakedown.analyses.prepare.setup import set_up
from shakedown.reports.toolkit import figures
from shakedown.workers import Workers

STEEL = 2.1e8  # kPa
_LINEAR_OVER_SU = 244  # as from a blow count
_LINEAR_OVER_G0 = 0.015 / 0.0188  # as from a cone
_GROWTH = 1.25  # from one load to the next, which shrinks near collapse
_STEPS = 3  # for a strength that falls with depth, which one layer cannot have

Layers = list[dict[str, Any]]


@dataclass(frozen=True)
class Pile:
    name: str
    diameter: float
    length: float
    wall: float
    height: float  # of the load above the ground
    water_depth: float
    layers: Layers
    strength_factor: float
    published: dict[float, float]  # kN at each movement in mm, at the ground

    def case(self, with_curve: bool = True) -> Case:
        solid = 1 - (1 - 2 * self.wall / self.diameter) ** 4
        shaft = {"type": "shaft", "diameter": self.diameter, "depth": self.length}
        weight = self.layers[0]["unit_weight"]  # the tube is full of the soil
        return Case(
            title=self.name,
            foundation=shaft | {"young_modulus": solid * STEEL, "unit_weight": weight},
            ground={"water_depth": self.water_depth},
            layers=self.layers if with_curve else list(map(linear, self.layers)),
            interface={"strength_factor": self.strength_factor},
        )


def till(depths: list[float], strengths: list[float], moduli: list[float]) -> Layers:
    """From su in kPa and G0 in MPa, which are straight between the depths."""
    levels = [0.0]
    for (top, base), (upper, lower) in zip(pairwise(depths), pairwise(strengths), strict=True):
        levels += np.linspace(top, base, (_STEPS if lower < upper else 1) + 1)[1:].tolist()
    layers = []
    for top, base in pairwise(levels):
        su, g0 = np.interp([top, base], depths, strengths), np.interp([top, base], depths, moduli)
        layers.append(
            {
                "thickness": base - top,
                "unit_weight": 21.2,
                "poisson_ratio": 0.49,
                "undrained_strength": float(min(su[0], su.mean())),
                "strength_gradient": float(max(su[1] - su[0], 0) / (base - top)),
                "small_strain_modulus": float(1000 * g0[0]),
                "small_strain_gradient": float(1000 * (g0[1] - g0[0]) / (base - top)),
            }
        )
    del layers[-1]["thickness"]
    return layers


def sand(weight: float, friction: float, **more: float) -> Layers:
    strength = {"cohesion": 0, "friction_angle": friction, "dilation_angle": friction - 30}
    stiffness = {"small_strain_modulus": 118e3, "modulus_exponent": 0.5, "poisson_ratio": 0.3}
    return [{"unit_weight": weight} | strength | stiffness | more]


def linear(layer: dict[str, Any]) -> dict[str, Any]:
    plain = {key: value for key, value in layer.items() if not key.startswith("small_strain")}
    if "undrained_strength" not in layer:
        return plain | {"young_modulus": _LINEAR_OVER_G0 * layer["small_strain_modulus"]}
    return plain | {
        "young_modulus": _LINEAR_OVER_SU * layer["undrained_strength"],
        "modulus_gradient": _LINEAR_OVER_SU * layer["strength_gradient"],
    }


COWDEN = till([0, 2.2, 4, 14], [50, 160, 111, 162], [20, 50, 80, 190])
PISA_TILL = till([0, 3.75, 5.5, 100], [50, 155, 105, 412], [0.1, 63, 90, 976])
PISA_SAND = {1: 551, 10: 3020, 100: 10631, 1000: 24974}
PILES = [
    Pile("Cowden CL1, measured", 2, 10.35, 0.025, 10.1, 1, COWDEN, 0.67, {2: 216, 200: 2096}),
    Pile("Cowden CL2, measured", 2, 10.6, 0.025, 10.1, 1, COWDEN, 0.67, {200: 2217}),
    Pile("Till, PISA's springs", 10, 20, 0.091, 50, 0, PISA_TILL, 0.67, {1: 740, 1000: 12964}),
    Pile("Dunkirk DL1, measured", 2, 10.61, 0.038, 9.9, 5.4, sand(18, 42), 0.8, {2: 279}),
    Pile("Sand, PISA's analysis", 10, 20, 0.091, 50, 0, sand(19.9, 40, k0=0.4), 0.8, PISA_SAND),
]


def sideways_curve(case: Case, height: float, first: float, furthest: float) -> np.ndarray:
    """Rows of kN and mm, from a shear of `first` kN on, as a check's finer mesh gives them."""
    solved = set_up(first_case(as_checked(case))).case
    path = CycleRunner(swaying_problems(solved)[1], planes=FINE_PLANES, limits=(1, 1, 1)).path()
    points, shear, growth = [(0.0, 0.0)], first, _GROWTH
    while points[-1][1] < furthest and growth > 1.001:
        carried = path.go(shear * np.array([0, 1, height]) / path.body.units, 1)
        if carried:
            points.append((shear, 1000 * float(path.movement[1])))
        if not carried or points[-1][1] > 2 * points[-2][1] > 0:
            growth = math.sqrt(growth)
        shear = points[-1][0] * growth
    return np.array(points)


def curve_of(pile: Pile, with_curve: bool) -> np.ndarray:
    first, furthest = min(*pile.published.values(), 1000) / 6, max(*pile.published, 20)
    return sideways_curve(pile.case(with_curve), pile.height, first, furthest)


def load_at(curve: np.ndarray, millimetres: float) -> float:
    """The curve is nearly straight on logarithmic axes."""
    loads, movements = np.log(curve[1:]).T
    return float(np.exp(np.interp(math.log(millimetres), movements, loads)))


def main(picture: str = "") -> None:
    with Workers(2) as pool:
        curves = pool.map(curve_of, [(pile, kind) for pile in PILES for kind in (False, True)])
    heading("Our load over the published", "pile", "mm", "published, kN", "linear", "with G0")
    figure = figures.new_figure(7.2, 7.8)
    *axes, spare = figure.subplots(3, 2).ravel()
    for pile, plain, curved, ax in zip(PILES, curves[::2], curves[1::2], axes, strict=True):
        for moved, load in pile.published.items():
            ratios = (f"{load_at(curve, moved) / load:.2f}" for curve in (plain, curved))
            row(pile.name, f"{moved:,}", f"{load:,}", *ratios)
        ax.plot(*plain[1:, ::-1].T, ":", color=figures.BLUE, linewidth=1.6, label="linear soil")
        ax.plot(*curved[1:, ::-1].T, color=figures.RED, linewidth=2, label="soil with G0")
        ax.plot(*np.array([*pile.published.items()]).T, "o", color="black", label="published")
        ax.set(title=pile.name, xscale="log", yscale="log", xlabel="Movement at the ground (mm)")
        ax.set(ylabel="Shear (kN)", xlim=(0.5, 1.5 * max(*pile.published, 20)))
        ax.grid(color="#e4e4e4")
    spare.legend(*axes[0].get_legend_handles_labels(), loc="center", frameon=False)
    spare.set_axis_off()
    if picture:
        Path(picture).write_bytes(figures.render(figure, "png", dpi=100))


if __name__ == "__main__":
    main(*sys.argv[1:])
