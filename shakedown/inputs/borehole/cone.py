"""From a cone test's readings to layers."""

import math
from typing import NamedTuple

import numpy as np

from shakedown.arrays import Array
from shakedown.inputs.borehole.chosen import Chosen, pore_pressure
from shakedown.inputs.borehole.hole import Cone
from shakedown.inputs.borehole.merge import Parts, merged
from shakedown.inputs.case.estimates import ATMOSPHERE, Estimate, Estimates, completed
from shakedown.inputs.units import WATER

_AREA_RATIO = 0.8  # of a cone whose own is not given
_HARDEST, _DEEPEST = 150e3, 200  # kPa and m; no cone goes further
_FRICTION_RATIOS = (0.0005, 0.15)  # a median outside them is a slip in the units
_SLICE, _LOW_SHARE = 0.1, 0.3  # m; a cone cannot tell thinner ground, and a slice takes its low end
_LEAST_GAP, _AT_THE_TOP = 1.0, 0.3  # m with no reading, from which ground counts as untested
_OFF_ROUND = 0.03  # of a slice, so that no reading at a round depth lies on a border
_CLAY, _ORGANIC = 2.6, 3.6  # Ic, from which soil is so
_OVER_THE_WEAKEST = 1.5  # no layer is stronger than so many times its weakest slice
_ALIKE = 0.05  # a merger that costs less is made anyway
_LEAST_NET = 20  # kPa
_CONE_FACTOR = 14
_MOST_SMALL_STRAIN = 1000  # times su, in clay; the cap is our own
_MOST_ANGLE, _MOST_K0 = 42, 1.5  # the correlations run away near the surface


def cone_of(
    depth: Array, resistance: Array, friction: Array, pore: Array | None, ratio: float | None
) -> tuple[Cone, list[str]]:
    """From qc, fs and u2 in kPa, with NaN for no reading. Raises ValueError with the reason."""
    usable = np.isfinite(depth) & (resistance > 0) & (friction > -_LEAST_NET)
    notes = []
    if not usable.all():
        notes.append(f"{np.sum(~usable):,} of {len(usable):,} rows have no usable cone reading.")
    if usable.sum() < 2:
        raise ValueError("it has fewer than two readings with depth, qc and fs")
    if pore is not None:
        ratio = ratio if ratio and 0.3 <= ratio <= 1 else _AREA_RATIO
        resistance = resistance + (1 - ratio) * np.where(pore > -ATMOSPHERE, pore, 0)
        notes.append(f"qc is corrected for u2, with an area ratio of {ratio:g}.")
    depth, resistance, friction = (values[usable] for values in (depth, resistance, friction))
    if depth.min() < 0 or depth.max() > _DEEPEST:
        raise ValueError(f"its depths run from {depth.min():g} to {depth.max():g} m")
    if resistance.max() > _HARDEST:
        raise ValueError(f"its qc reaches {resistance.max() / 1000:,.0f} MPa; is the unit right?")
    usual = float(np.median(friction / np.maximum(resistance, 1)))
    if not _FRICTION_RATIOS[0] <= usual <= _FRICTION_RATIOS[1]:
        raise ValueError(f"its fs is about {usual:.3%} of qc; are their units right?")
    order = np.argsort(depth, kind="stable")
    return Cone(depth[order], np.maximum(resistance[order], 1), friction[order]), notes


class _Slices(NamedTuple):
    edges: Array
    resistance: Array  # NaN where there is no reading
    friction: Array


def _slices(cone: Cone) -> _Slices:
    starts = np.flatnonzero(np.diff(np.floor(cone.depth / _SLICE + _OFF_ROUND), prepend=-1))
    tops, bases = cone.depth[starts], cone.depth[np.r_[starts[1:], len(cone.depth)] - 1]
    gaps = tops[1:] - bases[:-1]
    spacing = float(np.median(gaps)) if len(gaps) else _SLICE
    edges, readings = [0.0], []
    for index, own in enumerate(np.split(np.c_[cone.resistance, cone.friction], starts[1:])):
        gap = tops[index] - edges[-1]
        if gap > (max(_LEAST_GAP, 3 * spacing) if index else max(_AT_THE_TOP, spacing)):
            edges.append(tops[index])
            readings.append((np.nan, np.nan))
        is_joined = index < len(gaps) and gaps[index] <= max(_LEAST_GAP, 3 * spacing)
        edges.append(bases[index] + (gaps[index] if is_joined else spacing) / 2)
        readings.append(own[np.argsort(own[:, 0])[int(_LOW_SHARE * len(own))]])
    resistance, friction = np.array(readings).T
    return _Slices(np.round(edges, 3), resistance, friction)


def behaviour_index(net: Array, friction: Array, stress: Array) -> Array:
    """Robertson's Ic, from the net cone resistance and the effective stress."""
    of_friction = np.log10(np.maximum(100 * friction / net, 0.1)) + 1.22
    power = np.ones(len(net))
    for _ in range(6):
        normalised = net / ATMOSPHERE * (ATMOSPHERE / stress) ** power
        index = np.hypot(3.47 - np.log10(normalised), of_friction)
        power = np.minimum(0.381 * index + 0.05 * stress / ATMOSPHERE - 0.15, 1)
    return np.asarray(index)


