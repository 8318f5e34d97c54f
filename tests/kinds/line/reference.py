"""Seeded random line problems, and their optima by brute force."""

import functools
import itertools
import math
import random

import highspy

import layout_studio as ls


def random_problem(seed, *, items=4, zones=2, clearance=False, gaps=False, locks=False):
    """A problem and a start that holds its locks. Some have no valid layout."""
    rng = random.Random(seed)
    step = rng.choice([1, 1, 0.5, 0.3])
    lengths = [rng.randint(1, 6) for _ in range(items)]
    span = sum(lengths) + 3 * zones + rng.randint(0, 8) + (items + zones) * (clearance or gaps)
    starts = [rng.randint(0, span - 2) for _ in range(rng.randint(0, zones))]
    names = [f"U{n}" for n in range(items)]
    pairs = [*itertools.combinations(names, 2)]
    pairs += [(name, f"Z{n}") for name in names for n in range(len(starts))]
    problem = ls.LineProblem(
        length=span * step,
        clearance=step * clearance,
        items=[{"id": n, "length": size * step} for n, size in zip(names, lengths, strict=True)],
        zones=[
            {"id": f"Z{n}", "start": start * step, "end": (start + rng.randint(1, 3)) * step}
            for n, start in enumerate(starts)
        ],
        links=[
            {"from": a, "to": b, "cost": rng.randint(1, 9)} for a, b in pairs if rng.random() < 0.55
        ],
        gaps=[
            {"from": a, "to": b, "distance": rng.randint(0, 6) * step}
            for a, b in pairs
            if gaps and rng.random() < 0.25
        ],
    )
    center = (rng.randint(0, span - lengths[0]) + lengths[0] / 2) * step
    locked = [ls.Placement(item="U0", center=(center,), locked=True)] if locks else []
    return problem, ls.Layout(placements=locked)


@functools.cache
def brute_force(problem, start):
    """The least cost, or inf: one LP for every order and every side of every zone."""
    zones = sorted(problem.zones, key=lambda zone: zone.center)
    best = math.inf
    for order in itertools.permutations(problem.items):
        for cuts in itertools.combinations_with_replacement(range(len(order) + 1), len(zones)):
            row = list(order)
            for zone, cut in reversed(list(zip(zones, cuts, strict=True))):
                row.insert(cut, zone)
            best = min(best, _cost_in_order(problem, row, start))
    return best


def _cost_in_order(problem, row, start):
    fixed = {zone.id: zone.center for zone in problem.zones}
    zones = set(fixed)
    fixed |= {one.item: one.center[0] for one in start.locked}
    gaps = problem.gap_table()

    def apart(a, b):
        return (a.length + b.length) / 2 + gaps.get(frozenset((a.id, b.id)), problem.clearance)

    pairs = [(a, b) for a, b in itertools.combinations(row, 2) if {a.id, b.id} - zones]
    earliest = {}
    for thing in row:  # Most orders do not fit, which is quicker to see without the LP.
        after = [earliest[a.id] + apart(a, b) for a, b in pairs if b is thing]
        low = max(after + [thing.length / 2] * (thing.id not in zones), default=-math.inf)
        high = math.inf if thing.id in zones else problem.length - thing.length / 2
        earliest[thing.id] = fixed.get(thing.id, low)
        if not low - 1e-9 <= earliest[thing.id] <= high + 1e-9:
            return math.inf

    model = highspy.Highs()
    model.silent()
    x = {
        t.id: model.addVariable(
            *([fixed[t.id]] * 2 if t.id in fixed else [t.length / 2, problem.length - t.length / 2])
        )
        for t in row
    }
    for a, b in pairs:
        model.addConstr(x[b.id] - x[a.id] >= apart(a, b))
    rank = {thing.id: at for at, thing in enumerate(row)}
    cost = 0 * x[row[0].id]
    for link in problem.links:
        left, right = sorted(link.ends, key=rank.get)
        cost = cost + link.cost * (x[right] - x[left])
    model.minimize(cost)
    return model.getObjectiveValue()
