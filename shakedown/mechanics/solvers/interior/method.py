"""Mehrotra's predictor-corrector method, from a start that need not be feasible.

`standard.py` states the program, `cones.py` the scaling W with its image λ, and `newton.py` the
equations of a step.
"""

import numpy as np

from shakedown.mechanics.programs.program import Program
from shakedown.mechanics.solvers.answer import Answer, Claim
from shakedown.mechanics.solvers.check import LEAST_ALPHA, TOLERANCE
from shakedown.mechanics.solvers.cholesky import Singular
from shakedown.mechanics.solvers.interior.newton import Allowed, Newton, Step
from shakedown.mechanics.solvers.interior.points import NotPointwise
from shakedown.mechanics.solvers.interior.scaling import Scaling
from shakedown.mechanics.solvers.interior.schur import Schur
from shakedown.mechanics.solvers.interior.standard import Point, Residuals, Standard

# A start well inside the cones, with a gap far above any α, saves a quarter of the iterations.
_FIRST_SLACK, _FIRST_GAP = 5.0, 1500.0
_TO_THE_BORDER = 0.96  # of the way; closer steps leave the centre, and the next ones are short
_SHIFT = 1e-3  # times μ: far softer than any cone, so it slows nothing
_WITHIN_THE_CHECK = 0.5  # of its gap, so that round-off cannot fail a finished solve
_FEASIBLE = 0.2 * TOLERANCE  # the largest residual, in units of the points' own stress
_POLISH = 0.1  # a step may leave this share of the gap, and of the residual
_PROOF = 1e-7  # how nearly a ray must prove that there is no solution
_MOST_ITERATIONS, _PATIENCE = 80, 12  # about 20 is usual; it has stalled after 12 with no gain


def solve_interior(program: Program, gap: float = TOLERANCE) -> Answer:
    """The best iterate, with the claim "solved" if its relative duality gap is within `gap`."""
    try:
        form = Standard(program)
    except NotPointwise:
        return Answer(np.zeros(0), np.zeros(0), "its cones tie points together", "stalled")
    # An iterate that overflows ends as one that stalls.
    with np.errstate(all="ignore"):
        point, claim, iterations = _iterate(form, _WITHIN_THE_CHECK * gap)
    x, duals = form.in_the_programs_order(point)
    return Answer(x, duals, f"{claim} in {iterations} iterations", claim)


def _iterate(form: Standard, gap: float) -> tuple[Point, Claim, int]:
    schur, point = Schur(form.A, form.points.groups), _start(form)
    best, least, least_infeasibility, improved = point, np.inf, np.inf, 0
    for iteration in range(_MOST_ITERATIONS):
        residuals = Residuals(form, point)
        wanted = gap * max(abs(point.alpha), LEAST_ALPHA)
        infeasibility = max(residuals.largest_primal, residuals.largest_dual)
        distance = max(residuals.gap / wanted, infeasibility / _FEASIBLE)
        if distance <= 1:
            return point, "solved", iteration
        if residuals.prove_infeasible(_PROOF):
            return point, "infeasible", iteration
        if residuals.prove_unbounded(_PROOF):
            return point, "unbounded", iteration
        if distance < least:
            best, least, improved = point, distance, iteration
        # Far from the start, the gap may grow for a while as the iterates become feasible.
        if _FEASIBLE < infeasibility < least_infeasibility / 2:
            least_infeasibility, improved = infeasibility, iteration
        if not np.isfinite(distance) or iteration - improved > _PATIENCE:
            break
        allowed = Allowed(
            work=_POLISH * max(float(point.s @ point.z), wanted),
            largest=_POLISH * max(residuals.largest_primal, _FEASIBLE),
        )
        try:
            point = _next(form, schur, point, residuals, allowed)
        except Singular:
            break
    return best, "stalled", iteration


def _start(form: Standard) -> Point:
    unit = form.cones.unit
    dual = _FIRST_GAP / (_FIRST_SLACK * unit.sum())
    x, y = np.zeros(form.A.shape[1]), np.zeros(form.A.shape[0])
    return Point(x, 0.0, _FIRST_SLACK * unit, y, dual * unit)


def _next(
    form: Standard, schur: Schur, point: Point, residuals: Residuals, allowed: Allowed
) -> Point:
    unit = form.cones.unit  # e
    gap = point.s @ point.z
    centre = gap / unit.sum()  # μ
    scaling = Scaling(form.cones, point.s, point.z)
    image = scaling.image  # λ
    newton = Newton(form, schur, point, residuals, scaling, _SHIFT * centre)

    # The predictor aims at the solution:  λ ∘ (W·dz + W⁻ᵀ·ds) = −λ ∘ λ
    predictor = newton.step(-image)
    primal, dual = _lengths(form, scaling, predictor, 1.0)

    # The less of the gap that would close, the more the step must centre:  σ = (what is left)³
    left = (image + primal * predictor.s_image) @ (image + dual * predictor.z_image)
    centring = min(left / gap, 1.0) ** 3

    # The corrector:  λ ∘ (W·dz + W⁻ᵀ·ds) = −λ ∘ λ + σ·μ·e − (W⁻ᵀ·ds ∘ W·dz of the predictor)
    curvature = scaling.product(predictor.s_image, predictor.z_image)
    corrector = newton.step(scaling.divided(centring * centre * unit - curvature) - image, allowed)
    return point.moved(corrector.point, *_lengths(form, scaling, corrector, _TO_THE_BORDER))


def _lengths(form: Standard, scaling: Scaling, step: Step, share: float) -> tuple[float, float]:
    """Of the primal and the dual step. A quadratic cost ties the two together."""
    primal = min(1.0, share * scaling.room(step.s_image))
    dual = min(1.0, share * scaling.room(step.z_image))
    if form.Q.nnz:
        return min(primal, dual), min(primal, dual)
    return primal, dual
