"""Seats all exhibitors at once, as a minimum-cost flow from exhibitors to stands.

Exhibitors of one sector with the same order are alike, and form one group with arcs to all the
stands that suit it. One who had a stand has arcs to a few near it, and a dear one to the group.
"""

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow  # type: ignore[import-untyped]

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.fair.methods.seating import tuning
from layout_studio.kinds.fair.methods.seating.instance import Instance, squares_to


def assignment(instance: Instance, middles: Floats, given: dict[int, int]) -> Ints:
    """Each waiting exhibitor's stand. The `given` seats must leave enough for the others."""
    seats = np.full(len(instance.waiting), -1)
    seats[list(given)] = list(given.values())
    if not len(others := np.flatnonzero(seats < 0)):
        return seats
    count = len(instance.free)
    vacant = ~np.isin(np.arange(count), seats)
    keys = np.column_stack([instance.orders, instance.sectors])[others]
    groups, group_of = np.unique(keys, axis=0, return_inverse=True)
    # The nodes are the stands, then the exhibitors, then the groups, then the sink.
    first_group = count + len(seats)
    sink = first_group + len(groups)
    network = _Network()
    network.join(np.arange(count), sink, 0.0)
    for at, (*order, sector) in enumerate(groups.tolist()):
        stands = np.flatnonzero(instance.suits(np.array(order)) & vacant)
        points, members = instance.points[stands], others[group_of.ravel() == at]
        weight = 1.0 if instance.sector_names[sector] else tuning.NO_SECTOR
        network.join(first_group + at, stands, weight * squares_to(points, middles[sector]))
        network.join(count + members, first_group + at, tuning.MOVING_COST + 2 * tuning.HOMING)
        for one in members[instance.has_home[members]].tolist():
            squares = squares_to(points, instance.homes[one])
            near = squares.argpartition(min(tuning.NEAREST, len(squares)) - 1)[: tuning.NEAREST]
            moving = tuning.MOVING_COST * ~instance.is_home(squares[near])
            network.join(count + one, stands[near], moving + tuning.HOMING * squares[near])
    tails, heads = network.used_arcs(count + others, sink)
    direct = (tails < first_group) & (heads < count)
    seats[tails[direct] - count] = heads[direct]
    for at in range(first_group, sink):
        members, stands = tails[heads == at] - count, heads[tails == at].tolist()
        for one in members[instance.has_home[members]].tolist():
            nearest = squares_to(instance.points[stands], instance.homes[one]).argmin()
            seats[one] = stands.pop(nearest)
        seats[members[~instance.has_home[members]]] = stands
    return seats


class _Network:
    """Every arc carries one unit at most."""

    def __init__(self) -> None:
        self._arcs: list[tuple[Floats, ...]] = []

    def join(self, tails: Ints | int, heads: Ints | int, costs: Floats | float) -> None:
        self._arcs.append(np.broadcast_arrays(tails, heads, costs))

    def used_arcs(self, sources: Ints, sink: int) -> tuple[Ints, Ints]:
        tails, heads, costs = map(np.concatenate, zip(*self._arcs, strict=True))
        flow, whole = SimpleMinCostFlow(), (costs * tuning.RESOLUTION).astype(np.int64)
        arcs = flow.add_arcs_with_capacity_and_unit_cost(tails, heads, np.ones_like(whole), whole)
        flow.set_nodes_supplies(sources, np.ones_like(sources))
        flow.set_node_supply(sink, -len(sources))
        if flow.solve() != flow.OPTIMAL:
            raise AssertionError("The stands were counted, so everyone has one.")
        used = flow.flows(arcs) > 0
        return tails[used], heads[used]
