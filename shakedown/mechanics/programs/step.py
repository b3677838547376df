"""One step of load as a program: the collapse program, with the elastic energy of the step added.

With Δσ the change of stress, C the elastic compliance, B the strain operator and W the weights:

    maximise   λ·work − ½·Δσᵀ·C·W·Δσ
    so that    BᵀW·(σ + Δσ) = force + λ·along          and σ + Δσ lies within yield

The duals of equilibrium are the step's displacement u, and λ grows until along·u = work. So the
program finds the load at a given movement. With λ ≤ 0 added it finds the movement under a given
`force`, and `work` only says how far to follow it: λ falls below 0 if that force is not carried.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from shakedown.arrays import Array, Sparse
from shakedown.mechanics.fem.deformable import Deformable
from shakedown.mechanics.programs.program import Affine, Builder, Program
from shakedown.mechanics.strength.coulomb import Coulomb

_IN_CONCRETE = 100  # times the soil's stress beside it; with a smaller unit, solvers creep there


@dataclass(frozen=True, eq=False)
class StepProgram:
    program: Program
    share: float  # λ for one unit of the program's α
    stress_change: Sparse  # from the solution's first variables
    displacement: Sparse  # from the duals


def step_program(
    body: Deformable,
    joint: Coulomb,
    stress: Array,
    force: Array,
    along: Array,
    work: float,
    unit_work: float,
    up_to_force: bool,
) -> StepProgram:
    """`joint` is the interface's strength now. `unit_work` is the order of the step's energy."""
    scale, size, share = body.problem.stress_scale, len(stress), unit_work / work
    typical = typical_stress(body)
    units = sparse.diags_array(body.strength.spread(typical), format="csr")
    after = Affine(units, np.zeros((size, 1)), stress / scale)

    builder = Builder(size, scale)
    unbalanced = (body.equilibrium @ stress - force) / scale
    balance = builder.require_zero(
        Affine(body.equilibrium @ units, -along[:, None] * share / scale, unbalanced)
    )
    require_strength(builder, body, joint, after, typical)

    if up_to_force:
        alpha = Affine(sparse.csr_array((1, size)), np.ones((1, 1)), np.zeros(1))
        builder.require_not_positive(alpha)

    energy = units @ sparse.diags_array(body.stress_weight) @ body.compliance @ units
    energy = sparse.csr_array(energy * scale**2 / unit_work)
    energy.resize((builder.width, builder.width))
    return StepProgram(
        program=replace(builder.program(np.ones(1)), quadratic=energy),
        share=share,
        stress_change=scale * units,
        displacement=-unit_work / scale * builder.sensitivity(balance),
    )


def typical_stress(body: Deformable) -> Array:
    """At each point, over the stress scale. It is the unit of that point's variables."""
    typical = body.problem.stress_units(body.element, body.xy)
    typical[: body.solids][~body.yields] *= _IN_CONCRETE
    return typical


def require_strength(
    builder: Builder, body: Deformable, joint: Coulomb, stress: Affine, typical: Array
) -> None:
    solid_rows, joint_rows = body.strength.split(np.arange(len(body.at_rest)))
    yielding = np.flatnonzero(body.yields)
    builder.require_yield(
        body.strength.solid.take(yielding), stress[solid_rows[yielding].ravel()], typical[yielding]
    )
    builder.require_yield(joint, stress[joint_rows.ravel()], typical[body.solids :])
