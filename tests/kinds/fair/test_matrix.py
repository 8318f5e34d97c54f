import numpy as np
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

from layout_studio.kinds.fair.methods.matrix import runs
from layout_studio.kinds.fair.methods.matrix.grid import Grid
from layout_studio.kinds.fair.methods.matrix.ground import usable_ground
from layout_studio.kinds.fair.methods.matrix.raster import column_capacities, rasterise
from tests.kinds.fair.sites import sites
from tests.support import box, fair


def covered_cells(ground, grid, inset):
    columns, rows = np.indices((grid.columns, grid.rows)).reshape(2, -1)
    corners = np.array([(inset, inset), (1 - inset, inset), (1 - inset,) * 2, (inset, 1 - inset)])
    cells = shapely.polygons(grid.to_world(np.column_stack([columns, rows])[:, None] + corners))
    shapely.prepare(ground)
    return shapely.covers(ground, cells).reshape(grid.columns, grid.rows)


@settings(max_examples=80)
@given(sites())
def test_the_scan_matches_a_plain_cell_test(problem):
    grid, ground = Grid.of(problem, problem.angle), usable_ground(problem, problem.angle)
    matrix = rasterise(ground, grid)
    assert not (covered_cells(ground, grid, 1e-8) & ~matrix).any()
    assert not (matrix & ~covered_cells(ground, grid, 1e-6)).any()


def test_columns_taken_in_batches_give_the_same_matrix(monkeypatch):
    problem = fair(box(0, 0, 20, 12), zones=[{"shape": box(4, 4, 7, 6), "clearance": 1}])
    grid, ground = Grid.of(problem, 20), usable_ground(problem, 20)
    at_once = rasterise(ground, grid)
    monkeypatch.setattr(runs, "_MOST_SPANS_AT_ONCE", 50)
    assert at_once.any()
    assert np.array_equal(rasterise(ground, grid), at_once)


def test_a_zone_smaller_than_a_cell_still_takes_it():
    problem = fair(box(0, 0, 4, 4), zones=[box(1.1, 2.1, 1.2, 2.2)], cell=1)
    matrix = rasterise(usable_ground(problem, 0), Grid.of(problem, 0))
    assert np.argwhere(~matrix).tolist() == [[1, 2]]


@given(arrays(bool, array_shapes(min_dims=2, max_dims=2, max_side=20)), *[st.integers(1, 4)] * 2)
def test_capacities_match_placing_stands_one_by_one(matrix, depth, frontage):
    def stands_at(column):
        count = row = 0
        while row + frontage <= matrix.shape[1] and column + depth <= len(matrix):
            fits = matrix[column : column + depth, row : row + frontage].all()
            count, row = count + fits, row + (frontage if fits else 1)
        return count

    assert column_capacities(matrix, depth, frontage).tolist() == [
        *map(stands_at, range(len(matrix)))
    ]
