"""Seeded small boxes problems that between them use every field, in one to five axes."""

import random

import layout_studio as ls
from layout_studio.kinds.boxes.problem import BoxesProblem

AXES = [
    ("time",),
    ("x", "y"),
    ("x", "y", "z"),
    ("x", "y", "z", "time"),
    ("x", "y", "z", "time", "heat"),
    ("x", "z"),
    ("z", "x", "time"),
]
# Of the first 70 seeds, these have no valid layout. Tests must judge all of the others.
IMPOSSIBLE = {2, 18, 36, 40, 47, 50, 57, 59, 61}


def random_problem(seed, *, priced_height=False):
    """A problem of three to five pieces, and a start that holds a lock or is None.

    A few have no valid layout. Settling raises no cost unless `priced_height` is set.
    """
    rng = random.Random(seed)
    axes = AXES[seed % len(AXES)]
    free_axis = None if priced_height else "z"
    containers = [_container(rng, axes, f"Bay {n}") for n in range(rng.choice([1, 1, 2]))]
    items = [_item(rng, axes, f"Item {n}", free_axis) for n in range(rng.choice([3, 4]))]
    items[-1]["quantity"] = rng.choice([1, 2])
    zones = [_zone(rng, rng.choice(containers))] if rng.random() < 0.4 else []
    singles = [item["id"] for item in items if item["quantity"] == 1]
    ends = [rng.sample(singles, 2) for _ in range(rng.choice([0, 1, 2]))]
    ends += [(zone["id"], rng.choice(singles)) for zone in zones]
    gapped = [rng.sample(items, 2) for _ in range(rng.choice([0, 0, 1, 3]))]
    bins = sum(container["quantity"] for container in containers)
    problem = BoxesProblem.model_validate(
        {
            "axes": axes,
            "goal": "fill" if rng.random() < 0.25 else "place_all",
            "clearance": rng.choice([0, 0, 0, 0.5]),
            "support": rng.choice([0, 0, 0.5, 1]) if "z" in axes else 0,
            "containers_used": rng.choice([None, None, None, 1, min(2, bins)]),
            "containers": containers,
            "items": items,
            "zones": zones,
            "links": [_link(rng, axes, pair, free_axis) for pair in ends],
            "gaps": [
                {"before": a["id"], "after": b["id"], "distance": _some(rng, axes, [0, 1, 2])}
                for a, b in gapped
            ],
        }
    )
    if "z" in axes and seed // len(AXES) % 3 == 1:
        problem = problem.replace(vertical_clearance=0.5 - problem.clearance)
    return problem, _start(rng, problem) if rng.random() < 0.35 else None


def random_stack(seed):
    """Up to twenty pieces with limits on the load on top, in little floor space, and a start."""
    rng = random.Random(seed)
    with_z = [at for at, axes in enumerate(AXES) if "z" in axes]
    problem, start = random_problem(seed * len(AXES) + with_z[seed % len(with_z)])
    items = [
        item.replace(quantity=rng.randint(2, 5), max_mass_above=rng.choice([None, 0, 2, 5]))
        for item in problem.items
    ]
    changes = {"goal": "fill", "containers_used": None, "links": ()}
    return problem.replace(items=items, **changes), start


def _some(rng, axes, choices):
    """One number, or one per axis."""
    return rng.choice(choices) if rng.random() < 0.3 else [rng.choice(choices) for _ in axes]


def _container(rng, axes, name):
    shortest, longest = {1: (9, 16), 2: (4, 7), 3: (3, 6)}.get(len(axes), (3, 4))
    return {
        "id": name,
        "size": [rng.randint(shortest, longest) for _ in axes],
        "quantity": rng.choice([1, 1, 2]),
        "cost": rng.choice([0, 5, 12]),
        "extent_cost": _some(rng, axes, [0, 1, 2]),
        "max_mass": rng.choice([None, None, 9]),
    }


