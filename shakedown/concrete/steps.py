"""The worked steps of each formula."""

from shakedown.concrete import anchor, footing, pile_cap
from shakedown.concrete.calculation import Calculation
from shakedown.inputs.case import checks as tables
from shakedown.inputs.case.check import Check

_MEAN = "mean"
_DESIGN = "design formula, with no safety factor"


def calculate(check: Check) -> Calculation:
    if isinstance(check, tables.AnchorPullout):
        return _anchor(check)
    if isinstance(check, tables.FootingFlexure):
        return _flexure(check)
    if isinstance(check, tables.FootingShear):
        return _shear(check)
    if isinstance(check, tables.FootingPunching):
        return _punching(check)
    assert isinstance(check, tables.PileCapPunching)
    return _pile_cap(check)


def _anchor(t: tables.AnchorPullout) -> Calculation:
    punching = t if isinstance(t, tables.AnchorPunching) else None
    c = Calculation(anchor.SOURCE, _DESIGN, "push" if punching else "pull")
    d, p, fc = t.shear_depth, t.steel_percent, t.concrete_strength
    fy, area = t.stirrup_yield or 0.0, t.stirrup_area or 0.0
    c.values = {
        "ℓe": t.plate_width,
        "φ": t.pipe_diameter,
        "d": d,
        "p": p,
        "fc": fc,
        "fy": fy,
        "Ass": area,
    }
    square = punching is not None and punching.steel_root == "square"
    u = c.step(
        "U", "4·√2·({ℓe} + {φ}/2)", anchor.loaded_perimeter(t.plate_width, t.pipe_diameter), "mm"
    )
    up = c.step("Up", "{U} + π·{d}", anchor.shear_perimeter(u, d), "mm")
    factors = (
        c.step("βp", "{p}^(1/2)" if square else "{p}^(1/3)", anchor.steel_factor(p, square)),
        c.step("βd", "(1000/{d})^(1/4)", anchor.depth_factor(d)),
        c.step("βr", "1 + 1/(1 + 0.25·{U}/{d})", anchor.perimeter_factor(u, d)),
    )
    tau = c.step("τ", "0.2·{βp}·{βd}·{βr}·√{fc}", anchor.shear_strength(*factors, fc), "MPa")
    pc = c.step("Pc", "{τ}·{Up}·{d}", anchor.concrete_share(tau, up, d), "N")
    ps = c.step("Ps", "{fy}·{Ass}", anchor.stirrup_share(fy, area), "N")
    c.tested("shear_depth", d, 130, 260, "mm")
    c.tested("concrete_strength", fc, 17, 38, "MPa")
    c.tested("steel_percent", p, 0.29, 4.09, "%")
    if punching:
        _anchor_punching(punching, c, pc, ps)
    else:
        c.capacity_N = c.step(
            "Pu", "min({Pc} + {Ps}, 2·{Pc})", anchor.pullout_capacity(pc, ps), "N"
        )
        c.notes.append(
            "p is of the top bars, and the span has no effect. The paper takes this formula from "
            "Yoshii's tests and does not list them; the ranges are those of its punching tests."
        )
    return c


def _anchor_punching(t: tables.AnchorPunching, c: Calculation, pc: float, ps: float) -> None:
    if t.shear_span:
        c.values["a"] = t.shear_span
        deep = c.step(
            "βs", "max(1, 5/(1 + ({a}/{d})²))", anchor.deep_slab_factor(t.shear_span, t.shear_depth)
        )
        c.tested("shear_span/shear_depth", t.shear_span / t.shear_depth, 0.98, 5.31)
    else:
        deep = c.step("βs", "1, as no shear_span is given", 1.0)
    formula = "min(1.3·{βs}·{Pc} + {Ps}, 2.6·{βs}·{Pc})"
    c.capacity_N = c.step("Pu", formula, anchor.punching_capacity(deep * pc, ps), "N")
    if t.pipe_strain is not None and t.compressed_depth:
        c.values |= {"Ec": t.concrete_modulus, "ε": t.pipe_strain, "x": t.compressed_depth}
        friction = anchor.pipe_friction(
            t.concrete_modulus, t.pipe_strain, t.pipe_diameter, t.compressed_depth
        )
        c.step("Pf", "0.7·{Ec}·|{ε}|·π·{φ}·{x}/2", friction, "N")
        c.notes.append(
            "Pipe friction Pf is part of what the tests measured, so it is not added to Pu."
        )
    guidance = ", ".join(f"{gain} at {modulus} MPa" for modulus, gain in anchor.SPREAD_FOOTING)
    c.notes.append(
        "p is of the bottom bars. As guidance, from analyses of one geometry: a spread footing "
        f"carried Pc + Ps times {guidance} of ground modulus, and 1.61 on piles. None of that "
        "gain is counted here."
    )


