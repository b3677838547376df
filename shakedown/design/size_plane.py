"""Which pairs of sizes to try next, from the utilisations so far. Pairs are known by their index.

Near the trials, the utilisation is taken to go as a power of each size. The next trials are the
cheapest pairs that this lets pass. The search ends when it lets no cheaper pair come near to that.
"""

from collections.abc import Mapping

import numpy as np

from shakedown.arrays import Array

MOST_TRIALS = 40
_USUAL_POWER = -2.0  # of the utilisation, until trials show the true one
_NEAR = 0.01  # in the logarithm of a size; trials count by their distance beyond this
_TRUST = 1e-5  # in the usual power, against the spread of the trials
_FURTHEST = np.log(1.5)  # from a trial; no forecast is trusted beyond
_WORTH_A_TRIAL = 1.04  # a pair that is forecast to fail by less may still pass
_DOUBT = 0.3  # in the power; a forecast is lowered by it, since it is high where two limits cross
_LEAST_SAVING = 0.005  # of the cost; a pair that saves less is not tried
_APART = 0.08  # in the logarithm; two trials at once teach more if they lie so far apart
_HOPELESS = 10.0  # a utilisation past this says nothing of where 1 lies


def forecast(pairs: Array, known: Mapping[int, float], usual_power: float) -> Array:
    """A value at every pair, by a fit to the known ones in which the nearest count most."""
    places, values = np.log(pairs), np.log(list(known.values()))
    apart = places[list(known)] - places[:, None]
    weights = ((apart**2).sum(axis=2) + _NEAR**2) ** -2
    weights /= weights.sum(axis=1, keepdims=True)
    terms = np.concatenate([np.ones((*weights.shape, 1)), apart], axis=2)
    trust = np.diag([0, _TRUST, _TRUST])
    left = np.einsum("pk,pki,pkj->pij", weights, terms, terms) + trust
    right = np.einsum("pk,pki,k->pi", weights, terms, values) + trust @ np.full(3, usual_power)
    return np.asarray(np.exp(np.linalg.solve(left, right[..., None])[:, 0, 0].clip(-30, 30)))


def next_pairs(pairs: Array, costs: Array, tried: Mapping[int, float]) -> list[int]:
    """Two at most, or none once the search has ended. `tried` has one utilisation at least."""
    uses = {index: min(max(use, 1 / _HOPELESS**2), _HOPELESS) for index, use in tried.items()}
    likely, places = forecast(pairs, uses, _USUAL_POWER), np.log(pairs)
    distance = np.abs(places[list(tried)] - places[:, None]).max(axis=2).min(axis=1)
    best = min((costs[index] for index, use in tried.items() if use <= 1), default=np.inf)
    is_open = (distance > 0) & (costs < (1 - _LEAST_SAVING) * best)
    if not is_open.any() or len(tried) >= MOST_TRIALS:
        return []
    is_open &= distance <= max(_FURTHEST, distance[is_open].min())
    likely /= np.exp(_DOUBT * distance)
    most = _WORTH_A_TRIAL if np.isfinite(best) else np.inf
    order = np.lexsort((costs, np.maximum(likely, 1)))
    order = order[is_open[order] & (likely[order] <= most)]
    if not len(order):
        return []
    is_elsewhere = np.abs(places[order] - places[order[0]]).max(axis=1) > _APART
    return [int(index) for index in [order[0], *np.r_[order[is_elsewhere], order[1:]][:1]]]
