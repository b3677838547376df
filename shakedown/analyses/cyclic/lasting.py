"""How far the head stays from its first place once the load is off."""

import numpy as np

from shakedown.arrays import Array
from shakedown.mechanics.fem.deformable import FIXED
from shakedown.mechanics.stepping.path import Path
from shakedown.mechanics.stepping.state import State


def lasting_movement(path: Path, turns: list[State], peaks: Array) -> Array | None:
    """The largest size of each movement, whichever load of the cycle came last.

    `turns` are the states under those loads in the last cycle that was stepped. `peaks` has the
    head's movements under them after all the cycles. None if a load cannot be taken off.
    """
    lasting = []
    for turn, following, peak in zip(turns, [*turns[1:], turns[0]], peaks, strict=True):
        if _is_unloaded(turn):
            lasting.append(peak)
        elif not _is_unloaded(following):  # or else that turn has it
            if (rebound := path.rebound(turn)) is None:
                return None
            lasting.append(peak + rebound)
    return np.asarray(np.abs(lasting).max(axis=0))


def _is_unloaded(state: State) -> bool:
    return not state.loads[FIXED:].any()
