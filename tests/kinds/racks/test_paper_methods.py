import networkx as nx
import pytest

import layout_studio as ls
from layout_studio.kinds.racks.methods.graphs import connected_graphs, orbits
from tests.support import case, expected


def solve(problem, method, steps=30, **options):
    return ls.solve(problem, method, time_limit=None, threads=1, steps=steps, **options)


def test_the_orbits_number_as_in_the_paper():
    assert [len(orbits(points)) for points in range(1, 8)] == [1, 1, 2, 6, 21, 112, 853]


@pytest.mark.parametrize(("points", "count"), list(enumerate([1, 1, 4, 38, 728, 26704], 1)))
def test_the_graphs_number_as_in_the_paper(points, count):
    graphs = list(connected_graphs(points))
    assert len(graphs) == len(set(graphs)) == count


def test_the_orbits_on_seven_points_hold_the_papers_number_of_graphs():
    graphs = map(nx.Graph, orbits(7))
    symmetries = (len(list(nx.vf2pp_all_isomorphisms(graph, graph))) for graph in graphs)
    assert sum(5040 // count for count in symmetries) == 1866256


@pytest.mark.parametrize(
    ("method", "name"),
    [
        ("partitions", "racks-low-target-8"),
        ("partitions", "racks-cuboid-30"),
        ("graphs", "racks-dome-5"),
    ],
)
def test_cases_are_proved(method, name):
    layout = solve(case(name).problem, method)
    assert layout.objective == pytest.approx(expected(name), abs=1e-6)
    assert layout.status == "optimal"


@pytest.mark.parametrize("method", ["partitions", "graphs"])
def test_local_solves_repeat_and_prove_nothing(method):
    problem = case("racks-dome-5").problem.replace(
        goal="smallest", container={"type": "cylinder", "radius": 1, "height": 1}
    )
    layout = solve(problem, method, steps=3)
    assert layout.status == "feasible"
    assert layout.bound < layout.objective
    assert solve(problem, method, steps=3).placements == layout.placements


@pytest.mark.parametrize("method", ["partitions", "graphs"])
def test_a_locked_object_stays(method):
    locked = ls.Placement(item="unit 4", center=(0.2, 0.1, 0.15), angle=30, rack=0, locked=True)
    layout = solve(case("racks-dome-5").problem, method, start=ls.Layout(placements=[locked]))
    assert locked in layout.placements
    assert layout.objective == pytest.approx(0, abs=1e-6)


def test_graphs_refuse_what_they_cannot_do():
    mixed, dome = case("racks-low-target-8").problem, case("racks-dome-5").problem
    eight = [dome.items[0].replace(id=str(n)) for n in range(8)]
    for problem, reason in [
        (dome.replace(items=eight), "at most 7 cuboids"),
        (dome.replace(racks=(0, 0.01)), "one rack"),
        (dome.replace(items=mixed.items[:1]), "cannot take cylinders"),
    ]:
        with pytest.raises(ls.InputError, match=f"{reason}.*search"):
            solve(problem, "graphs")
