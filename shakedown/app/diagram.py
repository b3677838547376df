"""The interaction diagram, as options for ECharts. A line is a dictionary, with loads in kN."""

from typing import Any

import numpy as np

from shakedown.reports.check import marks, used
from shakedown.reports.limit_lines import Kind, limit_lines, shaded
from shakedown.reports.toolkit.figures import BLUE, COLOURS, GREY, PALE, RED
from shakedown.reports.toolkit.units import Units
from shakedown.results.check import CheckResult
from shakedown.results.movement import MovementResult
from shakedown.results.run import Result

Line = dict[str, Any]
_STYLES: dict[Kind, tuple[str, str]] = {
    "shakedown": (BLUE, "solid"),
    "collapse": ("black", "dashed"),
    "movement": (COLOURS[1], "dashed"),
    "shakedown with no shear": (GREY, "solid"),
    "collapse with no shear": (GREY, "dotted"),
    "little dilation": ("black", "dotted"),
    "concrete": (RED, "dotted"),
}


def _line(name: str, loads: Any, colour: str, dash: str = "solid", **more: Any) -> Line:
    return {"name": name, "loads": np.array(loads).tolist(), "colour": colour, "dash": dash} | more


def drawn_run(result: Result, units: Units, for_legs: bool = False) -> list[Line]:
    lines = []
    for limit in limit_lines(result, units):
        line = _line(limit.name, limit.loads, *_STYLES[limit.kind])
        if limit.kind == "shakedown":
            line["fill"] = shaded(result, for_legs).tolist()
        else:
            line["far"] = True
        if limit.kind != "concrete":
            line["error"] = limit.error
        lines.append(line)
    return lines


def drawn_contours(found: MovementResult) -> list[Line]:
    names = [f"{one.limit_mm:g} mm in {found.cycles} cycles" for one in found.contours]
    names += [f"fails in {one.cycles} cycles" for one in found.failure]
    return [
        _line(name, one.boundary_kN, COLOURS[2 + i % 4], error=one.error)
        for i, (name, one) in enumerate(zip(names, [*found.contours, *found.failure], strict=True))
    ]


def drawn_legs(found: CheckResult, units: Units) -> list[Line]:
    legs = marks(found.legs, found.result, found.rules)
    lines = drawn_run(found.result, units, for_legs=True)
    for passes, name, colour in ((True, "leg passes", "black"), (False, "leg fails", RED)):
        own = [(m, leg) for m, leg in zip(legs, found.legs, strict=True) if m.passes == passes]
        labels = [f"{m.name}: utilisation {used(leg.utilisation)}, {leg.governs}" for m, leg in own]
        lines += [_line(name, [(m.push, m.pull) for m, _ in own], colour, labels=labels)] * bool(
            own
        )
    return lines


def previous(lines: list[Line]) -> Line:
    return _line("previous shakedown", lines[0]["loads"], GREY, "dashed", error=lines[0]["error"])


def chart(lines: list[Line], units: Units, whole: bool) -> dict[str, Any]:
    """Without `whole`, the view ends soon after the shakedown domain, the contours and the legs."""
    size, series = units.force.size, []
    for line in lines:
        force = units.within(line["error"]).force if "error" in line else units.force
        names = line.get("labels") or [line["name"]] * len(line["loads"])
        points = [
            {
                "value": [x / size, y / size],
                "name": f"{n}\npush {force.text(x)}, pull {force.text(y)}",
            }
            for n, (x, y) in zip(names, line["loads"], strict=True)
        ]
        own = {"name": line["name"], "data": points, "color": line["colour"]}
        if "labels" in line:
            symbol = "diamond" if line["colour"] == RED else "circle"
            series.append(own | {"type": "scatter", "symbol": symbol, "symbolSize": 12, "z": 5})
        else:
            series.append(
                own | {"type": "line", "symbolSize": 6, "lineStyle": {"type": line["dash"]}}
            )
        if "fill" in line:
            area = {
                "areaStyle": {"color": PALE},
                "lineStyle": {"width": 0},
                "symbol": "none",
                "z": 1,
            }
            data = (np.array(line["fill"]) / size).tolist()
            series.append({"type": "line", "data": data, "silent": True} | area)
    everything, near = (
        np.max([(1e-3, 1e-3), *(load for one in own for load in one["loads"])], axis=0) / size
        for own in (lines, [line for line in lines if not line.get("far")])
    )
    ends = 1.05 * (everything if whole else np.minimum(everything, 1.6 * near))
    axes = [
        {
            "type": "value",
            "name": f"{name} ({units.force.name})",
            "nameLocation": "middle",
            "nameGap": gap,
            "min": 0,
            "max": float(f"{end:.2g}"),
        }
        for name, gap, end in zip(("Push", "Pull"), (26, 50), ends, strict=True)
    ]
    return {
        "animation": False,
        "grid": {"left": 70, "right": 24, "top": 12, "bottom": 96},
        "legend": {"bottom": 0},
        # Rich text is drawn, not parsed as HTML, so a leg's name stays text.
        "tooltip": {
            "trigger": "item",
            "renderMode": "richText",
            "formatter": "{b}",
            "confine": True,
        },
        "xAxis": axes[0],
        "yAxis": axes[1],
        "series": series,
    }
