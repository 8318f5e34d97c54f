"""What one unit costs where it stands: its share of the objective, and a price on its overlaps."""

from layout_studio.core.geometry import Floats
from layout_studio.kinds.boxes.methods.floor_annealing.site import (
    AHEAD,
    BEHIND,
    CENTER,
    FLOOR,
    HALF,
    RENT,
    SPLIT,
    WEIGHT,
    Site,
)
from layout_studio.solving.compiled import inline_kernel

DEPTH_PRICE = 0.3  # In usual lengths. By area alone, corners would overlap almost for free.
FENCE_PRICE = 2.0


@inline_kernel
def outlay(site: Site, state: Floats, unit: int) -> float:
    """The cost of its links and position, and of its floor if it is alone there."""
    x, y, floor = state[CENTER, unit], state[CENTER + 1, unit], state[FLOOR, unit]
    cost: float = site.position_rates[unit, 0] * x + site.position_rates[unit, 1] * y
    for link in range(site.first_link[unit], site.first_link[unit + 1]):
        other = site.partners[link]
        if state[FLOOR, other] == floor:
            cost += site.rates[link, 0] * abs(x - state[CENTER, other])
            cost += site.rates[link, 1] * abs(y - state[CENTER + 1, other])
        else:
            cost += site.rates[link, SPLIT]
    if site.floors[int(floor), RENT] > 0:
        for other in range(site.pieces):
            if other != unit and state[FLOOR, other] == floor:
                return cost
        cost += site.floors[int(floor), RENT]
    return cost


@inline_kernel
def crowding(site: Site, state: Floats, fences: Floats, unit: int) -> float:
    """The price of its overlaps with other bodies, and of reaching over its floor's fences."""
    x, y, floor = state[CENTER, unit], state[CENTER + 1, unit], state[FLOOR, unit]
    half_x, half_y, weight = state[HALF, unit], state[HALF + 1, unit], state[WEIGHT, unit]
    gaps, extra = site.gaps, DEPTH_PRICE * site.length
    price: float = _trespass(site, state, fences, unit)
    for other in range(state.shape[1]):
        dx, dy = state[CENTER, other] - x, state[CENTER + 1, other] - y
        deep_x = min(gaps[AHEAD, 0, unit, other] - dx, gaps[BEHIND, 0, unit, other] + dx)
        deep_y = min(gaps[AHEAD, 1, unit, other] - dy, gaps[BEHIND, 1, unit, other] + dy)
        deep_x = max(deep_x + half_x + state[HALF, other], 0.0)
        deep_y = max(deep_y + half_y + state[HALF + 1, other], 0.0)
        overlap = deep_x * deep_y + extra * min(deep_x, deep_y)
        price += overlap * (weight + state[WEIGHT, other]) * (state[FLOOR, other] == floor)
    return price


@inline_kernel
def _trespass(site: Site, state: Floats, fences: Floats, unit: int) -> float:
    """A fence stands for a floor's extent along an axis. It is as soft as the units are."""
    floor, beyond = int(state[FLOOR, unit]), 0.0
    for axis in range(2):
        edge = state[CENTER + axis, unit] + state[HALF + axis, unit]
        beyond += max(edge - fences[floor, axis], 0)
    price: float = FENCE_PRICE * site.length * state[WEIGHT, unit] * beyond
    return price
