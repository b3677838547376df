"""Newton's equations at one iterate, factorised once and solved for several targets.

    Q·dx + Aᵀ·dy + Gᵀ·dz = −r_x
           aᵀ·dy + gᵀ·dz = −r_α
             A·dx + a·dα = −r_y
        G·dx + g·dα + ds = −r_z
           W·dz + W⁻ᵀ·ds = target

The last two give dz = M·(G·dx + g·dα + r_z) + W⁻¹·target, with M = W⁻¹·W⁻ᵀ. The first then gives dx
point by point, through H = Q + Gᵀ·M·G, which leaves S·dy with S = A·H⁻¹·Aᵀ. α would tie all the
points together, so it is a border: one more solve gives the answer to dα = 1, and the second
equation says how much of that to add.
"""

from typing import NamedTuple

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.solvers.interior.scaling import Scaling
from shakedown.mechanics.solvers.interior.schur import Schur
from shakedown.mechanics.solvers.interior.standard import Point, Residuals, Standard

_MOST_POLISHES = 8  # each costs a solve; if so many do not help, the iterate is as good as it gets


class Change(NamedTuple):
    x: Array
    alpha: float
    y: Array

    def plus(self, share: float, other: "Change") -> "Change":
        return Change(
            self.x + share * other.x, self.alpha + share * other.alpha, self.y + share * other.y
        )


class Step(NamedTuple):
    point: Point
    s_image: Array  # W⁻ᵀ·ds
    z_image: Array  # W·dz


class Allowed(NamedTuple):
    """What a step may leave of the equalities' residual."""

    work: float  # weighed by the duals, which is what it adds to the gap
    largest: float


class Newton:
    def __init__(
        self,
        form: Standard,
        schur: Schur,
        point: Point,
        residuals: Residuals,
        scaling: Scaling,
        shift: float,
    ) -> None:
        """`shift` is added to H, which has no stiffness against pressure in undrained soil."""
        self._form, self._schur, self._point = form, schur, point
        self._residuals, self._scaling = residuals, scaling
        self._factors = form.points.inverse_factors(scaling.stiffness(), shift)
        schur.factorise(self._factors)
        self._r_z_image = scaling.to_image(residuals.z)
        g_image = scaling.to_image(form.g)
        self._pull_of_alpha = form.G_transposed @ scaling.to_dual(g_image)
        x, y = self._with_alpha_held(-self._pull_of_alpha, -form.a)
        self._border = Change(x, 1.0, y)
        self._border_size = form.a @ y + g_image @ scaling.to_image(form.G @ x + form.g)

    def step(self, target: Array, allowed: Allowed | None = None) -> Step:
        form, residuals, scaling = self._form, self._residuals, self._scaling
        known = scaling.to_dual(self._r_z_image + target)
        change = self._solve(
            -residuals.x - form.G_transposed @ known,
            -residuals.alpha - form.g @ known,
            -residuals.y,
        )
        if allowed:
            change = self._polished(change, allowed)
        s = -residuals.z - form.G @ change.x - form.g * change.alpha
        s_image = scaling.to_image(s)
        z_image = target - s_image
        z = scaling.to_dual(z_image)
        return Step(Point(change.x, change.alpha, s, change.y, z), s_image, z_image)

    def _with_alpha_held(self, on_x: Array, on_y: Array) -> tuple[Array, Array]:
        """H·dx + Aᵀ·dy = on_x and A·dx = on_y."""
        form, points = self._form, self._form.points
        free = points.solve(self._factors, on_x)
        y = self._schur.solve(form.A @ free - on_y)
        return free - points.solve(self._factors, form.A_transposed @ y), y

    def _solve(self, on_x: Array, on_alpha: float, on_y: Array) -> Change:
        x, y = self._with_alpha_held(on_x, on_y)
        alpha = (on_alpha - self._form.a @ y - self._pull_of_alpha @ x) / self._border_size
        return Change(x, 0.0, y).plus(alpha, self._border)

    def _polished(self, change: Change, allowed: Allowed) -> Change:
        """Conjugate gradients on the equalities, which alone carry the round-off of S."""
        form = self._form
        weights = np.abs(self._point.y + change.y)

        def effect(of: Change) -> Array:
            return np.asarray(form.A @ of.x + form.a * of.alpha)

        def excess(left: Array) -> float:
            largest = np.abs(left).max(initial=0)
            return float(max(weights @ np.abs(left) / allowed.work, largest / allowed.largest))

        left = -self._residuals.y - effect(change)
        best, least = change, excess(left)
        direction, last_product = None, 1.0
        for _ in range(_MOST_POLISHES):
            if least <= 1:
                break
            correction = self._solve(np.zeros(len(change.x)), 0.0, left)
            product = correction.y @ left
            if direction is not None:
                correction = correction.plus(product / last_product, direction)
            direction, last_product, moved = correction, product, effect(correction)
            length = product / (direction.y @ moved)
            change, left = change.plus(length, direction), left - length * moved
            if excess(left) < least:
                best, least = change, excess(left)
        return best
