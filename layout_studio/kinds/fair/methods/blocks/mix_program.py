"""A linear program that earns most within the orders' rows and some further limits."""

from collections.abc import Mapping

import numpy as np

from layout_studio.core.geometry import Floats
from layout_studio.kinds.fair.methods.blocks.orders import Orders
from layout_studio.solving.highs import new_highs


class MixProgram:
    """The orders' rows may be missed at their cost, so there is always a solution.

    After `solve`, `amounts` holds the columns' values, `prices` what one more of each product
    would be worth, and `limit_prices` what one more of each limit would.
    """

    def __init__(self, orders: Orders, limits: Floats) -> None:
        self._orders, self._highs = orders, new_highs()
        self._highs.setOptionValue("presolve", "off")
        self._rows = len(orders.rows)
        lower = np.append(orders.lower, np.full(len(limits), -np.inf))
        nothing = np.empty(0, np.int32)
        upper = np.append(orders.upper, limits)
        self._highs.addRows(len(lower), lower, upper, 0, nothing, nothing, np.empty(0))
        for row, cost in enumerate(orders.costs):
            for sign in (1.0, -1.0):
                self._highs.addCol(cost, 0, np.inf, 1, np.array([row], np.int32), np.array([sign]))
        self._columns = 0
        self.amounts = self.prices = self.limit_prices = np.empty(0)

    def add(self, value: float, uses: Mapping[int, float], activity: Floats | None = None) -> int:
        """A column that uses so much of some limits, and adds `activity` to the orders' rows."""
        entries = {self._rows + limit: amount for limit, amount in uses.items() if amount}
        if activity is not None:
            entries |= {int(row): activity[row] for row in np.flatnonzero(np.abs(activity) > 1e-9)}
        rows, amounts = np.array(list(entries), np.int32), np.array(list(entries.values()), float)
        self._highs.addCol(-value, 0, np.inf, len(rows), rows, amounts)
        self._columns += 1
        return self._columns - 1

    def set_limits(self, limits: Floats) -> None:
        for at, limit in enumerate(limits.tolist()):
            self._highs.changeRowBounds(self._rows + at, -np.inf, limit)

    def ask_for_more(self, more: Floats) -> None:
        """Raises the orders' rows, both least and most, by so much."""
        orders = self._orders
        for row in np.flatnonzero(more).tolist():
            lower, upper = orders.lower[row] + more[row], orders.upper[row] + more[row]
            self._highs.changeRowBounds(row, lower, upper)

    def set_bounds(self, lower: Floats, upper: Floats) -> None:
        columns = np.arange(len(lower), dtype=np.int32) + 2 * self._rows
        self._highs.changeColsBounds(len(columns), columns, lower, upper)

    def solve(self) -> float:
        self._highs.run()
        solution = self._highs.getSolution()
        duals = np.array(solution.row_dual)
        self.amounts = np.array(solution.col_value)[2 * self._rows :]
        self.prices = self._orders.values + duals[: self._rows] @ self._orders.rows
        self.limit_prices = -duals[self._rows :]
        return -float(self._highs.getObjectiveValue())
