"""The scheme of Tie, Wang and Feng: a subproblem for each connected adjacency graph.

Graphs that differ only in their labels form an orbit. NetworkX's atlas has one graph of each orbit
on up to seven points, and relabelling it gives the others. The orbits take turns, sparsest first,
so that a short run sees every pattern of contact. A subproblem pulls the adjacent cuboids into
touch and optimises from there. That solve is local, so only the bound can prove a layout optimal.
A step is one subproblem.
"""

from collections import deque
from collections.abc import Iterator
from itertools import chain, cycle, islice, permutations

import networkx as nx
import numpy as np

from layout_studio.core.errors import InputError
from layout_studio.kinds.racks.methods.phi.positioner import Positioner
from layout_studio.kinds.racks.methods.start import prepare
from layout_studio.kinds.racks.problem import RacksProblem
from layout_studio.solving.run import Run

Edges = tuple[tuple[int, int], ...]

MOST_CUBOIDS = 7
# A few cuboids have so few graphs that one local solve of each would leave too much to chance.
FEWEST_SUBPROBLEMS = 200


def solve(problem: RacksProblem, run: Run) -> None:
    limit = None
    if len(problem.items) > MOST_CUBOIDS:
        limit = f"at most {MOST_CUBOIDS} cuboids, and there are {len(problem.items)} objects"
    elif len(problem.racks) > 1:
        limit = f"one rack, and there are {len(problem.racks)}"
    if limit:
        raise InputError(f'Adjacency graphs handle {limit}. Use the method "search".')
    instance = prepare(problem, run)
    positioner, rng = Positioner(instance, run), run.rng()
    floor = np.zeros(len(instance), np.int64)
    for edges in islice(_subproblems(len(instance)), run.options.steps):
        positioner.optimise(floor, rng, edges)


def orbits(points: int) -> list[Edges]:
    """One connected graph from each orbit, those with the fewest edges first."""
    return [
        tuple(graph.edges)
        for graph in nx.graph_atlas_g()
        if len(graph) == points and nx.is_connected(graph)
    ]


def orbit_of(edges: Edges, points: int) -> Iterator[Edges]:
    """Every different graph that relabelling gives."""
    seen = set()
    for label in permutations(range(points)):
        pairs = ((label[a], label[b]) for a, b in edges)
        image = tuple(sorted((a, b) if a < b else (b, a) for a, b in pairs))
        if (key := bytes(chain.from_iterable(image))) not in seen:
            seen.add(key)
            yield image


def connected_graphs(points: int) -> Iterator[Edges]:
    """All of them, one from each orbit in turn."""
    waiting = deque(orbit_of(edges, points) for edges in orbits(points))
    while waiting:
        orbit = waiting.popleft()
        if (edges := next(orbit, None)) is not None:
            yield edges
            waiting.append(orbit)


def _subproblems(points: int) -> Iterator[Edges]:
    graphs = connected_graphs(points)
    return chain(islice(cycle(graphs), FEWEST_SUBPROBLEMS), graphs)
