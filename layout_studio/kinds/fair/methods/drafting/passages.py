"""The few stands whose removal lets visitors through."""

import numpy as np
import shapely

from layout_studio.core.geometry import Floats, Geometry, polygons_in
from layout_studio.kinds.fair.methods.drafting.draft import Draft
from layout_studio.kinds.fair.problem.stands import Stands

_LOOKS = 6  # Steps of half an aisle, along the aisle, within which its closed end is looked for.
_THICKEST = 3  # Stands behind each other that a cross cut may pass.


def links(draft: Draft, blamed: list[int], doors_are_shut: bool) -> list[int]:
    """The fewest stands that part the main floor from shut-in stands, or from a door.

    It is a shortest path in a graph of the pieces of floor, which are free, and of the stands.
    """
    ground, access = draft.ground, draft.problem.access
    if not access or not len(draft):
        return []
    import networkx as nx  # Slow to load, and seldom needed.

    radius = 0.999 * ground.passage / 2
    taken = shapely.union_all([*shapely.polygons(draft.stands.corners), *ground.barriers])
    room = ground.site.buffer(-radius).difference(taken.buffer(radius, quad_segs=4))
    floors = sorted(polygons_in(room), key=lambda floor: -floor.area)
    tree, count = shapely.STRtree(floors), len(draft)
    entrances = [shapely.Point(point) for point in access.entrances]
    others = [*map(shapely.Point, access.destinations), *ground.doors] if doors_are_shut else []
    doors = np.array([*entrances, *others], object)
    reaches = [1.01 * radius * (2 if door.geom_type == "Point" else 1) for door in doors]
    # The nodes are the stands, and then the floors from the largest down.
    graph = nx.Graph()
    graph.add_nodes_from(range(count + len(floors)))
    touching = tree.query(draft.bodies, "dwithin", 1.01 * radius) + np.array([[0], [count]])
    graph.add_edges_from(touching.T.tolist())
    for side in range(4):
        middles = shapely.points(draft.stands.turned(side).aisles(radius).centers)
        graph.add_edges_from(draft.hits(middles).T.tolist())
    graph.remove_nodes_from(at for at, stand in enumerate(draft.placements) if stand.fixed)
    parts = ([node for node in part if node >= count] for part in nx.connected_components(graph))
    mains = {min(part) for part in parts if part}
    if not mains:
        return []
    costs, paths = nx.multi_source_dijkstra(graph, mains, weight=lambda _, to, __: to < count)

    def stands_towards(nodes: list[int]) -> list[int]:
        nearest = min((node for node in nodes if node in costs), key=costs.get, default=None)
        return [node for node in paths.get(nearest, ()) if node < count]

    ways = []
    for door, reach in zip(doors, reaches, strict=True):
        near = np.flatnonzero(shapely.dwithin(draft.bodies, door, reach / 2))
        ways.append(
            stands_towards([*(tree.query(door, "dwithin", reach) + count).tolist(), *near.tolist()])
        )
    stops = shapely.points(draft.stands.where(np.array(blamed, int)).aisles(ground.passage).centers)
    who, where = tree.query(stops, "intersects")
    # An entrance with a floor of its own is no fault, unless the main floor's stands are shut in.
    if not doors_are_shut:
        ways = sorted(ways, key=len)[:1] if mains & set((where + count).tolist()) else []
    for floor in np.unique(where).tolist():
        shut_in = [draft.placements[blamed[at]] for at in who[where == floor]]
        way = stands_towards([floor + count])
        if len(way) < len(shut_in) or any(stand.fixed for stand in shut_in):
            ways.append(way)
    return sorted({int(at) for way in ways for at in way})


def cross_cuts(draft: Draft, blamed: list[int]) -> set[int]:
    """For each aisle with blamed stands, those that a cross aisle at its closed end would take."""
    if not (blamed and draft.problem.access):
        return set()
    fronts = draft.stands.where(np.array(blamed)).aisles(draft.ground.aisle)
    aisles = shapely.buffer(shapely.polygons(fronts.corners), draft.ground.aisle / 4)
    chosen: set[int] = set()
    for aisle in polygons_in(shapely.union_all(aisles)):
        some = np.array(blamed)[shapely.intersects_xy(aisle, fronts.centers)]
        near = np.flatnonzero(shapely.intersects(draft.bodies, aisle))
        cuts = [cut for at in near.tolist() if (cut := _cut_through(draft, at))]
        urgent = any(draft.placements[at].fixed for at in some)
        if cuts and (len(best := min(cuts, key=lambda cut: cut[:2])[2]) < len(some) or urgent):
            chosen |= best
    return chosen


def _cut_through(draft: Draft, at: int) -> tuple[int, int, set[int]] | None:
    """How far this stand is from the aisle's end, and the cut through it, with its size."""
    ground, stand = draft.ground, draft.stands.where(np.array([at]))
    (depth, frontage), facing = stand.sizes[0], stand.facing[0]
    sideways = facing[::-1] * (-1, 1)
    steps = (frontage + ground.aisle * (np.arange(_LOOKS) + 0.5)) / 2
    stop = stand.aisles(ground.passage).centers[0]
    looks = [_first_blocked(draft, stop + way * steps[:, None] * sideways) for way in (1, -1)]
    if min(looks) == _LOOKS:
        return None
    width = max(ground.passage, min(frontage, ground.aisle))
    shift = (frontage - width) / 2 * (1 if looks[0] < looks[1] else -1)
    start, length = stand.centers[0] + facing * depth / 2 + sideways * shift, depth
    for _ in range(_THICKEST):
        sizes = np.array([[length + ground.passage, width]])
        lane = ground.shapes(Stands(start - facing * sizes[:, :1] / 2, sizes, stand.angles))
        cut = draft.hits(lane)[1]
        if not ground.is_floor(lane)[0] or any(draft.placements[one].fixed for one in cut):
            return None
        deepest = float(((start - draft.stands.corners[cut]) @ facing).max())
        if deepest <= length + ground.tolerance:
            return min(looks), len(cut), set(cut.tolist())
        length = deepest
    return None


def _first_blocked(draft: Draft, places: Floats) -> int:
    points: Geometry = shapely.points(places)
    return int(np.append(draft.ground.is_floor(points) & draft.is_empty(points), False).argmin())
