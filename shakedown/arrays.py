"""Type names for the plain arrays that pass between stages."""

from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Sparse: TypeAlias = Any  # a scipy.sparse array

TINY = 1e-300  # stands in for a divisor of zero, where the dividend is zero too
