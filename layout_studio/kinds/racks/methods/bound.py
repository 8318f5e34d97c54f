"""What no layout can beat, and the partitions that might come nearest to it.

The racks that the objects stand on fix the height of the centre of mass. Its least distance from
the target is found by tabulating all partitions when they are few. Otherwise it is bounded by the
lowest and highest that it can lie, and by meeting in the middle where the halves can be listed.
"""

import math
from collections.abc import Iterator
from itertools import count, islice, takewhile

import numpy as np

from layout_studio.core.errors import NoLayoutError
from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.methods.partition_tree import MOST_TABULATED, Head, PartitionTree
from layout_studio.solving.run import Run

MOST_RACKS_MATCHED = 20  # With more, the bound ignores that every rack must be used.
FILLS_PROBED = np.linspace(0, 0.9, 19).tolist()  # How full each probe prefers racks to be, at most.
HEADS_PER_PROBE = 3
MOST_SUMS = 3_000_000  # The work allowed for meeting in the middle.


def lower_bound(instance: Instance) -> float:
    """No valid layout has a smaller objective. Raises NoLayoutError if there is none at all."""
    tree = PartitionTree(instance)
    if tree.sections.areas.sum() > tree.sections.room.sum():
        raise NoLayoutError("The objects cover more area than the racks have.")
    if tree.tabulated:
        bound = next((bound for bound, _ in tree.completions(tree.root(), 1)), math.inf)
    else:
        bound = float(tree.objective_at(np.array(_least_miss(instance, tree))))
    if bound == math.inf:
        raise NoLayoutError(_why_no_partition(instance))
    return bound


def best_partitions(instance: Instance, run: Run) -> Iterator[tuple[float, Ints]]:
    """Each object's rack, after its bound, for every partition that may improve on the run.

    Few enough to tabulate, they come once each in rising order of the bound. Otherwise a walk
    through all of them follows some probes, which go from evenly filled racks to crowded ones,
    since the best bounds tend to belong to partitions that are too crowded to lay out.
    """
    tree = PartitionTree(instance)
    for most_fill in () if tree.tabulated else FILLS_PROBED:
        for family in islice(_walk(tree, run, most_fill, len(instance) + 100), HEADS_PER_PROBE):
            yield from islice(family, 1)
    steps = run.options.steps
    for family in _walk(tree, run, 1, None if steps is None else len(instance) + steps):
        yield from family


def _walk(
    tree: PartitionTree, run: Run, most_fill: float, most_nodes: int | None
) -> Iterator[Iterator[tuple[float, Ints]]]:
    """Depth first; for each full head, the partitions that begin with it."""
    stack: list[Iterator[Head]] = [iter([tree.root()] if _promising(tree, run, 0) else [])]
    for _ in islice(count(), most_nodes):
        while stack and (head := next(stack[-1], None)) is None:
            stack.pop()
            run.checkpoint()
        if not stack or head is None:
            return
        run.checkpoint()
        if len(head.racks) < tree.head_size:
            stack.append(_branches(tree, run, head, most_fill))
        else:
            completions = tree.completions(head, most_fill)
            yield takewhile(lambda one: _promising(tree, run, one[0]), completions)


def _branches(tree: PartitionTree, run: Run, head: Head, most_fill: float) -> Iterator[Head]:
    """Lazily: a deep walk over many racks would hold half a million children at once."""
    for bound, rack in zip(*tree.branches(head, most_fill), strict=True):
        if _promising(tree, run, bound):
            yield tree.child(head, rack)


def _promising(tree: PartitionTree, run: Run, bound: float) -> bool:
    """A partition that has met its bound but for rounding is not worth another try."""
    return run.improves(bound + 1e-8 * max(tree.scale, bound))


def _least_miss(instance: Instance, tree: PartitionTree) -> float:
    aim = instance.problem.target[2]
    racks = len(instance.problem.racks)
    if aim is None and instance.allowed.sum(axis=0).min() >= racks:  # Every rack can be used.
        return 0.0
    lowest = _least_sum(instance, tree.lifts)
    if aim is None:
        return 0.0
    highest = -_least_sum(instance, -tree.lifts)
    options = [lifts[racks] for lifts, racks in zip(tree.lifts, instance.allowed, strict=True)]
    return max(lowest - aim, aim - highest, _meet_in_the_middle(options, aim))


def _least_sum(instance: Instance, costs: Floats) -> float:
    """Each object takes its cheapest rack, but for one matched to each rack if all must be used."""
    costs = np.where(instance.allowed, costs, np.inf)
    cheapest, racks = costs.min(axis=1), costs.shape[1]
    if not instance.problem.every_rack_used or racks > MOST_RACKS_MATCHED:
        return float(cheapest.sum())
    import networkx as nx  # Slow to load, and seldom needed.

    extra = costs - cheapest[:, None]
    graph = nx.Graph()
    for rack in range(racks):
        for item in np.argsort(extra[:, rack])[:racks].tolist():
            if instance.allowed[item, rack]:
                graph.add_edge(rack, racks + item, weight=-float(extra[item, rack]))
    matching = nx.max_weight_matching(graph, maxcardinality=True)
    if len(matching) < racks:
        raise NoLayoutError(_why_no_partition(instance))
    return float(cheapest.sum() - sum(graph.edges[pair]["weight"] for pair in matching))


def _meet_in_the_middle(options: list[Floats], aim: float) -> float:
    """The nearest to `aim` that a sum of one from each comes, or 0 if there are too many."""
    halves, work = [np.zeros(1), np.zeros(1)], 0
    for values in sorted(options, key=len):
        halves.sort(key=len)
        work += (size := len(halves[0]) * len(values))
        if size > MOST_TABULATED or work > MOST_SUMS:
            return 0.0
        halves[0] = np.unique(np.add.outer(halves[0], values))
    wanted, sums = aim - halves[0], halves[1]
    above = np.searchsorted(sums, wanted)
    neighbours = sums[np.clip([above - 1, above], 0, len(sums) - 1)]
    return float(np.abs(neighbours - wanted).min())


def _why_no_partition(instance: Instance) -> str:
    problem = instance.problem
    rules = ["gives each the height and area it needs"]
    if problem.every_rack_used and len(problem.racks) > 1:
        rules.append("uses every rack")
    if problem.goal == "smallest" and None not in (problem.tolerance, problem.target[2]):
        rules.append("brings the centre of mass to the target's height")
    return f"No way of sharing the objects among the racks {' and '.join(rules)}."
