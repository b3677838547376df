"""A convex set of safe loads in any number of dimensions, between an inner and an outer one."""

from dataclasses import dataclass, field

import numpy as np
from scipy import sparse

from shakedown.arrays import Array
from shakedown.errors import SolveError

_CHUNK = 500  # loads in one linear program


@dataclass(eq=False)
class Hull:
    """It holds the origin. Loads are rows."""

    sizes: Array  # the columns in which a safe load stays safe as it falls toward zero
    points: list[Array] = field(default_factory=list)  # safe
    normals: list[Array] = field(default_factory=list)  # every safe load has normal·x ≤ offset
    offsets: list[float] = field(default_factory=list)

    @property
    def span(self) -> Array:
        """A unit for each column."""
        most = np.abs([*self.points, 0.0 * self.sizes]).max(axis=0)
        return np.where(most > 0, most, max(most.max(), 1))

    def outer(self, loads: Array) -> Array:
        """(loads, planes): how many times each load fits within each plane."""
        normals = np.array(self.normals).reshape(-1, loads.shape[1])
        rate = loads @ normals.T
        real = rate > 1e-6 * np.abs(loads) @ np.abs(normals).T
        return np.where(real, np.array(self.offsets) / np.where(real, rate, 1), np.inf)

    def inner(self, loads: Array) -> Array:
        """The factor on each load that means of the safe points reach."""
        points, scaled = np.array(self.points) / self.span, loads / self.span
        size = np.abs(scaled).max(axis=1, keepdims=True)
        parts = np.split(scaled / size, range(_CHUNK, len(loads), _CHUNK))
        return np.asarray(np.concatenate([self._reach(points, p) for p in parts]) / size[:, 0])

    def _reach(self, points: Array, loads: Array) -> Array:
        from scipy.optimize import Bounds, LinearConstraint, milp

        count, width = loads.shape
        # For each load: t·load − Σ λ·point is 0, or at most 0 for sizes, and Σ λ ≤ 1.
        means = sparse.kron(sparse.eye_array(count), np.vstack([-points.T, np.ones(len(points))]))
        each = np.c_[loads, np.zeros(count)].ravel()
        along = sparse.csr_array(
            (each, (np.arange(each.size), np.arange(each.size) // (width + 1)))
        )
        rows = sparse.hstack([means, along], format="csr")
        low = np.tile(np.where(np.r_[self.sizes, True], -np.inf, 0), count)
        high = np.tile(np.r_[np.zeros(width), 1], count)
        cost = np.r_[np.zeros(means.shape[1]), -np.ones(count)]
        x = milp(cost, constraints=LinearConstraint(rows, low, high), bounds=Bounds(0, np.inf)).x
        if x is None or max((rows @ x - high).max(), (low - rows @ x).max(), -x.min()) > 1e-5:
            raise SolveError("the loads could not be set against those that are solved")
        return np.asarray(np.maximum(x[-count:], 0))
