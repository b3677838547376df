"""Load HiGHS with linear algebra that the processor can run.

On Windows, the OpenBLAS in highspy-extras 1.16.0 has AVX-512 instructions in its kernels for AMD's
Zen processors, most of which lack them. OpenBLAS reads which kernels to use as it loads.
"""

import ctypes
import os
import sys
from functools import cache
from importlib import import_module
from typing import Any

_KERNELS = "OPENBLAS_CORETYPE"
_HAS_AVX2 = 40  # Windows' PF_AVX2_INSTRUCTIONS_AVAILABLE


@cache
def load_highs() -> Any:
    """The module highspy. A choice of kernels that the user has made stays."""
    kernels = None if _KERNELS in os.environ else _safe_kernels()
    if kernels is None:
        return import_module("highspy")
    os.environ[_KERNELS] = kernels
    try:
        return import_module("highspy")
    finally:
        del os.environ[_KERNELS]  # other libraries have an OpenBLAS of their own


def _safe_kernels() -> str | None:
    """Haswell's need AVX2, and Prescott's run on any 64-bit processor. None leaves it open."""
    if sys.platform != "win32":
        return None
    if ctypes.windll.kernel32.IsProcessorFeaturePresent(_HAS_AVX2):
        return "Haswell"
    return "Prescott"
