"""Straight-sided Lagrange triangles: shape functions and quadrature."""

from functools import cache
from itertools import permutations

import numpy as np

from shakedown.arrays import Array

# Dunavant's rules by degree: (weight, two barycentric coordinates) for each orbit.
_RULES = {
    2: [(1 / 3, 1 / 6, 1 / 6)],
    4: [
        (0.223381589678011, 0.445948490915965, 0.445948490915965),
        (0.109951743655322, 0.091576213509771, 0.091576213509771),
    ],
    6: [
        (0.116786275726379, 0.249286745170910, 0.249286745170910),
        (0.050844906370207, 0.063089014491502, 0.063089014491502),
        (0.082851075618374, 0.310352451033784, 0.053145049844817),
    ],
}


@cache
def quadrature(degree: int) -> tuple[Array, Array]:
    """Barycentric points (q, 3), and weights that sum to 1."""
    rule = [
        (*point, weight)
        for weight, a, b in _RULES[degree]
        for point in sorted(set(permutations((a, b, 1 - a - b))))
    ]
    table = np.array(rule)
    return table[:, :3], table[:, 3] / table[:, 3].sum()


@cache
def lattice(order: int) -> Array:
    """Barycentric nodes times `order`: the vertices, then along each side, then inside."""
    eye = np.eye(3, dtype=int)
    nodes = list(order * eye)
    nodes += [
        (order - k) * eye[s] + k * eye[(s + 1) % 3] for s in range(3) for k in range(1, order)
    ]
    nodes += [np.array([i, j, order - i - j]) for i in range(1, order) for j in range(1, order - i)]
    return np.array(nodes)


def side_nodes(order: int) -> Array:
    """(3, order + 1): the local nodes along each side."""
    inner = 3 + np.arange(3 * (order - 1)).reshape(3, -1)
    return np.asarray(np.c_[[0, 1, 2], inner, [1, 2, 0]])


def monomials(order: int, points: Array) -> tuple[Array, Array]:
    """Products of barycentric powers (q, n), and their derivatives (q, n, 3)."""
    powers = lattice(order)
    lowered = np.maximum(powers[:, None] - np.eye(3, dtype=int), 0)
    values = (points[:, None] ** powers).prod(axis=2)
    return values, powers * (points[:, None, None] ** lowered).prod(axis=3)


def shape(order: int, points: Array) -> tuple[Array, Array]:
    """Shape functions (q, n), and their derivatives by barycentric coordinate (q, n, 3)."""
    inverse = np.linalg.inv(monomials(order, lattice(order) / order)[0])
    values, slopes = monomials(order, points)
    return values @ inverse, np.einsum("qak,an->qnk", slopes, inverse)


def line_shape(order: int, fractions: Array) -> Array:
    """(..., order + 1): shape functions along a side."""
    inverse = np.linalg.inv(np.vander(np.linspace(0, 1, order + 1), increasing=True))
    values = fractions[..., None] ** np.arange(order + 1) @ inverse
    return np.where(np.abs(values) < 1e-12, 0, values)


def gauss(count: int) -> tuple[Array, Array]:
    """Points and weights on [0, 1]."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


def lobatto(count: int) -> tuple[Array, Array]:
    """Points and weights on [0, 1], with both ends among the points."""
    legendre = np.polynomial.Legendre.basis(count - 1)
    points = np.r_[-1, legendre.deriv().roots(), 1]
    return (points + 1) / 2, 1 / (count * (count - 1) * legendre(points) ** 2)


# A quadratic's Bernstein coefficients from its values at the nodes.
LINE_BERNSTEIN = np.array([[1, 0, 0], [-0.5, 2, -0.5], [0, 0, 1]])
BERNSTEIN = np.block([[np.eye(3), np.zeros((3, 3))], [-lattice(2)[3:] / 2, 2 * np.eye(3)]])


def bernstein(points: Array) -> Array:
    """(q, 6): the quadratic Bernstein polynomials at barycentric points."""
    return np.asarray(np.c_[points**2, 2 * points * np.roll(points, -1, axis=1)])


def bernstein_line(fractions: Array) -> Array:
    return np.stack([(1 - fractions) ** 2, 2 * fractions * (1 - fractions), fractions**2], axis=-1)
