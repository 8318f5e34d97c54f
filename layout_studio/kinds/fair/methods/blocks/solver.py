"""The method `blocks`."""

import numpy as np

from layout_studio.core.errors import InputError, NoLayoutError
from layout_studio.kinds.fair.methods.blocks.ground import Ground
from layout_studio.kinds.fair.methods.blocks.modules import Modules
from layout_studio.kinds.fair.methods.blocks.orders import SIDES, Orders
from layout_studio.kinds.fair.methods.blocks.search import Search
from layout_studio.kinds.fair.methods.blocks.shortfall import shortfall
from layout_studio.kinds.fair.problem import FairProblem
from layout_studio.kinds.fair.problem.cautions import far_floor
from layout_studio.solving.run import Run, Stopped


def solve(problem: FairProblem, run: Run) -> None:
    if problem.market:
        raise InputError('The method "blocks" cannot lay out a market. Use "auto".')
    ground = Ground(problem, run.locked)
    orders = Orders(problem, run.locked, ground.aisle, ground.buildable.area)
    if not orders.most.any():
        return
    _prove_sold_out(problem, run)
    search = Search(ground, Modules(problem, orders, ground.aisle, ground.passage), run)
    try:
        search.run()
    except Stopped:
        if run.stop_requested or not search.best:
            raise
    if run.objective is None and not run.last_refusal:
        counts = search.best.counts if search.best else np.zeros(len(orders.values))
        # Floor that is too far from the exits is the likeliest cause, where there is any.
        far = problem.egress and far_floor(
            problem.areas, problem.zones, problem.egress, problem.units
        )
        raise NoLayoutError(f"{shortfall(orders, counts)} {far or ''}".strip())


def _prove_sold_out(problem: FairProblem, run: Run) -> None:
    """If every type is limited, no plan earns more than all of them with every side open."""
    types = problem.stand_types
    if types and not run.locked and all(one.most is not None for one in types):
        revenue = sum((one.most or 0) * one.list_price for one in types)
        run.prove(revenue * (1 + problem.side_premium * (SIDES - 1)))
