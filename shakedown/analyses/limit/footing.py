"""Whether the concrete of a foundation with bars fails, or the ground."""

import numpy as np

from shakedown.analyses.limit.factor import Limit
from shakedown.analyses.limit.mechanism import Place, place, shearing
from shakedown.arrays import Array
from shakedown.mechanics.fem.model import Model

_YIELDS = 0.01  # of the load's work; less is a solver's noise, or a corner


def _in_concrete(model: Model) -> Array:
    inside = ~model.problem.of("soil", model.element)
    inside[len(model.strength.solid) :] = False
    return inside


def concrete_share(model: Model, limit: Limit) -> float:
    """Of the load's work, the part that concrete and steel absorb.

    It is also the percentage that the load gains if they are 1 % stronger.
    """
    inside = model.strength.spread(_in_concrete(model))
    work = (limit.stresses * limit.flows)[:, inside].sum()
    return float(np.clip(work / limit.alpha, 0, 1)) if limit.alpha > 0 else 0.0


def failing_place(model: Model, limit: Limit) -> Place:
    """As `place`, but concrete that yields is named, though the ground round it moves more."""
    share = shearing(model, limit)
    if model.problem.cage and concrete_share(model, limit) > _YIELDS:
        share = np.where(_in_concrete(model), share, 0.0)
    return place(model, share)


def footing_warnings(shares: dict[str, float]) -> list[str]:
    failing = [f"{name} ({share:.0%})" for name, share in shares.items() if share > _YIELDS]
    if not failing:
        return []
    return [
        "The reinforced concrete fails before the ground has given all it can. Its share of the "
        f"resistance: {', '.join(failing)}. The model is fitted to slabs at most 200 mm deep."
    ]