def _item(rng, axes, name, free_axis):
    space = [axis for axis in axes if axis in ("x", "y", "z")]
    may_tip = axes[:3] == ("x", "y", "z")
    rates = [rng.choice([0, 1, 0 if axis == free_axis else -1]) for axis in axes]
    return {
        "id": name,
        "size": [rng.choice([1, 1.5, 2, 2, 3]) for _ in axes],
        "quantity": 1,
        "turn": rng.choice([[], space[:2], space]),
        "upright": [not may_tip or rng.random() < 0.6, True, True],
        "mass": rng.randint(0, 3),
        "value": rng.choice([None, 2, 7]),
        "position_cost": rates if rng.random() < 0.2 else 0,
    }


def _zone(rng, container):
    return {
        "id": "Pillar",
        "container": container["id"],
        "corner": [rng.randint(0, side - 1) for side in container["size"]],
        "size": [rng.randint(1, 2) for _ in container["size"]],
    }


def _link(rng, axes, ends, free_axis):
    rates = [0 if axis == free_axis else rng.randint(0, 3) for axis in axes]
    cost = rates if free_axis in axes or rng.random() < 0.5 else rng.randint(1, 3)
    return {"from": ends[0], "to": ends[1], "cost": cost, "split_cost": rng.choice([0, 4, 30])}


def _start(rng, problem):
    """One piece locked on the floor, unless the place drawn for it is in a zone."""
    item, container = rng.choice(problem.items), rng.choice(problem.containers)
    size = rng.choice(problem.turns(item))
    corner = [
        0 if axis == "z" else rng.choice([0, room - side, min(1, room - side)])
        for axis, room, side in zip(problem.axes, container.size, size, strict=True)
    ]
    lock = ls.Placement(
        item=item.id,
        container=container.id,
        container_copy=rng.randrange(container.quantity),
        center=tuple(low + side / 2 for low, side in zip(corner, size, strict=True)),
        size=size,
        locked=True,
    )
    start = ls.Layout(placements=(lock,))
    alone = problem.replace(goal="fill", containers_used=None)
    return None if ls.score(alone, start).violations else start


def rescaled(problem, start=None, *, costs=1.0, lengths=1.0):
    """The problem and start in other units, in which every objective is `costs` times as much."""

    def times(values, factor):
        return tuple(value * factor for value in problem.per_axis(values))

    rate, above = costs / lengths, problem.vertical_clearance
    changed = problem.replace(
        clearance=problem.clearance * lengths,
        vertical_clearance=above and above * lengths,
        containers=[
            one.replace(
                size=times(one.size, lengths),
                cost=one.cost * costs,
                extent_cost=times(one.extent_cost, rate),
            )
            for one in problem.containers
        ],
        items=[
            one.replace(
                size=times(one.size, lengths),
                value=one.worth * costs,
                position_cost=times(one.position_cost, rate),
            )
            for one in problem.items
        ],
        zones=[
            one.replace(corner=times(one.corner, lengths), size=times(one.size, lengths))
            for one in problem.zones
        ],
        links=[
            one.replace(cost=times(one.cost, rate), split_cost=one.split_cost * costs)
            for one in problem.links
        ],
        gaps=[one.replace(distance=times(one.distance, lengths)) for one in problem.gaps],
    )
    placements = [
        one.replace(center=times(one.center, lengths), size=times(one.size, lengths))
        for one in (start.placements if start else ())
    ]
    return changed, start and ls.Layout(placements=placements)


def of_mixed_magnitudes(seed):
    """A random problem in which some costs and values are up to 1e11 times more or less."""
    rng = random.Random(seed)
    problem, start = random_problem(seed)

    def odd(value):
        factor = 10.0 ** rng.choice([-9, -4, 4, 7, 9, 11]) if rng.random() < 0.25 else 1
        return tuple(one * factor for one in value) if isinstance(value, tuple) else value * factor

    return problem.replace(
        containers=[
            one.replace(cost=odd(one.cost), extent_cost=odd(one.extent_cost))
            for one in problem.containers
        ],
        items=[
            one.replace(value=odd(one.worth), position_cost=odd(one.position_cost))
            for one in problem.items
        ],
        links=[
            one.replace(cost=odd(one.cost), split_cost=odd(one.split_cost)) for one in problem.links
        ],
    ), start
