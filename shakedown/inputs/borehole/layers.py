"""From a borehole's strata and tests to layers."""

from statistics import fmean

import numpy as np

from shakedown.inputs.borehole.blows import cautious
from shakedown.inputs.borehole.chosen import Chosen, pore_pressure
from shakedown.inputs.borehole.hole import Hole, Reading, Stratum
from shakedown.inputs.borehole.merge import MOST_LAYERS, Parts, merged
from shakedown.inputs.borehole.words import Described, described
from shakedown.inputs.case.estimates import (
    LAST_LAYER,
    LEAST_BLOWS,
    MOST_BLOWS,
    SOILS,
    SU_PER_BLOW,
    from_blows,
    weight_from_blows,
)

_KEYS = {
    "weight": ("unit_weight",),
    "undrained": ("undrained_strength",),
    "drained": ("cohesion", "friction_angle"),
}
_NO_ESTIMATE = {
    "peat": "no correlation holds for peat",
    "rock": "no correlation holds for rock",
    "void": "a void is no ground",
    "untested": "made ground with no test could be anything",
    "": "its description names no soil",
}
_MOST_IN_FILL = 10  # blows; one test in made ground says little of the rest
_UNKNOWN_WEIGHT = 20  # kN/m³; heavy, as a higher stress gives the lower estimates below
_CONE_PER_BLOW = {"clay": 63, "silt": 200, "sand": 400, "gravel": 600}  # kPa, to compare soils by
_SOFT_SPOT = 0.5  # of the count that is used


def layers_of(
    hole: Hole, estimate: bool, water: float | None
) -> tuple[list[Chosen], list[Reading]]:
    """The layers, and the tests that lie in no stratum."""
    layers, left = [], list(hole.tests)
    for stratum in hole.strata:
        own = [test for test in left if _holds(stratum, test, stratum is hole.strata[-1])]
        left = [test for test in left if test not in own]
        layers.append(_measured(stratum, own))
    _trust_tests_over_words(layers)
    if len(layers) > MOST_LAYERS:
        layers = _merged(layers)
    total = 0.0
    for layer in layers:
        if estimate:
            _estimate(layer, total, water, is_last=layer is layers[-1])
        elif "undrained_strength" in layer.measured and "friction_angle" in layer.measured:
            _ask_which(layer)
        total += (layer.value("unit_weight") or _UNKNOWN_WEIGHT) * (layer.base - layer.top)
    return layers, left


def _holds(stratum: Stratum, test: Reading, is_last: bool) -> bool:
    if test.depth is None:
        return False
    return stratum.top <= test.depth < stratum.base or (is_last and test.depth == stratum.base)


def _measured(stratum: Stratum, tests: list[Reading]) -> Chosen:
    words = described(stratum.description)
    layer = Chosen(*stratum, soil=words.soil, tests=tests)
    for test in tests:
        for key, value in zip(_KEYS.get(test.kind, ()), test.values, strict=False):
            layer.measured.setdefault(key, []).append(value)
    has_strength = bool(layer.measured.keys() - {"unit_weight"})
    if not words.soil and has_strength:
        layer.soil = "clay" if "undrained_strength" in layer.measured else "sand"
    if words.is_made and not (has_strength or _counts(layer)):
        layer.soil = "untested"
    if layer.soil in SOILS:
        layer.blows, layer.basis = _blows(layer, words)
    return layer


def _counts(layer: Chosen) -> list[float]:
    return [test.values[0] for test in layer.tests if test.kind == "spt" and test.values]


def _blows(layer: Chosen, words: Described) -> tuple[float, str]:
    """The N60 that stands for the layer, and where it comes from."""
    counts, has_refusals = _counts(layer), any(test.kind == "refusal" for test in layer.tests)
    strengths = layer.measured.get("undrained_strength")
    is_weak = words.term in ("very soft", "soft", "very loose", "loose")
    if counts:
        blows = cautious(counts)
        basis = f"SPT N60 of {', '.join(f'{count:.3g}' for count in counts)}"
        if has_refusals:
            basis += ", without refusals, which may be stones"
    elif strengths:
        blows, basis = cautious(strengths) / SU_PER_BLOW, "its measured su"
    elif has_refusals and not is_weak:
        blows, basis = words.blows if words.term else MOST_BLOWS / 2, "SPT refusals alone"
    elif words.term:
        blows, basis = words.blows, f"the word '{words.term}', as it has no test"
    else:
        blows, basis = words.blows, "its weakest class, as it has no test and no word on strength"
    if words.is_made and blows > _MOST_IN_FILL:
        blows, basis = _MOST_IN_FILL, f"{basis}, capped in made ground"
    blows = min(max(blows, LEAST_BLOWS), MOST_BLOWS)
    return blows, f"{layer.soil} with N60 = {blows:.3g}, from {basis}"


