"""Return mappings: the admissible stress nearest to a trial stress, and its tangent.

In ordered principal stresses a ≥ b ≥ c, Mohr-Coulomb is one plane between two edges and an apex,
each with a closed form. A tension cut-off adds faces, edges and corners; there the trial stress
is projected onto each, and the nearest projection that is admissible is the answer.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from shakedown.arrays import TINY, Array
from shakedown.mechanics.strength.coulomb import Coulomb
from shakedown.mechanics.strength.mohr_coulomb import MohrCoulomb

# The stress, the points that yield, and a function for their tangents, which most trials skip.
Returned = tuple[Array, Array, Callable[[], Array]]
# What the plane and its edges a = b and b = c do to (a, b, c).
_MERGE = np.array(
    [
        np.eye(3),
        [[0.5, 0.5, 0], [0.5, 0.5, 0], [0, 0, 1]],
        [[1, 0, 0], [0, 0.5, 0.5], [0, 0.5, 0.5]],
    ]
)
_SWAP = np.eye(3)[[[2, 0, 1], [0, 2, 1], [0, 1, 2]]]  # the order, by the hoop stress's rank


class _Polyhedron:
    """planes·s ≤ limits at each point, in the metric of the elastic `moduli`."""

    def __init__(self, planes: Array, limits: Array, moduli: Array, parts: list[list[int]]) -> None:
        self.planes, self.limits, self.moduli = planes, limits, moduli
        self.compliance = np.linalg.inv(moduli)
        maps, shifts = [], []
        for part in parts:
            flow = moduli @ planes[:, part].mT
            pull = flow @ np.linalg.pinv(planes[:, part] @ flow, rcond=1e-12, hermitian=True)
            maps.append(np.eye(planes.shape[2]) - pull @ planes[:, part])
            shifts.append(np.einsum("nij,nj->ni", pull, limits[:, part]))
        self.maps, self.shifts = np.stack(maps, axis=1), np.stack(shifts, axis=1)

    def project(self, points: Array, trial: Array) -> tuple[Array, Array]:
        options = np.einsum("nfij,nj->nfi", self.maps[points], trial) + self.shifts[points]
        excess = (options @ self.planes[points].mT - self.limits[points, None]).max(axis=2)
        change = options - trial[:, None]
        distance = ((change @ self.compliance[points]) * change).sum(axis=2)
        slack = 1e-11 * np.abs(trial).max(axis=1) + 1e-11 * self.limits[points, 0]
        admissible = excess <= np.maximum(slack, excess.min(axis=1))[:, None]
        best = np.where(admissible, distance, np.inf).argmin(axis=1)
        return options[np.arange(len(points)), best], self.maps[points, best] @ self.moduli[points]


def _apex(cohesion: Array, slope: Array, tension: Array, far: float) -> Array:
    """The largest tension; `far` stands in where there is no limit."""
    own = np.where(slope > 0, cohesion / np.where(slope > 0, slope, 1), np.inf)
    return np.minimum(np.minimum(tension, own), far)


def _with_cut_off(sine: Array, strength: Array, tension: Array, moduli: Array) -> _Polyhedron:
    planes = np.zeros((len(sine), 8, 3))
    planes[:, [0, 1, 2], [0, 1, 0]] = (1 + sine)[:, None]
    planes[:, [0, 1, 2], [2, 2, 1]] = (sine - 1)[:, None]
    planes[:, 3:6] = np.eye(3)
    planes[:, 6:] = [[-1, 1, 0], [0, -1, 1]]  # the principal stresses keep their order
    limits = np.repeat(np.c_[strength, tension, 0 * sine], [3, 3, 2], axis=1)
    parts = [[0], [0, 6], [0, 7], [3], [3, 6], [0, 3], [0, 3, 6], [0, 3, 7], [3, 6, 7]]
    return _Polyhedron(planes, limits, moduli, parts)


class SolidReturn:
    def __init__(self, strength: MohrCoulomb, moduli: Array, far: float) -> None:
        self.moduli = moduli
        self._sine, slope = np.sin(strength.friction), np.tan(strength.friction)
        self._strength = 2 * strength.cohesion * np.cos(strength.friction)
        self._tension = _apex(strength.cohesion, slope, strength.tension, far)
        self._cut = self._tension < _apex(
            strength.cohesion, slope, np.full(len(slope), np.inf), far
        )
        cut = self._cut
        self._row = np.cumsum(cut) - 1
        self._cut_off = _with_cut_off(
            self._sine[cut], self._strength[cut], self._tension[cut], moduli[cut, :3, :3]
        )
        # For the plane and each edge: its normal, and the stress that a unit of excess takes off.
        self._normal = np.einsum(
            "kij,nj->nki", _MERGE, np.c_[1 + self._sine, 0 * slope, self._sine - 1]
        )
        self._flow = self._normal @ moduli[:, :3, :3]
        self._back = self._flow / (self._flow * self._normal).sum(axis=2, keepdims=True)

    def __call__(self, trial: Array) -> Returned:
        """`trial` is (n, 4)."""
        rr, zz, hoop, rz = trial.T
        centre, half = (rr + zz) / 2, (rr - zz) / 2
        radius = np.sqrt(half * half + rz * rz)
        high, low = np.maximum(centre + radius, hoop), np.minimum(centre - radius, hoop)
        excess = self._excess(high, low)
        points = np.flatnonzero((excess > 0) | (high > self._tension))
        centre, half, radius, hoop, rz, high, low = (
            v[points] for v in (centre, half, radius, hoop, rz, high, low)
        )
        rank = (hoop < centre + radius).astype(int) + (hoop < centre - radius)
        ordered = np.array([high, 2 * centre + hoop - high - low, low]).T
        found, stiffness = self._project(points, ordered, excess[points])

        a, b, c = found.T
        major, minor = np.where(rank == 0, b, a), np.where(rank == 2, b, c)
        kept = (major - minor) / np.maximum(2 * radius, 1e-300)
        mean = (major + minor) / 2
        stress = trial.copy()
        stress[points] = np.array(
            [mean + kept * half, mean - kept * half, a + b + c - 2 * mean, kept * rz]
        ).T

        def tangents() -> Array:
            angle = np.arctan2(rz, half)
            cos, sin, zero = np.cos(angle), np.sin(angle), np.zeros(len(points))
            turn = np.array(
                [
                    [(1 + cos) / 2, (1 - cos) / 2, zero, sin / 2],
                    [(1 - cos) / 2, (1 + cos) / 2, zero, -sin / 2],
                    [zero, zero, zero + 1, zero],
                ]
            ).transpose(2, 0, 1)
            turn, spin = _SWAP[rank] @ turn, np.array([-sin, sin, zero, cos]).T
            shear = self.moduli[points, 3, 3] * np.clip(kept, 0, 1)
            return (
                turn.mT @ stiffness() @ turn + (shear[:, None] * spin)[:, :, None] * spin[:, None]
            )

        return stress, points, tangents

    def _excess(self, high: Array, low: Array) -> Array:
        return np.asarray(high - low + self._sine * (high + low) - self._strength)

    def _project(
        self, points: Array, trial: Array, excess: Array
    ) -> tuple[Array, Callable[[], Array]]:
        """Ordered principal stresses, and a function for their tangent."""
        a, b, c = (trial - excess[:, None] * self._back[points, 0]).T
        # Of two edges that the return passes, it passes one first.
        upper = (trial[:, 0] - trial[:, 1]) * (1 - self._sine[points]) < (
            trial[:, 1] - trial[:, 2]
        ) * (1 + self._sine[points])
        part = np.where((a >= b) & (b >= c), 0, 2 - upper)
        merged = np.einsum("nij,nj->ni", _MERGE[part], trial)
        left = np.einsum("ni,ni->n", merged, self._normal[points, part]) - self._strength[points]
        found = merged - left[:, None] * self._back[points, part]
        tension = self._tension[points]
        beyond = (found[:, 0] > tension) | (excess <= 0)
        found[beyond] = tension[beyond, None]
        cut = np.flatnonzero(beyond & self._cut[points])
        cut_tangents = np.zeros((0, 3, 3))
        if len(cut):
            found[cut], cut_tangents = self._cut_off.project(self._row[points[cut]], trial[cut])

        def tangent() -> Array:
            own = _MERGE[part] @ self.moduli[points, :3, :3]
            own -= self._flow[points, part, :, None] * self._back[points, part, None]
            own[beyond], own[cut] = 0, cut_tangents
            return own

        return found, tangent


class _SlipReturn:
    """To one line |τ| ≤ adhesion − slope·σ, between the limits on σ."""

    def __init__(self, strength: Coulomb, moduli: Array, far: float) -> None:
        self._strength, self._moduli = strength, moduli
        self._tension = _apex(strength.adhesion, strength.slope, strength.tension, far)

    def __call__(self, trial: Array) -> tuple[Array, Array, Callable[[], Array]]:
        """The traction, whether each point yields, and a function for the tangents of all."""
        adhesion, slope, tension = self._strength.adhesion, self._strength.slope, self._tension
        (normal, shear), stiff, soft = trial.T, self._moduli[:, 0, 0], self._moduli[:, 1, 1]
        excess = np.abs(shear) + slope * normal - adhesion
        hardness = soft + slope**2 * stiff
        pressed = normal - np.maximum(excess, 0) * slope * stiff / hardness
        within = np.clip(pressed, -self._strength.bearing, tension)
        gives_way, pressed = pressed != within, within  # it opens, or fails in bearing
        room = np.maximum(adhesion - slope * pressed, 0)
        slips = (np.abs(shear) > room) | ((excess > 0) & ~gives_way)

        def tangents() -> Array:
            along = np.array([np.ones(len(slope)), -np.sign(shear) * slope]).T
            series = (stiff * soft / hardness * ~gives_way)[:, None, None]
            own = series * along[:, :, None] * along[:, None]
            own[:, 1, 1] += soft * ~slips
            return np.asarray(own)

        return np.array([pressed, np.clip(shear, -room, room)]).T, slips | gives_way, tangents


class JointReturn:
    """Tractions are (normal, shear), and the moduli are diagonal.

    A joint that needs contact has two lines. The nearest traction within both is the nearest
    within one of them, if that lies within the other. Otherwise it is the knee where they cross.
    """

    def __init__(self, strength: Coulomb, moduli: Array, far: float) -> None:
        self._moduli, self._to_slip = moduli, _SlipReturn(strength, moduli, far)
        self._touching = np.flatnonzero(strength.needs_contact)
        slip = strength.take(self._touching)
        self._contact = replace(slip, adhesion=slip.contact * slip.tension, slope=slip.contact)
        self._to_contact = _SlipReturn(self._contact, moduli[self._touching], far)
        steeper = np.maximum(slip.contact - slip.slope, TINY)
        self._knee = (self._contact.adhesion - slip.adhesion) / steeper  # its normal traction

    def __call__(self, trial: Array) -> Returned:
        """`trial` is (n, 2)."""
        traction, yields, slip_tangents = self._to_slip(trial)
        own, contact = self._touching, self._contact
        room = contact.adhesion - contact.slope * traction[own, 0]
        lacks_contact = (np.abs(traction[own, 1]) > room) | (room <= 0)
        by_contact, _, contact_tangents = self._to_contact(trial[own])
        at_knee = lacks_contact & (by_contact[:, 0] < self._knee)
        knee = self._knee[at_knee]
        knee_shear = contact.adhesion[at_knee] - contact.slope[at_knee] * knee
        by_contact[at_knee] = np.c_[knee, np.sign(by_contact[at_knee, 1]) * knee_shear]
        traction[own[lacks_contact]] = by_contact[lacks_contact]
        yields[own[lacks_contact]] = True
        points = np.flatnonzero(yields)

        def tangents() -> Array:
            tangent = slip_tangents()
            tangent[own[lacks_contact]] = contact_tangents()[lacks_contact]
            tangent[own[at_knee]] = 0
            return np.asarray(tangent[points])

        return traction, points, tangents
