"""Drawing scales. A scale is the N of 1:N, so an enlargement is below 1."""

import math

_MAPS = 1, 1.25, 2, 2.5, 5, 10
_SITES = 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 7.5, 10
_REDUCTIONS = 1, 2, 2.5, 5, 10
_PLAIN = 1, 2, 5, 10  # Nobody draws at 1:2.5 or 4:1.


def standard_scale(at_least: float) -> float:
    power = 10.0 ** math.floor(math.log10(at_least))
    factors = _MAPS if power >= 1000 else {100.0: _SITES, 10.0: _REDUCTIONS}.get(power, _PLAIN)
    return next(factor * power for factor in factors if factor * power >= at_least * (1 - 1e-9))


def scale_text(scale: float) -> str:
    return f"1:{scale:.10g}" if scale >= 1 else f"{1 / scale:.6g}:1"
