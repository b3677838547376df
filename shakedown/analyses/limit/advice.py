"""Warnings that a solution calls for."""

from collections.abc import Iterator

import numpy as np

from shakedown.analyses.limit.collapse import touched_edges
from shakedown.analyses.limit.factor import Limit
from shakedown.analyses.limit.mechanism import shearing
from shakedown.analyses.limit.search import Found
from shakedown.inputs.case.schema import Case
from shakedown.mechanics.fem.model import Model
from shakedown.mechanics.fem.problem import Problem

FULL_DILATION = "The pull capacity rests on full dilation"
NOT_ESTIMATED = (
    "The error is not estimated. One mesh usually reads high, which is the unsafe side, and can be "
    "far out on a slender foundation. Leave out `elements`, or add --tolerance 0.02."
)


def accuracy_warnings(found: Found, stated: float | None) -> Iterator[str]:
    case, ratios = found.setup.case, found.ratios
    tolerance = case.analysis.tolerance
    if case.analysis.local_zone == 0:
        yield (
            "local_zone = 0: the shakedown loads depend on the mesh, and keep falling as it "
            "is refined, because the elastic stress at the corners has no limit."
        )
    if tolerance is None or ratios is None:
        yield NOT_ESTIMATED
        if not case.mesh and (case.analysis.elements or 0) < 450:
            yield "On a mesh this coarse a shakedown load can be a quarter or more off, up or down."
        return
    series = [(one.error, one.series) for one in found.singles]
    series.append((ratios.mesh_error.max(), ratios))
    error, worst = max(series, key=lambda pair: pair[0])
    if error > tolerance:
        size = f"is {error:.1%}" if np.isfinite(error) else "needs three meshes"
        yield (
            f"The tolerance of {tolerance:.1%} was not reached: refinement stopped near its limit, "
            f"at {worst.elements[-1]:,} elements, and the error estimate {size}."
        )
    if (loss := max(np.max(one.polygon_loss) for _, one in series)) > tolerance:
        yield (
            f"The tolerance of {tolerance:.1%} was not reached: the yield polygons lose about "
            f"{loss:.1%}, on the safe side. Raise analysis.sides, or use --solver clarabel."
        )
    if max(error, loss) <= tolerance < (stated or 0):
        yield (
            f"The tolerance of {tolerance:.1%} was not reached: the error estimate is {stated:.1%}."
        )


def edge_warning(case: Case, key: str) -> str:
    return (
        f"A collapse mechanism touches the boundary at ground.{key} = "
        f"{getattr(case.ground, key):g} m, which makes the load too high. Enlarge the ground, "
        "unless the boundary is real."
    )


def unused_shear(case: Case, why: str) -> list[str]:
    return [f"loads.shear_ratio is not used: {why}."] * bool(case.loads.shear_ratio)


def ground_warnings(case: Case, model: Model, collapse: dict[str, Limit]) -> Iterator[str]:
    for key in touched_edges(case, model, list(collapse.values())):
        yield edge_warning(case, key)
    for name, limit in collapse.items():
        if limit.alpha == 0:
            yield f"Nothing resists {name}: no weight, friction or tension is left to oppose it."
    if "pull" in collapse and collapse["pull"].alpha > 0:
        yield from _dilation(case, model, collapse["pull"])


def _dilation(case: Case, model: Model, pull: Limit) -> Iterator[str]:
    share, solids = shearing(model, pull), len(model.strength.solid)
    region = model.problem.mesh.region[model.element[:solids]]
    names = [
        name
        for i, (name, layer) in enumerate(zip(case.layer_names, case.layers, strict=True))
        if layer.friction_angle
        and layer.dilation_angle in (None, layer.friction_angle)
        and share[:solids][region == i].sum() > 0.05
    ]
    if names:
        yield (
            f"{FULL_DILATION} of {' and '.join(names)} (ψ = φ). Real "
            "soil dilates less and holds less; give the layer a dilation_angle."
        )
    rough = model.problem.is_wall(model.joint_sides) & (model.strength.joint.slope > 0)
    if rough.any() and not model.problem.at_rest:
        yield (
            "wall_friction = 'associated' lets the wall dilate and wedge itself tight, which can "
            "multiply the pull capacity several times."
        )


def zone_warnings(case: Case, problem: Problem) -> Iterator[str]:
    if (share := problem.wall_in_zone or 0) > 0.5:
        cause = ", as tolerate_slip asks" * case.analysis.tolerate_slip
        yield (
            f"The local zone covers {share:.0%} of the wall{cause}. The shakedown loads say "
            "nothing of cyclic slip there."
        )


def slip_warning(case: Case, where: str) -> str:
    advice = (
        "tolerate_slip is set already: the wall uses up its friction in both directions."
        if case.analysis.tolerate_slip
        else "If that is acceptable, set tolerate_slip = true in [analysis]."
    )
    return (
        f"Slip back and forth {where}, governs. Past that load the wall rubs there in every "
        f"cycle and may lose friction, though the foundation need not drift. {advice}"
    )
