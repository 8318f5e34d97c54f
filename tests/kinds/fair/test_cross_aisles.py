import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import layout_studio as ls
from layout_studio.core.layout import Layout
from layout_studio.kinds.fair.methods.matrix.cross_aisles import Blocks
from layout_studio.kinds.fair.methods.matrix.ground import best_ground
from layout_studio.kinds.fair.methods.matrix.instance import Facing, Instance
from layout_studio.kinds.fair.methods.matrix.raster import column_capacities
from layout_studio.kinds.fair.methods.strips.choosing import best_strips
from tests.kinds.fair.sites import sites
from tests.support import box, fair

rules = st.fixed_dictionaries(
    {"every": st.integers(1, 5), "width": st.sampled_from([0.3, 2, 3.3, 100])}
)


def stands_on(site):
    return site.stands_in(best_strips(site))


@pytest.mark.parametrize("method", ["auto", "lp"])
def test_every_two_gives_blocks_of_four(method):
    layout = ls.solve(fair(box(0, 0, 15, 22), cross_aisles={"every": 2, "width": 2}), method)
    assert (layout.objective, layout.status) == (24, "optimal")
    ys = sorted({stand.center[1] for stand in layout.placements})
    assert ys == pytest.approx([1.5, 4.5, 9.5, 12.5, 17.5, 20.5])


@settings(max_examples=60)
@given(sites(), rules)
def test_the_best_phase_is_chosen(problem, rule):
    plain, problem = Instance.of(problem, problem.angle), problem.replace(cross_aisles=rule)
    grid, blocks = plain.grid, Blocks.of(problem, plain.grid)

    def stands_at(phase):
        matrix = plain.matrices[Facing.LEFT] & blocks.open_rows(phase)
        capacities = column_capacities(matrix, grid.depth, grid.frontage)
        return stands_on(Instance(problem, grid, {}, dict.fromkeys(Facing, capacities)))

    most = max(map(stands_at, range(blocks.phases)))
    assert (
        stands_on(Instance.of(problem, problem.angle))
        == best_ground(problem, grid, ()).stands
        == most
    )


def test_new_stands_keep_the_rule_beside_a_locked_one():
    judged = []

    @settings(max_examples=45)
    @given(sites(), rules, st.integers(0, 99))
    def check(problem, rule, pick):
        assume(stands_on(Instance.of(problem, problem.angle)))
        stands = ls.solve(problem).placements
        start = Layout(placements=[stands[pick % len(stands)].replace(locked=True)])
        layout = ls.solve(problem.replace(cross_aisles=rule), start=start)
        assert layout.objective <= layout.bound
        assert layout.locked == start.locked
        judged.append(layout.objective > 1)

    check()
    assert sum(judged) >= 30


def test_locking_a_stand_of_a_block_costs_nothing():
    problem = fair(box(0, 0, 15, 22), cross_aisles={"every": 2, "width": 2})
    start = Layout(placements=[ls.solve(problem).placements[2].replace(locked=True)])
    assert ls.solve(problem, start=start).objective == 24


def test_the_best_angle_has_cross_aisles_too():
    problem = fair(box(0, 0, 22, 6), angle="best", cross_aisles={"every": 2, "width": 2})
    xs = sorted({round(stand.center[0], 6) for stand in ls.solve(problem).placements})
    assert np.diff(xs) == pytest.approx([3, 5, 3, 5, 3])


def test_a_limit_that_no_row_reaches_costs_nothing_beside_a_lock():
    problem = fair(box(0, 0, 15, 22), stand={"depth": 3, "frontage": 2.2}, cell=1)
    start = Layout(placements=[ls.solve(problem).placements[0].replace(locked=True)])
    ruled = problem.replace(cross_aisles={"every": 50, "width": 4})
    assert ls.solve(ruled, start=start).objective == ls.solve(problem, start=start).objective


def test_a_long_street_with_thousands_of_cross_aisles():
    problem = fair(box(0, 0, 6, 20_000), cell=1, cross_aisles={"every": 1, "width": 1})
    assert ls.solve(problem).objective == 2 * 5000
