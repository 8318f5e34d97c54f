"""The cases that the paper solves in polynomial time.

Chains: the items go in the order of their links, each as near as it may to those before it. That
is optimal if every link is then as short as its pair's gap allows, which the lower bound shows.

No links inside a block: the items go by falling pull per length (Smith's rule), those pulled to
the left against its left end and the others against its right. That is optimal if there is just
one block. With several, sharing out the items is as hard as bin packing.
"""

import itertools

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.line.methods.exact.bound import lower_bound
from layout_studio.kinds.line.methods.instance import Instance
from layout_studio.kinds.line.methods.relaxation import anchor_costs, grown
from layout_studio.solving.run import Run


def settle_simple_cases(instance: Instance, run: Run) -> None:
    """Offer a layout in these cases, and a quick bound in any. Raises Stopped on a proof."""
    pulls = instance.links.one >= len(instance)
    lengths, starts, ends = grown(instance)
    if len(starts) == 1 and 2 * pulls.sum() == len(pulls):
        _fill_only_block(instance, lengths, starts, ends, run)
    elif not pulls.any() and (chains := _chains(instance)):
        centers = _lay_chains(instance, chains, lengths, starts, ends)
        if centers is not None:
            _offer(instance, centers, run)
    instance.prove(run, instance.least_cost)
    instance.prove(run, lower_bound(instance, run.checkpoint))
    run.checkpoint()


def _offer(instance: Instance, centers: Floats, run: Run) -> None:
    """Both cases are laid out in the relaxation, and leave gaps of single pairs to the score."""
    run.offer(instance.placements(centers), tentative=bool(instance.problem.gaps))


def _chains(instance: Instance) -> list[list[int]]:
    """The items of each component from end to end; empty unless all components are paths."""
    n = len(instance)
    degrees = np.diff(instance.links.starts[: n + 1])
    if degrees.max() > 2:
        return []
    chains: list[list[int]] = []
    seen: set[int] = set()
    for end in np.flatnonzero(degrees < 2).tolist():
        chain, onward = [], {end} - seen
        while onward:
            chain.append(item := onward.pop())
            seen.add(item)
            onward = set(instance.links.partners(item)[0].tolist()) - seen
        if chain:
            chains.append(chain)
    return chains if len(seen) == n else []


def _lay_chains(
    instance: Instance, chains: list[list[int]], lengths: Floats, starts: Floats, ends: Floats
) -> Floats | None:
    """Put each chain whole into the first block with room for it, the longest chain first."""
    centers, reached = np.empty(len(instance)), starts.copy()
    for chain in sorted(chains, key=lambda chain: -lengths[chain].sum()):
        offsets = _offsets(instance, chain) + lengths[chain[0]] / 2
        span = offsets[-1] + lengths[chain[-1]] / 2
        roomy = np.flatnonzero(reached + span <= ends + instance.tolerance)
        if not roomy.size:
            return None
        centers[chain] = reached[roomy[0]] + offsets
        reached[roomy[0]] += span
    return centers


def _offsets(instance: Instance, chain: list[int]) -> Floats:
    """The centres of a chain's items, counted from the first."""
    sizes, offsets = instance.sizes, {chain[0]: 0.0}
    for before, item in itertools.pairwise(chain):
        others, distances = instance.gaps.partners(item)
        gaps = {before: instance.gaps.usual} | dict(zip(others.tolist(), distances, strict=True))
        edge = max(offsets[k] + sizes[k] / 2 + gap for k, gap in gaps.items() if k in offsets)
        offsets[item] = edge + sizes[item] / 2
    return np.array(list(offsets.values()))


def _fill_only_block(
    instance: Instance, lengths: Floats, starts: Floats, ends: Floats, run: Run
) -> None:
    spare = ends[0] - starts[0] - lengths.sum()
    if spare < -instance.tolerance:
        return
    slopes = np.array([anchor_costs(instance, i, starts, ends)[0][0] for i in range(len(instance))])
    order = np.argsort(-slopes / lengths, kind="stable")
    centers = starts[0] - lengths / 2 + spare * (slopes < 0)
    centers[order] += np.cumsum(lengths[order])
    _offer(instance, centers, run)
    instance.prove(run, instance.cost(centers))