def _beam_shear(c: Calculation, t: Check, width: float, d: float) -> float:
    c.values |= {"b": width, "d": d, "p": t.steel_percent, "fc": t.concrete_strength}
    factors = (
        c.step("Ce", "table at {d}", footing.depth_factor(d)),
        c.step("Cpt", "table at {p}", footing.steel_factor(t.steel_percent)),
        c.step("τc", "table at {fc}", footing.base_shear_stress(t.concrete_strength), "MPa"),
    )
    return c.step("Sc", "{Ce}·{Cpt}·{τc}·{b}·{d}", footing.beam_shear(*factors, width, d), "N")


def _shear(t: tables.FootingShear) -> Calculation:
    c = Calculation(footing.SOURCE, _MEAN)
    d, top = t.effective_depth, t.tension_face == "top"
    c.values = {"L": t.clear_span, "tc": t.column_width}
    sc = _beam_shear(c, t, t.width, d)
    a = c.step(
        "a",
        "{L} + max({d}, {tc}/2)" if top else "{L}",
        footing.shear_span(t.clear_span, d, t.column_width, top),
        "mm",
    )
    cdc = c.step("Cdc", "14/(1 + ({a}/{d})²)", footing.span_factor(a, d))
    c.capacity_N = c.step("Sdc", "{Cdc}·{Sc}", footing.deep_shear(cdc, sc), "N")
    c.tested("clear_span/effective_depth", t.clear_span / d, 0.5, 2.5)
    c.tested("effective_depth", d, 450, 800, "mm")
    c.tested("concrete_strength", t.concrete_strength, 22.6, 29.4, "MPa")
    c.tested("steel_percent", t.steel_percent, 0.84, 1.62, "%")
    c.notes.append(
        "The load is the shear on one section. 121 tests give 1.07 times Cdc, with a CoV of 23.7 %."
    )
    return c


def _flexure(t: tables.FootingFlexure) -> Calculation:
    c = Calculation(footing.SOURCE, _DESIGN if t.limit_state == "yield" else _MEAN)
    d, p, fy, fc = t.effective_depth, t.steel_percent, t.steel_yield, t.concrete_strength
    c.values = {
        "B": t.width,
        "tc": t.column_width,
        "d": d,
        "p": p,
        "fy": fy,
        "fc": fc,
        "L": t.clear_span,
    }
    widths = []
    for symbol, formula, ultimate in (("by", "{tc} + {d}", False), ("bu", "{tc} + 2·{d}", True)):
        if t.tension_face == "top":
            width = footing.effective_width(t.width, t.column_width, d, ultimate)
            widths.append(c.step(symbol, f"min({{B}}, {formula})", width, "mm"))
        else:
            widths.append(c.step(symbol, "{B}", t.width, "mm"))
    c.step("j", "1 − (√((0.15·{p})² + 0.3·{p}) − 0.15·{p})/3", footing.lever_arm_ratio(p))
    my = c.step(
        "My", "{p}/100·{fy}·{j}·{by}·{d}²", footing.yield_moment(p, fy, widths[0], d), "N·mm"
    )
    fs = c.step(
        "fs", "min({fy}, (√(700² + 190400·{fc}/{p}) − 700)/2)", footing.bar_stress(p, fy, fc), "MPa"
    )
    formula = "{p}/100·{fs}·(1 − {p}/100·{fs}/(1.7·{fc}))·{bu}·{d}²"
    mu = c.step("Mu", formula, footing.ultimate_moment(p, fs, fc, widths[1], d), "N·mm")
    formula, moment = (
        ("min({My}, {Mu})/{L}", min(my, mu)) if t.limit_state == "yield" else ("{Mu}/{L}", mu)
    )
    c.capacity_N = c.step("P", formula, moment / t.clear_span, "N")
    c.tested("steel_percent", p, 0.17, 0.18, "%")
    c.tested("concrete_strength", fc, 27.7, 28.7, "MPa")
    c.tested("effective_depth", d, 450, 450, "mm")
    c.notes.append(
        "The load is the force of the piles on one side, at L from the column's face. The widths "
        "are the paper's, from two tests; the moments are textbook section theory."
    )
    return c


