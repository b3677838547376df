"""A collapse load in the parts that a hand calculation has."""

from shakedown.analyses.limit.adapt import Refined
from shakedown.results.records import Split

_NOISE = 0.005  # of the load; a smaller remainder is what extrapolation and the solver leave


def split_of(load: Refined, sign: float, weight: float, is_bonded: bool) -> Split:
    """`sign` is 1 for push. A bonded side has no interface, whose force could be told apart."""
    model, problem = load.model, load.model.problem
    on_the_head = (load.alpha + sign * problem.permanent) * problem.mesh.area_of("head")
    of_the_ground = on_the_head + sign * weight
    if is_bonded:
        return Split(weight_kN=weight, side_kN=None, base_kN=of_the_ground)
    shear = model.strength.split(load.limit.stresses[0])[1][:, 1]
    upward = problem.mesh.frame(model.joint_sides)[1][:, 1]
    force = -sign * upward * shear * model.weight[len(model.strength.solid) :]
    side = float(force[problem.is_wall(model.joint_sides)].sum())
    if abs(of_the_ground - side) < _NOISE * abs(on_the_head):
        side = of_the_ground if side else 0.0
        return Split(weight_kN=weight, side_kN=side, base_kN=0.0)
    return Split(weight_kN=weight, side_kN=side, base_kN=of_the_ground - side)
