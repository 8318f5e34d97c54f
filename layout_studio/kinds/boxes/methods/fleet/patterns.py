"""A pool of loads, and how often to use each so that all pieces are covered at the least price."""

from itertools import count
from typing import NamedTuple

import highspy
import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.fleet.depot import Depot
from layout_studio.kinds.boxes.methods.fleet.plan import Load, Plan
from layout_studio.solving.highs import new_highs

_LEFT_OUT_PRICE = 10.0  # For each piece. No vehicle costs more than 1.
_MOST_COLUMNS = 300
_WHOLE_OPTIONS = {"mip_max_nodes": 100, "mip_rel_gap": 0.0}
_MOST_CELLS_FOR_SUBPROBLEMS = 1600  # Rows times columns.


class Mix(NamedTuple):
    """The best mix if parts of loads could be used.

    `values` is what one more piece of each sort would add to the `price`, and `hurdles` is what a
    new load of each vehicle must be worth to lower it.
    """

    price: float
    uses: Floats
    reduced_prices: Floats
    values: Floats
    hurdles: Floats


class Pool:
    """The programs have a row for each sort, and then one for each vehicle."""

    def __init__(self, depot: Depot) -> None:
        self._depot = depot
        self.loads: list[Load] = []
        self._known: set[tuple[int, bytes, bytes]] = set()
        self._highs = self._program()
        for sort in range(len(depot.demand)):
            self._highs.addCol(_LEFT_OUT_PRICE, 0, np.inf, 1, [sort], [1.0])

    def add(self, load: Load) -> None:
        key = load.vehicle, load.sorts.tobytes(), load.counts.tobytes()
        if load.pieces and key not in self._known:
            self._known.add(key)
            self.loads.append(load)
            self._add_column(self._highs, load)

    def mix(self, plan: Plan) -> Mix:
        """For what waits in the plan."""
        sorts = len(plan.waiting)
        self._require(self._highs, plan)
        self._highs.run()
        solution = self._highs.getSolution()
        duals = np.array(solution.row_dual)
        return Mix(
            self._highs.getObjectiveValue(),
            np.array(solution.col_value)[sorts:],
            np.array(solution.col_dual)[sorts:],
            duals[:sorts].clip(0),
            self._depot.prices - duals[sorts:],
        )

    def whole_mix(self, plan: Plan, below: float) -> list[tuple[Load, int]]:
        """Loads and their uses that cover what waits for less than `below`, if a short search
        finds any."""
        mix = self.mix(plan)
        hopeful = np.argsort(mix.reduced_prices - mix.uses, kind="stable")[:_MOST_COLUMNS]
        loads = [self.loads[at] for at in hopeful if mix.price + mix.reduced_prices[at] < below]
        if not loads:
            return []
        highs = self._program()
        for load in loads:
            self._add_column(highs, load)
        self._require(highs, plan)
        whole = np.full(len(loads), highspy.HighsVarType.kInteger)
        highs.changeColsIntegrality(len(loads), np.arange(len(loads)), whole)
        for option, value in (_WHOLE_OPTIONS | {"objective_bound": below}).items():
            highs.setOptionValue(option, value)
        _limit_work(highs)
        highs.run()
        if not (highs.getSolution().value_valid and highs.getObjectiveValue() < below):
            return []
        uses = map(round, highs.getSolution().col_value)
        return [(load, times) for load, times in zip(loads, uses, strict=True) if times]

    def _program(self) -> highspy.Highs:
        highs, rows = new_highs(), len(self._depot.demand) + len(self._depot.copies)
        highs.addRows(rows, np.zeros(rows), np.zeros(rows), 0, [], [], [])
        return highs

    def _add_column(self, highs: highspy.Highs, load: Load) -> None:
        rows: Ints = np.append(load.sorts, len(self._depot.demand) + load.vehicle)
        price = self._depot.prices[load.vehicle]
        highs.addCol(price, 0, np.inf, len(rows), rows, np.append(load.counts, 1.0))

    def _require(self, highs: highspy.Highs, plan: Plan) -> None:
        least = np.append(plan.waiting, np.full(len(plan.spare), -np.inf))
        most = np.append(np.full(len(plan.waiting), np.inf), plan.spare)
        highs.changeRowsBounds(len(least), np.arange(len(least)), least, most)


def _limit_work(highs: highspy.Highs) -> None:
    """To about half a second, in a way that repeats. A limit on nodes leaves the root unbounded.

    HiGHS asks whether to stop once for each round of cuts, and these take longer with more rows.
    It never asks during a subproblem, so only small programs may start any.
    """
    asked, most = count(1), 40 + 200 // highs.getNumRow()
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(next(asked) > most))
    if highs.getNumRow() * highs.getNumCol() > _MOST_CELLS_FOR_SUBPROBLEMS:
        highs.setOptionValue("mip_pscost_minreliable", 0)  # No strong branching.
        for heuristic in ("rins", "rens", "root_reduced_cost"):
            highs.setOptionValue(f"mip_heuristic_run_{heuristic}", False)
