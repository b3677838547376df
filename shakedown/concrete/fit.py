"""Whether a case's concrete checks describe a piece of its foundation."""

from shakedown.errors import InputError
from shakedown.inputs.case.check import Check
from shakedown.inputs.case.checks import AnchorPullout
from shakedown.inputs.case.schema import Case

_DEPTHS = ("shear_depth", "effective_depth")
_ACROSS = ("slab_diameter", "support_diameter")
_IN_PLAN = ("width", "clear_span", "shear_span", "pile_face_distance", *_ACROSS)
# The keys of a check that would have to change with each size of the foundation.
_FOLLOW = {
    **dict.fromkeys(("pad_thickness", "thickness", "bell_height"), _DEPTHS),
    **dict.fromkeys(("pad_diameter", "pad_width", "bell_diameter"), _IN_PLAN),
    "diameter": (*_IN_PLAN, "column_width", "column_diameter"),
}


def _given(check: Check, keys: tuple[str, ...]) -> list[str]:
    return [key for key in keys if getattr(check, key, None)]


def require_independent(case: Case, size: str) -> None:
    for i, check in enumerate(case.checks):
        for key in _given(check, _FOLLOW.get(size, ())):
            raise InputError(
                f"--vary {size}: checks[{i}].{key} = {getattr(check, key):g} mm depends on that "
                "size, and would not follow it. Size the foundation without that check, then "
                "give the check its true sizes and run `shakedown check`"
            )


def fit_problems(case: Case) -> list[str]:
    """A sentence for each check that is too large for the foundation."""
    foundation = case.foundation
    if case.mesh or not case.checks:
        return []
    depths = [z for _, z in foundation.outline()]
    thickness = 1000 * (foundation.pad_thickness or max(depths) - min(depths))
    width, found = 2000 * foundation.reach[0], []
    for i, check in enumerate(case.checks):
        for key in _given(check, _DEPTHS):
            if (depth := getattr(check, key)) >= thickness:
                found.append(
                    f"checks[{i}].{key} = {depth:g} mm does not fit in {thickness:g} mm of concrete"
                )
        for key, most in {"thickness": thickness, **dict.fromkeys(_ACROSS, width)}.items():
            if (size := getattr(check, key, None) or 0) > 1.001 * most:
                found.append(
                    f"checks[{i}].{key} = {size:g} mm does not fit in {most:.0f} mm of concrete"
                )
        if isinstance(check, AnchorPullout):
            cone = check.pipe_diameter + 2 * (check.plate_width + check.shear_depth)
            if cone > width:
                found.append(
                    f"checks[{i}] has a cone {cone:g} mm wide, in {width:.0f} mm of concrete"
                )
    return found
