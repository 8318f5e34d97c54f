"""How far a place is along the paths: from an entrance, or from the start of the first path."""

import networkx as nx
import numpy as np
import shapely

from layout_studio.core.geometry import Floats
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.ground import paths_of

_START = -1


class Walks:
    """Shortest paths between posts, which stand on the paths at most `spacing` apart."""

    def __init__(self, problem: FairProblem, spacing: float) -> None:
        paths = [path for path, _ in paths_of(problem)]
        lines = [shapely.LineString(path.points).segmentize(spacing) for path in paths]
        points, owners = shapely.get_coordinates(lines, return_index=True)
        posts = shapely.points(points)
        self._tree = shapely.STRtree(posts)
        # One can step across to any path that touches this one.
        reaches = spacing + np.array([path.width for path in paths])[owners]
        ones, others = self._tree.query(posts, "dwithin", reaches)
        graph = nx.Graph()
        lengths = shapely.distance(posts[ones], posts[others])
        graph.add_weighted_edges_from(zip(ones.tolist(), others.tolist(), lengths, strict=True))
        starts = shapely.points(problem.access.entrances if problem.access else points[:1])
        # A path that joins no other comes last, from its nearest point.
        apart = shapely.distance(posts, shapely.multipoints(starts))
        first = shapely.length(lines).sum() + apart.max() + 2 * apart
        first[self._tree.nearest(starts)] = apart[self._tree.nearest(starts)]
        graph.add_weighted_edges_from((_START, post, way) for post, way in enumerate(first))
        found = nx.single_source_dijkstra_path_length(graph, _START)
        self._lengths = np.array([found[post] for post in range(len(posts))])

    def to(self, places: Floats) -> Floats:
        lengths: Floats = self._lengths[self._tree.nearest(shapely.points(places))]
        return lengths
