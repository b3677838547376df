"""The section as SVG, straight from the case, with no mesh."""

from html import escape

from shakedown import Case
from shakedown.reports.toolkit.units import Units
from shakedown.text import printable

_WIDTH, _HEIGHT, _SKY = 260, 400, 24
_SOILS = ("#eadfc8", "#d5c5a1", "#e4e0d4", "#c9bda6")


def _text(x: float, y: float, text: str, anchor: str = "start") -> str:
    words = escape(printable(text if len(text) < 40 else text[:38] + "…"))
    halo = 'stroke="white" stroke-width="2" paint-order="stroke"'
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {halo}>{words}</text>'


def section_svg(case: Case, units: Units) -> str:
    outline, (radius, toe) = case.foundation.outline(), case.foundation.reach
    top = min(0, *(z for _, z in outline))
    deepest = max(toe + max(0.25 * toe, radius), min(1.1 * case.layer_tops[-1], 2.5 * toe))
    scale = min((_HEIGHT - _SKY) / (deepest - top), 0.35 * _WIDTH / radius)

    def y(depth: float) -> float:
        return _SKY + scale * (depth - top)

    parts, labels, free = [], [], 0.0
    for i, (name, depth) in enumerate(zip(case.layer_names, case.layer_tops, strict=True)):
        box = f'x="0" y="{y(depth):.1f}" width="{_WIDTH}" height="{_HEIGHT}"'
        parts.append(f'<rect {box} fill="{_SOILS[i % 4]}" stroke="#8a7d60" stroke-width="0.5"/>')
        if y(depth) >= free:
            labels.append(
                _text(4, y(depth) + 13, f"{units.distance(depth)}: {name}" if i else name)
            )
            free = y(depth) + 13
    if case.backfill:
        pit = [*case.pit[1:3], *((-r, z) for r, z in reversed(case.pit[1:3]))]
        points = " ".join(f"{_WIDTH / 2 + scale * r:.1f},{y(z):.1f}" for r, z in pit)
        parts.append(f'<polygon points="{points}" fill="#f7f3ea" stroke="#8a7d60"/>')
    if ignored := case.ignored_depth:
        box = f'x="0" y="{y(0):.1f}" width="{_WIDTH}" height="{scale * ignored:.1f}"'
        parts.append(f'<rect {box} fill="white" opacity="0.6" stroke="#444" stroke-dasharray="3"/>')
        labels.append(_text(_WIDTH - 4, y(0) + 11, "ignored", "end"))
    if (water := case.ground.water_depth) is not None:
        parts.append(
            f'<path d="M0 {y(water):.1f}H{_WIDTH}" stroke="#1f77b4" stroke-dasharray="6 3"/>'
        )
        labels.append(_text(_WIDTH - 4, y(water) - 3, "▽ water", "end"))
    for side in (1, -1):
        points = " ".join(f"{_WIDTH / 2 + side * scale * r:.1f},{y(z):.1f}" for r, z in outline)
        parts.append(f'<polygon points="{points}" fill="#9aa0a6" stroke="#444"/>')
    head = units.distance(case.foundation.head_diameter)
    labels.append(_text(_WIDTH / 2, _SKY - 6, f"Ø {head}", "middle"))
    labels.append(_text(_WIDTH / 2, y(toe) + 14, f"{units.distance(toe)} deep", "middle"))
    frame = f'viewBox="0 0 {_WIDTH} {_HEIGHT}" font-size="11" role="img" aria-label="Section"'
    return f"<svg {frame}>{''.join(parts + labels)}</svg>"
