"""Figures without the rounding noise of the arithmetic behind them."""

import math


def denoised(value: float, noise: float) -> float:
    """0 if it is no larger than the noise, and otherwise without the digits far below that."""
    if abs(value) <= noise:
        return 0.0
    return round(float(value), 4 - math.floor(math.log10(noise))) if noise else value