def _unit_weight(resistance: Array, friction: Array) -> Array:
    ratio = np.maximum(100 * friction / resistance, 0.1)
    weight = WATER * (0.27 * np.log10(ratio) + 0.36 * np.log10(resistance / ATMOSPHERE) + 1.236)
    return np.asarray(np.nan_to_num(np.clip(weight, 12, 20), nan=20))


def _level(strength: Array, thickness: Array) -> float:
    """Half a standard deviation below the mean, but never far above the weakest."""
    mean = strength @ thickness / thickness.sum()
    spread = math.sqrt((strength - mean) ** 2 @ thickness / thickness.sum())
    weakest = strength.min()
    return float(min(max(mean - spread / 2, weakest), weakest + math.log(_OVER_THE_WEAKEST)))


def cone_layers(cone: Cone, estimate: bool, water: float | None) -> list[Chosen]:
    edges, resistance, friction = _slices(cone)
    thickness, is_tested = np.maximum(np.diff(edges), 1e-3), np.isfinite(resistance)
    middle, weight = edges[:-1] + thickness / 2, _unit_weight(resistance, friction)
    total = np.cumsum(weight * thickness) - weight * thickness / 2
    stress = np.maximum(total - [pore_pressure(depth, water) for depth in middle], 1)
    net = np.where(is_tested, np.maximum(resistance - total, _LEAST_NET), _LEAST_NET)
    index = behaviour_index(net, np.nan_to_num(friction), stress)
    soils = np.where(index > _CLAY, "clay", "sand")
    parts = Parts(thickness, np.log(net), soils, is_tested, _level)

    layers = []
    for span in merged(parts, _ALIKE):
        own, top, base = slice(*span), float(edges[span[0]]), float(edges[span[1]])
        if not is_tested[span[0]]:
            layers.append(Chosen(top, base, "not tested", "", ["The cone has no readings here."]))
            continue
        soil, chosen = parts.soil_of(span), math.exp(parts.strength_of(span))
        own_index = float(np.median(index[own][soils[own] == soil]))
        soil = "peat" if own_index > _ORGANIC else soil
        centre = (top + base) / 2
        layer = Chosen(top, base, f"{soil}, by the cone", soil)
        layer.resistance = chosen + float(np.interp(centre, middle, total))
        low, high = resistance[own].min() / 1000, resistance[own].max() / 1000
        layer.basis = (
            f"{soil} with qt = {layer.resistance / 1000:.3g} MPa and Ic = {own_index:.2f}, from "
            f"cone readings of {low:.3g} to {high:.3g} MPa"
        )
        layer.comments.append(f"It behaves as {layer.basis}.")
        if estimate and soil == "peat":
            layer.comments.append("Nothing is estimated: no correlation holds for peat.")
        elif estimate:
            middle_stress = float(np.interp(centre, middle, stress))
            layer.estimates = from_cone(layer.resistance, chosen, own_index, middle_stress)
            mean_weight = round(float(np.average(weight[own], weights=thickness[own])), 1)
            layer.estimates["unit_weight"] = Estimate(mean_weight, "Robertson and Cabal")
        layers.append(layer)
    return layers


def from_cone(resistance: float, net: float, index: float, stress: float) -> Estimates:
    """From qt, qt − σv, Ic and the effective stress."""
    of_velocity, how = 10 ** (0.55 * index + 1.68) * net, "from qt and Ic (Robertson)"
    found = {
        "young_modulus": Estimate(0.015 * of_velocity, how),
        "small_strain_modulus": Estimate(0.0188 * of_velocity, how),
    }
    if index > _CLAY:
        found["undrained_strength"] = Estimate(net / _CONE_FACTOR, "(qt − σv)/14")
        if (most := _MOST_SMALL_STRAIN * net / _CONE_FACTOR) < found["small_strain_modulus"].value:
            found["small_strain_modulus"] = Estimate(most, "1,000·su, as the cone gives more")
        return completed(found, {})
    angle = 17.6 + 11 * math.log10(resistance / math.sqrt(stress * ATMOSPHERE))
    angle = min(max(angle, 17.6), _MOST_ANGLE)
    sine, power = math.sin(math.radians(angle)), 1 - 0.28 / (1 + (index / 2.65) ** 25)
    overconsolidation = max(0.33 * net**power / stress, 1)
    k0 = min((1 - sine) * overconsolidation**sine, _MOST_K0)
    found["friction_angle"] = Estimate(angle, "from qt (Kulhawy and Mayne)")
    found["k0"] = Estimate(k0, f"with OCR = {overconsolidation:.2g} from qt (Mayne)")
    found["bearing_limit"] = Estimate(0.2 * resistance, "0.2·qt")
    return completed(found, {})