def _punching(t: tables.FootingPunching) -> Calculation:
    mean = t.value == "mean"
    c = Calculation(
        footing.PUNCHING_SOURCE, _MEAN if mean else "design value, the 5 % fractile", "push"
    )
    a, d, length = t.shear_span, t.effective_depth, t.column_length or t.column_width
    c.values = {"r": t.column_width, "r'": length, "a": a}
    b = c.step(
        "b", "2·({r} + {r'}) + π·{a}", footing.control_perimeter(t.column_width, length, a), "mm"
    )
    sc = _beam_shear(c, t, b, d)
    found = [
        c.step(
            name,
            f"{constant:g}/(1 + ({{a}}/{{d}})²)·{{Sc}}",
            footing.deep_shear(footing.span_factor(a, d, constant), sc),
            "N",
        )
        for name, constant in (
            ("P mean", footing.PUNCHING_MEAN),
            ("P 5 %", footing.PUNCHING_FRACTILE),
        )
    ]
    c.capacity_N = found[0 if mean else 1]
    c.tested("shear_span/effective_depth", a / d, 0, 2.5)
    c.tested("concrete_strength", t.concrete_strength, 21, 40, "MPa (the table of τc)")
    c.tested("steel_percent", t.steel_percent, 0.1, 1, "% (the table of Cpt)")
    c.tested("effective_depth", d, 300, 10000, "mm (the table of Ce)")
    c.notes.append(
        "The study does not print its base formula. Sc on the control perimeter is an assumption."
    )
    return c


def _pile_cap(t: tables.PileCapPunching) -> Calculation:
    c = Calculation(pile_cap.SOURCE, _MEAN, "push")
    d, p, fc, sides = (
        t.effective_depth,
        t.steel_percent,
        t.concrete_strength,
        (t.column_width, t.column_length),
    )
    c.values = {
        "r": sides[0],
        "r'": sides[1],
        "rp": t.pile_face_distance,
        "d": d,
        "p": p,
        "fc": fc,
        "ku": t.size_factor,
    }
    span = c.step(
        "ls", "{rp} − ({r} + {r'})/4", pile_cap.shear_span(t.pile_face_distance, *sides), "mm"
    )
    bp = c.step("bp", "2·({r} + {r'}) + π·{ls}", pile_cap.perimeter(*sides, span), "mm")
    j = c.step("j", "7·{d}/8", pile_cap.lever_arm(d), "mm")
    formula = "0.12·{ku}·0.82·{p}^0.23·(18 + {fc})/({ls}/{d} + 0.12)"
    tau = c.step("τp", formula, pile_cap.shear_strength(t.size_factor, p, fc, span, d), "MPa")
    beta = c.step("β", f"for {t.piles} piles", pile_cap.pile_factor(t.piles))
    c.capacity_N = c.step(
        "Pu", "{β}·{τp}·{bp}·{j}", pile_cap.punching_capacity(beta, tau, bp, j), "N"
    )
    c.tested("effective_depth", d, 0, 350, "mm (caps 250 to 350 mm thick)")
    c.notes.append(
        "The paper's analyses reached 0.81 to 1.00 of this formula."
        + " β = 0.7 rests on those analyses, not on tests." * (t.piles == 2)
    )
    return c
