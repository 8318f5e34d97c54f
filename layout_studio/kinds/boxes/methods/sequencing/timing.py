"""Times a tour. No cost falls with time, so each job starts as early as it can."""

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.sequencing.shop import Shop
from layout_studio.solving.compiled import allocating_kernel


@allocating_kernel
def schedule(shop: Shop, tour: Ints, ends: Floats) -> tuple[float, float]:
    """Fills `ends` by place in the tour. Returns the cost, and the faults in about jobs' worth."""
    sorts, setups, lengths = shop.sorts, shop.setups, shop.lengths
    cost, faults, used, at = shop.locked_cost, 0.0, 0, 0
    while at < len(tour):
        machine, first = tour[at] - len(lengths), at + 1
        blocked = shop.first_block[machine] < shop.first_block[machine + 1]
        at, end, mass = first, 0.0, 0.0
        while at < len(tour) and tour[at] < len(lengths):
            job, start, before = tour[at], end, at - 1
            # A set-up binds each earlier job of the machine, not only the last.
            while before >= first and ends[before] + shop.longest_setup > start:
                start = max(start, ends[before] + setups[sorts[tour[before]], sorts[job]])
                before -= 1
            if blocked:
                start = _past_blocks(shop, machine, job, start)
            ends[at] = end = start + lengths[job]
            cost += shop.rates[job] * (start + end) / 2
            at, mass = at + 1, mass + shop.masses[job]
        reach = max(end, shop.locked_until[machine])
        if reach > 0:
            cost += shop.costs[machine] + shop.extent_rates[machine] * reach
            used += 1
        if end > shop.horizons[machine] + shop.tolerance:
            faults += 0.1 + (at - first) * (1 - shop.horizons[machine] / end)
        if mass > max(0.0, shop.spare_masses[machine]):
            faults += 0.1 + (at - first) * (1 - shop.spare_masses[machine] / mass)
    return cost, faults + (abs(used - shop.machines_wanted) if shop.machines_wanted else 0)


@allocating_kernel
def _past_blocks(shop: Shop, machine: int, job: int, start: float) -> float:
    sort, moved = shop.sorts[job], True
    while moved:
        moved = False
        for block in range(shop.first_block[machine], shop.first_block[machine + 1]):
            other = shop.block_sorts[block]
            latest = shop.block_spans[block, 0] - shop.setups[sort, other] - shop.lengths[job]
            earliest = shop.block_spans[block, 1] + shop.setups[other, sort]
            if latest + shop.tolerance < start < earliest - shop.tolerance:
                start, moved = earliest, True
    return start
