"""The steady cycle as a program: the state that many cycles between two loads settle into.

It is Melan's program, with "the change of stress is elastic" relaxed to "it has the least energy".
With σ₁ and σ₂ the stresses under the two loads, and the other symbols as in step.py:

    maximise   λ·work − ½·(σ₁ − σ₂)ᵀ·C·W·(σ₁ − σ₂)
    so that    BᵀW·(σ₁ + σ₂)/2 = the mean force + λ·its growth
               BᵀW·(σ₁ − σ₂)/2 = the swing + λ·its growth         and σ₁ and σ₂ lie within yield

Any point may keep yielding, so there is no local zone. The duals of the first equilibrium are the
sum of the two half cycles' displacements, which is the drift of one cycle. Those of the second are
their difference.

If only the mean force grows, λ stops where that growth does `work` on the drift. So the program
finds the load at a given drift. With λ ≤ 0 added it finds the drift under given loads, and λ falls
below 0 if they are not carried.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.fem.deformable import Deformable
from shakedown.mechanics.programs.program import Affine, Builder, Program
from shakedown.mechanics.programs.step import require_strength, typical_stress
from shakedown.mechanics.strength.coulomb import Coulomb


class Cyclic(NamedTuple):
    """The two loads are the mean plus the swing, and the mean less the swing."""

    mean: Array
    swing: Array


@dataclass(frozen=True, eq=False)
class SteadyProgram:
    program: Program  # its α is λ
    stress_changes: tuple[Sparse, Sparse]  # from ground at rest, by the solution's first variables
    drift: Sparse  # from the duals
    difference: Sparse  # likewise: the displacement toward the first load, less that back again


def steady_program(
    body: Deformable, joint: Coulomb, force: Cyclic, growth: Cyclic, work: float, up_to_force: bool
) -> SteadyProgram:
    """`joint` is the interface's strength now."""
    scale, size, typical = body.problem.stress_scale, len(body.at_rest), typical_stress(body)
    units = sparse.diags_array(body.strength.spread(typical), format="csr")
    nothing = sparse.csr_array((size, size))
    mean, swing = sparse.hstack([units, nothing], "csr"), sparse.hstack([nothing, units], "csr")

    builder = Builder(2 * size, scale)
    unbalanced = body.equilibrium @ body.at_rest - force.mean
    mean_balance = builder.require_zero(
        Affine(body.equilibrium @ mean, -growth.mean[:, None] / scale, unbalanced / scale)
    )
    swing_balance = builder.require_zero(
        Affine(body.equilibrium @ swing, -growth.swing[:, None] / scale, -force.swing / scale)
    )
    for change in (mean + swing, mean - swing):
        stress = Affine(change, np.zeros((size, 1)), body.at_rest / scale)
        require_strength(builder, body, joint, stress, typical)
    if up_to_force:
        builder.require_not_positive(Affine(nothing[:1], np.ones((1, 1)), np.zeros(1)))

    energy = 4 * swing.T @ sparse.diags_array(body.stress_weight) @ body.compliance @ swing
    energy = sparse.csr_array(energy * scale**2 / work)
    energy.resize((builder.width, builder.width))
    return SteadyProgram(
        program=replace(builder.program(np.ones(1)), quadratic=energy),
        stress_changes=(scale * (mean + swing), scale * (mean - swing)),
        drift=-work / scale * builder.sensitivity(mean_balance),
        difference=-work / scale * builder.sensitivity(swing_balance),
    )
