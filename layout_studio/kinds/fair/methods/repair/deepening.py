"""Saves the ground of a refused stand, such as one too far from an exit, for the one behind it."""

import numpy as np

from layout_studio.kinds.fair.methods.drafting.demand import Demand
from layout_studio.kinds.fair.methods.drafting.draft import Draft
from layout_studio.kinds.fair.methods.repair.refilling import in_line


def take_back(draft: Draft, demand: Demand, refused: list[int], old: set[str]) -> None:
    """Removes these stands and bars their ground, unless a new one can grow backwards over it."""
    gone, bodies = draft.stands.where(np.array(refused)), draft.bodies[refused]
    draft.remove(refused)
    for at, body in enumerate(bodies):
        (depth, frontage), facing = gone.sizes[at], gone.facing[at]
        backs = draft.stands.centers - draft.stands.facing * draft.stands.sizes[:, :1] / 2
        apart = np.hypot(*(backs - gone.centers[at] + facing * depth / 2).T)
        behind = np.flatnonzero(apart < 10 * draft.ground.tolerance).tolist()
        new = [one for one in behind if draft.placements[one].item not in old]
        if not (new and _deepen(draft, demand, new[0], depth, frontage)):
            draft.barred.append(body)


def _deepen(draft: Draft, demand: Demand, at: int, extra: float, frontage: float) -> bool:
    stand, play = draft.stands.where(np.array([at])), draft.ground.tolerance
    if abs(stand.sizes[0, 1] - frontage) > play:
        return False
    stock = demand.stock(draft.placements, draft.open_sides())
    for product in demand.wanted(stock):
        for size in demand.types[product.kind].sizes:
            place = in_line(stand, size, np.zeros(1))
            suits = np.abs(size - stand.sizes[0] - (extra, 0)).max() <= play
            if suits and draft.is_open(place).sum() >= product.sides:
                draft.remove([at])
                draft.add(place, demand.names[product.kind], product.sides)
                return True
    return False
