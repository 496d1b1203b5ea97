"""Array types, and two aids to working with them."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Real: TypeAlias = Any
"""A float, or an array of floats with one entry for each time or replication."""


LARGEST_LOG = 600.0
"""The exponential of this, and of its negative, leaves a float some room to spare."""


def quietly() -> np.errstate:
    """Let overflow and log(0) give their limits, which the log-scale formulas rely on."""
    return np.errstate(all="ignore")


def column(values: Array, like: Real) -> Array:
    """The values along a new first axis, ready to broadcast against `like`."""
    return values.reshape(-1, *[1] * np.ndim(like))
