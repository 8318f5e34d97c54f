"""A pool of loads, and how often to use each so that all pieces are covered at the least price."""

from itertools import count
from typing import NamedTuple

import highspy
import numpy as np

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.fleet import tuning
from layout_studio.kinds.boxes.methods.fleet.instance import FleetInstance
from layout_studio.kinds.boxes.methods.fleet.solution import Load, Solution
from layout_studio.solving.highs import new_highs


class Relaxation(NamedTuple):
    """The cheapest cover if fractions of loads could be used.

    `values` are the duals: what one more piece of each sort would add to the `price`. `break_even`
    is what a new load of each vehicle must be worth to lower it.
    """

    price: float
    uses: Floats
    reduced_prices: Floats
    values: Floats
    break_even: Floats


class Pool:
    """The programs have a row for each sort, and then one for each vehicle."""

    def __init__(self, instance: FleetInstance) -> None:
        self._instance = instance
        self.loads: list[Load] = []
        self._known: set[tuple[int, bytes, bytes]] = set()
        self._highs = self._program()
        for sort in range(len(instance.demand)):
            self._highs.addCol(tuning.LEFT_OUT_PRICE, 0, np.inf, 1, [sort], [1.0])

    def add(self, load: Load) -> None:
        key = load.vehicle, load.sorts.tobytes(), load.counts.tobytes()
        if load.pieces and key not in self._known:
            self._known.add(key)
            self.loads.append(load)
            self._add_column(self._highs, load)

    def relax(self, solution: Solution) -> Relaxation:
        """For the pieces that still wait."""
        sorts = len(solution.waiting)
        self._require(self._highs, solution)
        self._highs.run()
        found = self._highs.getSolution()
        duals = np.array(found.row_dual)
        return Relaxation(
            self._highs.getObjectiveValue(),
            np.array(found.col_value)[sorts:],
            np.array(found.col_dual)[sorts:],
            duals[:sorts].clip(0),
            self._instance.prices - duals[sorts:],
        )

    def integer_solution(self, solution: Solution, below: float) -> list[tuple[Load, int]]:
        """Loads and their uses that cover what waits for less than `below`, if a short search
        finds any."""
        relaxed = self.relax(solution)
        order = np.argsort(relaxed.reduced_prices - relaxed.uses, kind="stable")
        least_prices = relaxed.price + relaxed.reduced_prices  # Of a cover with that load.
        loads = [self.loads[at] for at in order[: tuning.MOST_COLUMNS] if least_prices[at] < below]
        if not loads:
            return []
        highs = self._program()
        for load in loads:
            self._add_column(highs, load)
        self._require(highs, solution)
        whole = np.full(len(loads), highspy.HighsVarType.kInteger)
        highs.changeColsIntegrality(len(loads), np.arange(len(loads)), whole)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("objective_bound", below)
        _limit_work(highs)
        highs.run()
        if not (highs.getSolution().value_valid and highs.getObjectiveValue() < below):
            return []
        uses = map(round, highs.getSolution().col_value)
        return [(load, times) for load, times in zip(loads, uses, strict=True) if times]

    def _program(self) -> highspy.Highs:
        highs, rows = new_highs(), len(self._instance.demand) + len(self._instance.copies)
        highs.addRows(rows, np.zeros(rows), np.zeros(rows), 0, [], [], [])
        return highs

    def _add_column(self, highs: highspy.Highs, load: Load) -> None:
        rows: Ints = np.append(load.sorts, len(self._instance.demand) + load.vehicle)
        price = self._instance.prices[load.vehicle]
        highs.addCol(price, 0, np.inf, len(rows), rows, np.append(load.counts, 1.0))

    def _require(self, highs: highspy.Highs, solution: Solution) -> None:
        least = np.append(solution.waiting, np.full(len(solution.spare), -np.inf))
        most = np.append(np.full(len(solution.waiting), np.inf), solution.spare)
        highs.changeRowsBounds(len(least), np.arange(len(least)), least, most)


def _limit_work(highs: highspy.Highs) -> None:
    """To about half a second, in a way that repeats. A limit on nodes leaves the root unbounded.

    HiGHS asks whether to stop once for each round of cuts, and these take longer with more rows.
    It never asks during a subproblem, so only small programs may start any.
    """
    highs.setOptionValue("mip_max_nodes", tuning.MOST_NODES)
    asked, most = count(1), 40 + 200 // highs.getNumRow()
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(next(asked) > most))
    if highs.getNumRow() * highs.getNumCol() > tuning.MOST_CELLS_FOR_SUBPROBLEMS:
        highs.setOptionValue("mip_pscost_minreliable", 0)  # No strong branching.
        for heuristic in ("rins", "rens", "root_reduced_cost"):
            highs.setOptionValue(f"mip_heuristic_run_{heuristic}", False)
