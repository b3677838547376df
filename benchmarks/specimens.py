"""Published tests of concrete footings against our formulas.

python benchmarks/specimens.py     # prints the statistics, and redraws docs/images/specimens.png
"""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from shakedown.concrete.calculation import Calculation
from shakedown.concrete.steps import calculate
from shakedown.inputs.case.checks import AnchorPunching, FootingShear


class Anchor(NamedTuple):
    """Table 1 of Tanabe, Saito, Mishima and An (2002); mm, MPa, % and kN."""

    name: str
    depth: float
    span: float
    fc: float
    steel: float
    pc: float  # as the paper calculates it
    ps: float
    load: float  # at the stirrups' yield or the peak; without stirrups, at shear cracking
    ratio: float | None  # the paper's last column


ANCHORS = (
    Anchor("805", 130, 690, 17, 0.67, 300, 0, 605, None),
    Anchor("809", 223, 220, 26, 0.29, 559, 0, 1580, None),
    Anchor("811", 223, 460, 20, 0.30, 490, 0, 1031, None),
    Anchor("801", 220, 460, 31, 0.85, 905, 651, 1903, 1.04),
    Anchor("802", 170, 670, 29, 0.51, 537, 651, 1241, 0.92),
    Anchor("804", 170, 670, 33, 0.51, 569, 651, 1510, 1.09),
    Anchor("808", 135, 680, 25, 0.90, 435, 608, 1315, 1.16),
    Anchor("810", 223, 220, 24, 0.29, 572, 405, 1853, 1.61),
    Anchor("812", 223, 460, 27, 0.30, 606, 405, 1200, 1.01),
    Anchor("C1", 260, 510, 37, 1.10, 1259, 1907, 3480, 1.06),
    Anchor("C2", 130, 510, 38, 4.09, 815, 1525, 2820, 1.33),
    Anchor("C3", 130, 510, 38, 4.09, 811, 3776, 3260, 1.55),
    Anchor("C4", 130, 420, 38, 4.09, 1113, 2288, 3680, 1.27),
)
# Inferred: the paper omits the plates. One width, for U = 1,018 mm, serves every specimen.
PLATE_WIDTH = 120


class Beam(NamedTuple):
    """Tables 2 and 3 of Shirato, Furusho, Fukui and Katou (2000); p is 0.84 % throughout."""

    name: str
    width: float
    depth: float
    span: float
    fc: float
    load: float
    sc: float | None = None  # as the paper calculates it


BEAMS = (
    Beam("A-1", 600, 800, 400, 23.4, 1276),
    Beam("A-2", 600, 800, 800, 24.7, 737),
    Beam("A-3", 600, 800, 1200, 22.6, 660),
    Beam("A-4", 600, 800, 800, 23.8, 809),
    Beam("A-5", 600, 800, 1200, 22.8, 522),
    Beam("B-1", 500, 600, 600, 23.5, 380, 178),
    Beam("B-2", 500, 600, 300, 26.0, 514, 182),
    Beam("B-3", 500, 600, 1200, 27.3, 249, 184),
    Beam("B-4", 500, 600, 1500, 27.1, 239, 184),
    Beam("B-5", 500, 600, 600, 27.4, 474, 183),
)
OTHER_FAILURE = ("C3", "B-2", "B-5")


def anchor_calculation(a: Anchor, **options: Any) -> Calculation:
    stirrups = {"stirrup_area": a.ps * 1000 / 400, "stirrup_yield": 400}  # only Ps is published
    sizes = {
        "pipe_diameter": 120,
        "plate_width": PLATE_WIDTH,
        "shear_depth": a.depth,
        "shear_span": a.span,
    }
    return calculate(
        AnchorPunching(
            type="anchor_punching",
            concrete_strength=a.fc,
            steel_percent=a.steel,
            **sizes,
            **stirrups,
            **options,
        )
    )


def beam_calculation(b: Beam) -> Calculation:
    # Inferred: the column's width is not in the text. Any up to 2·d gives the span L + d.
    sizes = {
        "width": b.width,
        "effective_depth": b.depth,
        "clear_span": b.span,
        "column_width": b.depth,
    }
    return calculate(
        FootingShear(
            type="footing_shear",
            concrete_strength=b.fc,
            steel_percent=0.84,
            tension_face="top",
            **sizes,
        )
    )


def main() -> None:
    from shakedown.reports.toolkit.figures import BLUE, new_figure, render

    sets = {
        "Anchor punching": [(a.name, anchor_calculation(a), a.load) for a in ANCHORS],
        "Anchor punching, square root": [
            (a.name, anchor_calculation(a, steel_root="square"), a.load) for a in ANCHORS
        ],
        "Footing shear": [(b.name, beam_calculation(b), b.load) for b in BEAMS],
    }
    figure = new_figure(9, 4.6)
    axes = dict(zip(("Anchor punching", "Footing shear"), figure.subplots(1, 2), strict=True))
    for title, tests in sets.items():
        names = [name for name, *_ in tests]
        ours, load = np.array([(c.capacity_N / 1000, load) for _, c, load in tests]).T
        other, ratio = np.isin(names, OTHER_FAILURE), load / ours
        for part in (ratio, ratio[~other]):
            print(
                f"{title}: {len(part)} tests, mean {part.mean():.2f}, CoV "
                f"{part.std(ddof=1) / part.mean():.0%}, {part.min():.2f} to {part.max():.2f}"
            )
        if ax := axes.get(title):
            top = 1.15 * max(ours.max(), load.max())
            ax.plot([0, top], [0, top], color="#777", linewidth=1, label="test = prediction")
            ax.plot(ours[~other], load[~other], "o", color=BLUE, ms=4, label="test")
            ax.plot(
                ours[other], load[other], "s", color="black", mfc="none", label="failed another way"
            )
            for name, x, y in zip(names, ours, load, strict=True):
                left = name in ("811", "808", "809", "A-4", "B-4", "804", "B-5", "801")
                ax.annotate(
                    name,
                    (x, y),
                    (-3, -11) if name == "812" else (-5 if left else 5, -3),
                    textcoords="offset points",
                    fontsize=7,
                    ha="right" if left else "left",
                )
            ax.set(
                xlim=(0, top),
                ylim=(0, top),
                xlabel="Prediction (kN)",
                ylabel="Test (kN)",
                title=title,
                aspect=1,
            )
            ax.legend(fontsize=8, loc="lower right")
    Path(__file__).parents[1].joinpath("docs/images/specimens.png").write_bytes(
        render(figure, "png", 110)
    )


if __name__ == "__main__":
    main()
