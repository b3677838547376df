"""Punching of a pile cap. Equation numbers are those of Yonezawa and Kobayashi."""

from math import pi

SOURCE = "Yonezawa and Kobayashi, after Suzuki and Otsuki (2001)"


def shear_span(pile_face_mm: float, column_width_mm: float, column_length_mm: float) -> float:
    """ls, mm; `pile_face_mm` runs from the column's centre to the pile's face. With equation 2."""
    return pile_face_mm - (column_width_mm + column_length_mm) / 4


def perimeter(column_width_mm: float, column_length_mm: float, span_mm: float) -> float:
    """bp, mm. With equation 2."""
    return 2 * (column_width_mm + column_length_mm) + pi * span_mm


def lever_arm(depth_mm: float) -> float:
    """j, mm. With equation 2."""
    return 7 * depth_mm / 8


def shear_strength(
    size_factor: float, steel_percent: float, concrete_MPa: float, span_mm: float, depth_mm: float
) -> float:
    """τp, MPa. Equation 2."""
    steel = float(steel_percent**0.23)
    return 0.12 * size_factor * 0.82 * steel * (18 + concrete_MPa) / (span_mm / depth_mm + 0.12)


def pile_factor(piles: int) -> float:
    """β: 1 on four piles and 0.7 on two. Section 4."""
    return {4: 1.0, 2: 0.7}[piles]


def punching_capacity(
    beta: float, strength_MPa: float, perimeter_mm: float, lever_mm: float
) -> float:
    """Pu, N. Equation 1."""
    return beta * strength_MPa * perimeter_mm * lever_mm
