"""Pictures of a concrete member: its mechanism, its struts and its steel."""

from itertools import combinations
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import LogNorm, Normalize
from matplotlib.patches import Patch

from shakedown.arrays import Array
from shakedown.mechanics.mesh.fields import MemberFields
from shakedown.reports.toolkit.figures import BLUE, GREY, PALE, RED
from shakedown.reports.toolkit.units import Units
from shakedown.reports.toolkit.vtu import mesh_bytes

_UP = np.array([0.0, 1, 0])


class Cut:
    """The cells that a plane meets, drawn in its two `axes`."""

    def __init__(self, fields: MemberFields, axes: Array, offset: float, units: Units) -> None:
        self.fields, self.axes, self.unit = fields, axes, units.length
        self.scale = 1000 * units.length.size
        if fields.kind != "solid":
            self.cells, self.shapes = (
                np.arange(len(fields.cells)),
                self.flat(fields.points)[fields.cells],
            )
            return
        self.normal = np.cross(*axes)
        # Just off the plane, so that no vertex lies in it.
        height = (fields.points @ self.normal - offset - 1e-4 * np.ptp(fields.points))[fields.cells]
        self.cells = np.flatnonzero((height.min(axis=1) < 0) & (height.max(axis=1) > 0))
        corners, height = self.flat(fields.points)[fields.cells[self.cells]], height[self.cells]
        self.shapes = np.array([_crossing(*cell) for cell in zip(corners, height, strict=True)])

    def flat(self, points: Array) -> Array:
        return points @ self.axes.T / self.scale

    def shade(self, ax: Axes, title: str, **style: Any) -> PolyCollection:
        shapes = PolyCollection(list(self.shapes), edgecolors="face", linewidth=0.3, **style)
        ax.add_collection(shapes)
        low, high = self.shapes.min(axis=(0, 1)), self.shapes.max(axis=(0, 1))
        margin = 0.17 * (high - low).min()
        ax.set(xlim=(low[0] - margin / 3, high[0] + margin / 3), aspect=1)
        ax.set(ylim=(low[1] - margin, high[1] + margin), xlabel=self.unit.name)
        ax.set_title(title, fontsize=10)
        ax.tick_params(labelsize=8)
        for outline, force in self.fields.patches:
            self._load(ax, outline, force, margin)
        return shapes

    def _load(self, ax: Axes, outline: Array, force: float, length: float) -> None:
        drawn = self.flat(outline)
        if self.axes[1, 1] == 0:
            ax.plot(*drawn.T, color="black", linewidth=0.8, linestyle="-" if force > 0 else "--")
            return
        if (
            self.fields.kind == "solid"
            and (outline @ self.normal).min() * (outline @ self.normal).max() > 1e-6
        ):
            return
        ends, level = np.array([drawn[:, 0].min(), drawn[:, 0].max()]), drawn[0, 1]
        ax.plot(ends, [level] * 2, color="black", linewidth=2.5, solid_capstyle="butt")
        outward = 1 if level > self.shapes[..., 1].mean() else -1
        tail, tip = ((ends.mean(), level + outward * length), (ends.mean(), level))[
            :: -outward * int(np.sign(force))
        ]
        ax.annotate("", tip, tail, arrowprops={"arrowstyle": "-|>", "color": "black"})

    def spaced(self, count: int = 9) -> tuple[Array, Array, float]:
        """Evenly spaced places, the cell at each, and their spacing."""
        import shapely

        low, high = self.shapes.min(axis=(0, 1)), self.shapes.max(axis=(0, 1))
        step = max((high - low).min() / count, (high - low).max() / (5 * count))
        grid = np.mgrid[low[0] + step / 2 : high[0] : step, low[1] + step / 2 : high[1] : step]
        places = grid.reshape(2, -1).T
        inside, own = shapely.STRtree(shapely.polygons(self.shapes)).query(
            shapely.points(places), "within"
        )
        return places[inside], self.cells[own], step


def _crossing(corners: Array, height: Array) -> Array:
    """The four corners, one perhaps repeated, of a tetrahedron's cut."""
    found = np.array(
        [
            corners[a] + (corners[b] - corners[a]) * height[a] / (height[a] - height[b])
            for a, b in combinations(range(4), 2)
            if (height[a] > 0) != (height[b] > 0)
        ]
    )
    order = np.argsort(np.arctan2(*(found - found.mean(axis=0)).T))
    return found[order[[0, 1, 2, -1]]]