def _trust_tests_over_words(layers: list[Chosen]) -> None:
    """An untested stratum is no stronger than a tested one that the log gives the same words."""
    words = [described(layer.description) for layer in layers]
    for layer, own in zip(layers, words, strict=True):
        if layer.blows is None or layer.tests or not own.term:
            continue
        for other, its in zip(layers, words, strict=True):
            is_alike = (its.soil, its.term) == (own.soil, own.term)
            if is_alike and _counts(other) and other.blows and other.blows < layer.blows:
                layer.blows = other.blows
                layer.basis = (
                    f"{layer.soil} with N60 = {other.blows:.3g}, from the SPT in the "
                    f"'{own.term}' stratum at {other.top:g} m"
                )


def _merged(strata: list[Chosen]) -> list[Chosen]:
    """Each layer has the values of its weakest stratum."""

    def cone_resistance(one: Chosen) -> float:
        strengths = one.measured.get("undrained_strength")
        blows = fmean(strengths) / SU_PER_BLOW if strengths else one.blows or 1
        return _CONE_PER_BLOW.get(one.soil, 1) * max(blows, 0.1)

    parts = Parts(
        thickness=np.array([one.base - one.top for one in strata]),
        strength=np.log([cone_resistance(one) for one in strata]),
        soil=np.array([one.soil for one in strata]),
        family=np.array(["soil" if one.soil in SOILS else one.soil for one in strata]),
        level=lambda strength, _: float(strength.min()),
    )
    layers = []
    for start, end in merged(parts, negligible=1e-9):
        own = strata[start:end]
        weakest = min(own, key=lambda one: (cone_resistance(one), -len(one.measured)))
        if len(own) > 1:
            weakest.comments.append(
                f"{len(own)} strata are merged, with the values of the weakest, from "
                f"{weakest.top:g} to {weakest.base:g} m. The others are:"
            )
        for one in own:
            if one is not weakest:
                tests = "".join(f"; {test.words}" for test in one.tests)
                weakest.comments.append(f"{one.top:g} to {one.base:g} m: {one.description}{tests}")
        weakest.top, weakest.base = own[0].top, own[-1].base
        layers.append(weakest)
    return layers


def _ask_which(layer: Chosen) -> None:
    keys = (*_KEYS["undrained"], *_KEYS["drained"])
    undrained, cohesion, angle = (f"{key} = {layer.value(key):.4g}" for key in keys)
    layer.comments.append(
        f"Both were measured. Choose {undrained}, or else {cohesion} and {angle}."
    )
    for key in keys:
        del layer.measured[key]


def _estimate(layer: Chosen, above: float, water: float | None, is_last: bool) -> None:
    """`above` is the total stress at its top."""
    has_both = "undrained_strength" in layer.measured and "friction_angle" in layer.measured
    if layer.blows is None:
        layer.comments.append(f"Nothing is estimated: {_NO_ESTIMATE[layer.soil]}.")
        if has_both:
            _ask_which(layer)
        return
    if has_both:
        unused = "drained" if layer.soil == "clay" else "undrained"
        layer.comments.append(f"It is {layer.soil}, so its {unused} tests are not used.")
        for key in _KEYS[unused]:
            del layer.measured[key]
    counts = _counts(layer)
    if counts and min(counts) < _SOFT_SPOT * layer.blows:
        layer.comments.append(f"One N60 is only {min(counts):.3g}. Is there a weak seam?")
    known = {key: fmean(readings) for key, readings in layer.measured.items()}
    weight = known.get("unit_weight") or weight_from_blows(layer.soil, layer.blows).value
    middle = max((layer.base - layer.top) / 2, LAST_LAYER if is_last else 0)
    stress = above + weight * middle - pore_pressure(layer.top + middle, water)
    layer.estimates = from_blows(layer.soil, layer.blows, stress, known)
