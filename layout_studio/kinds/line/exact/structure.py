"""The cases that the paper solves in polynomial time.

Chains: the items go in the order of their links, each as near as it may to those before it. That
is optimal if every link is then as short as its pair's gap allows, which the lower bound shows.

No links inside a block: the items go by falling pull per length (Smith's rule), those pulled to
the left against its left end and the others against its right. That is optimal if there is just
one block. With several, sharing out the items is as hard as bin packing.
"""

import networkx as nx
import numpy as np

from layout_studio.kinds.line.instance import Instance
from layout_studio.kinds.line.relaxation import Relaxation, relax
from layout_studio.solving.run import Run


def solve_simple_cases(instance: Instance, run: Run) -> None:
    """Offer a layout if the problem is one of the cases, and do nothing otherwise."""
    if np.count_nonzero(instance.weights) >= 2 * len(instance):
        return
    graph = nx.Graph()
    graph.add_nodes_from(range(len(instance)))
    graph.add_edges_from(np.argwhere(instance.weights).tolist())
    line = relax(instance)
    if nx.is_empty(graph) and len(line.starts) == 1:
        _fill_only_block(instance, line, run)
    elif not instance.pulls.any() and (chains := _chains(graph)):
        _lay_chains(instance, line, chains, run)


def _chains(graph: nx.Graph) -> list[list[int]]:
    """The items of each component from end to end; empty unless all components are paths."""
    if max(degree for _, degree in graph.degree) > 2 or not nx.is_forest(graph):
        return []
    ends = (min(sorted(part), key=graph.degree) for part in nx.connected_components(graph))
    return [list(nx.dfs_preorder_nodes(graph, end)) for end in ends]


def _lay_chains(instance: Instance, line: Relaxation, chains: list[list[int]], run: Run) -> None:
    """Put each chain whole into the first block with room for it, the longest chain first."""
    separations, reached = instance.separations, line.starts.copy()
    centers = np.full(len(instance), -np.inf)
    for chain in sorted(chains, key=lambda chain: -line.lengths[chain].sum()):
        offsets = np.full(len(chain), line.lengths[chain[0]] / 2)
        for at, item in enumerate(chain[1:], 1):
            offsets[at] = (offsets[:at] + separations[item, chain[:at]]).max()
        span = offsets[-1] + line.lengths[chain[-1]] / 2
        roomy = np.flatnonzero(reached + span <= line.ends + line.tolerance)
        if not roomy.size:
            return
        centers[chain] = reached[roomy[0]] + offsets
        reached[roomy[0]] += span
    run.offer(instance.placements(centers))


def _fill_only_block(instance: Instance, line: Relaxation, run: Run) -> None:
    slopes = line.slopes[:, 0]
    spare = line.ends[0] - line.starts[0] - line.lengths.sum()
    if spare < -line.tolerance:
        return
    order = np.argsort(-slopes / line.lengths, kind="stable")
    centers = line.starts[0] - line.lengths / 2 + spare * (slopes < 0)
    centers[order] += np.cumsum(line.lengths[order])
    run.offer(instance.placements(centers))
    run.prove(instance.cost(centers))
