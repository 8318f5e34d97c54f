"""Random numbers for kernels. NumPy's generators need reference counting, which kernels lack."""

import numpy as np

from layout_studio.core.geometry import Ints
from layout_studio.solving.compiled import inline_kernel


def kernel_rng(rng: np.random.Generator) -> Ints:
    """The state that `uniform` advances."""
    return rng.integers(2**62, size=1)


@inline_kernel
def uniform(rng: Ints) -> float:
    """In (0, 1), from the high bits of a linear congruential generator."""
    rng[0] = np.uint64(rng[0]) * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return float(((rng[0] >> 24) & (2**40 - 1)) + 0.5) / 2**40