def section(fields: MemberFields, units: Units) -> Cut:
    """Upright; a solid is cut through its column and its most loaded pile."""
    along = np.array([1.0, 0, 0])
    if fields.kind == "solid":
        outline = max(fields.patches, key=lambda patch: patch[1])[0] * [1, 0, 1]
        low, high = outline.min(axis=0), outline.max(axis=0)
        middle = np.where(low == 0, 0, (low + high) / 2)
        along = middle / np.linalg.norm(middle) if middle.any() else along
    axes = np.array([along, _UP])
    inward = (fields.points.mean(axis=0) @ np.cross(*axes)) >= 0
    return Cut(fields, axes, 0 if inward else -2e-4 * np.ptp(fields.points), units)


def plot_mechanism(fields: MemberFields, ax: Axes, units: Units) -> Axes:
    cut = section(fields, units)
    rate = fields.straining[cut.cells]
    top = max(float(np.quantile(rate, 0.9)), 1e-3 * rate.max())
    style = {"cmap": "Blues", "norm": LogNorm(top / 300, top, clip=True)}
    cut.shade(ax, "Mechanism: plastic strain, and movement", array=rate.clip(top / 1e3), **style)
    places, cells, step = cut.spaced(6)
    moving = fields.velocity[fields.cells[cells]].mean(axis=1) @ cut.axes.T
    speed = np.hypot(*moving.T)
    shown = speed > 0.02 * speed.max()
    arrows = 0.8 * step * moving[shown] / speed.max()
    ax.quiver(
        *places[shown].T,
        *arrows.T,
        angles="xy",
        scale_units="xy",
        scale=1,
        width=0.002,
        pivot="mid",
    )
    return ax


def plot_struts(fields: MemberFields, ax: Axes, units: Units) -> Axes:
    cut = section(fields, units)
    values, vectors = np.linalg.eigh(cut.axes @ fields.concrete @ cut.axes.T)
    unit = units.instead_of("MPa")
    pressure = -values[:, 0].clip(None, 0) / unit.size
    top = float(np.quantile(pressure[cut.cells], 0.9))
    style = {"cmap": "Oranges", "norm": Normalize(0, top)}
    shapes = cut.shade(
        ax, "Struts: compression in the concrete", array=pressure[cut.cells], **style
    )
    bar = ax.figure.colorbar(shapes, cax=ax.inset_axes((1.02, 0, 0.02, 1)), extend="max")
    bar.set_label(unit.name, fontsize=9)
    bar.ax.tick_params(labelsize=8)
    places, cells, step = cut.spaced()
    half = 0.5 * step * vectors[cells, :, 0] * np.sqrt(pressure[cells, None] / top).clip(0, 1)
    lines = np.stack([places - half, places + half], axis=1)
    ax.add_collection(LineCollection(list(lines), color="black", linewidth=0.8))
    return ax


def plot_steel(fields: MemberFields, ax: Axes, units: Units, plan: bool = False) -> Axes:
    """Steel yields where it is at its strength and stretches. A `plan` cuts the bottom bars."""
    has = ~np.isnan(fields.steel_use)
    cut, title = section(fields, units), "Steel"
    if plan:
        heights = fields.points[fields.cells[has[:, 0]], 1]
        level = np.median(heights[heights.min(axis=1) < 1e-6].max(axis=1)) / 2
        cut = Cut(fields, np.array([[1.0, 0, 0], [0, 0, 1]]), -level, units)
        title = "Steel: the bottom bars in plan, of the part that is meshed"
    moves = fields.steel_stretch > 1e-3 * np.quantile(fields.straining, 0.9)
    yields = (fields.steel_use > 0.98) & moves
    kinds = {
        "no steel": ("#f0f0f0", ~has.any(axis=1)),
        "steel holds": (PALE, has.any(axis=1)),
        "bars yield one way": (BLUE, yields[:, ::2].any(axis=1)),
        "both ways": (RED, yields[:, ::2].all(axis=1)),
        "upright steel yields": ("#e69f00", yields[:, 1]),
    }
    colours = np.full(len(has), GREY)
    for colour, where in kinds.values():
        colours[where] = colour
    cut.shade(ax, title, facecolors=colours[cut.cells].tolist())
    entries = [Patch(color=c, label=n) for n, (c, _) in kinds.items() if c in colours[cut.cells]]
    ax.legend(handles=entries, fontsize=8, frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    return ax


def member_vtu(fields: MemberFields) -> bytes:
    import meshio

    at_cells = {
        "plastic strain rate": fields.straining,
        "concrete stress": fields.concrete.reshape(-1, 9),
        "steel use": np.nan_to_num(fields.steel_use),
    }
    return mesh_bytes(
        meshio.Mesh(
            fields.points,
            [("tetra" if fields.kind == "solid" else "triangle", fields.cells)],
            point_data={"velocity": fields.velocity},
            cell_data={name: [values] for name, values in at_cells.items()},
        )
    )
