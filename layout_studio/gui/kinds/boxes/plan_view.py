"""A plan or a side view of a boxes layout."""

from collections.abc import Callable, Sequence

from layout_studio.core.drawing import Drawing
from layout_studio.core.errors import InputError
from layout_studio.core.layout import Layout
from layout_studio.core.ref import PLACEMENTS, Ref
from layout_studio.core.shapes import Bounds
from layout_studio.core.value import Point
from layout_studio.editing.entries import entry, with_entries
from layout_studio.gui.canvas.handles import Handle, box_handles, turn_handle
from layout_studio.gui.kinds.boxes.view import BoxesView, Home, is_one_of_several, parts_of
from layout_studio.gui.state.analysis import Analysis
from layout_studio.kinds.boxes.drawing.plan import Plan
from layout_studio.kinds.boxes.drawing.slots import shown_axes
from layout_studio.kinds.boxes.problem import BoxesProblem
from layout_studio.project import Scenario


class PlanView(BoxesView):
    moment: float | None = None

    def drawing(self, analysis: Analysis) -> Drawing:
        assert isinstance(analysis.problem, BoxesProblem)
        is_main = self.axes == shown_axes(analysis.problem)[:2]
        if is_main and self.moment is None:
            return analysis.drawing
        return self._plan(analysis.problem, analysis.layout or Layout()).drawing(with_tray=is_main)

    def homes(self, scenario: Scenario) -> list[Home]:
        plan = self._plan(*parts_of(scenario))
        homes = []
        for container, copy, x, y in plan.slots:
            home = plan.problem.containers[container]
            far = x + home.size[self.axes[0]], y + home.size[self.axes[1]]
            homes.append(Home(home.id, copy, (x, y), (x, y, *far)))
        return homes

    def drawn_centers(self, scenario: Scenario) -> dict[Ref, Point]:
        plan = self._plan(*parts_of(scenario))
        placed = zip(plan.placed.positions.tolist(), plan.centers.tolist(), strict=True)
        waiting = {Ref("items", at): center for at, center in plan.waiting().items()}
        return waiting | {Ref(PLACEMENTS, at): (x, y) for at, (x, y) in placed}

    def size_handles(
        self,
        scenario: Scenario,
        ref: Ref,
        home: Home,
        box: tuple[Sequence[float], Sequence[float]],
        resize: Callable[[Bounds], Scenario],
    ) -> list[Handle]:
        (low, size), (across, up) = box, self.axes
        left, bottom = home.origin[0] + low[across], home.origin[1] + low[up]
        right, top = left + size[across], bottom + size[up]
        handles = list(box_handles((left, bottom, right, top), resize))
        if ref.group == "containers":  # Its origin stays.
            return [
                handle for handle in handles if handle.point[0] > left and handle.point[1] > bottom
            ]
        if ref.group == "zones":
            return handles

        def turn(degrees: float) -> Scenario:
            return self.turned(scenario, ref) if round(degrees / 90) % 2 else scenario

        if _is_cargo(scenario, ref):
            handles = []
        return [*handles, turn_handle(((left + right) / 2, (bottom + top) / 2), top, turn)]

    def turned(self, scenario: Scenario, ref: Ref) -> Scenario:
        """A quarter turn of a placement, in the plane of this view."""
        problem, placement = parts_of(scenario)[0], entry(scenario, ref)
        size = self.spliced(placement.size, [placement.size[axis] for axis in self.axes[::-1]])
        if not any(
            item.id == placement.item and size in problem.turns(item) for item in problem.items
        ):
            raise InputError(f"{placement.item} may not be turned this way; see its properties.")
        return with_entries(scenario, {ref: placement.replace(size=size)})

    def _plan(self, problem: BoxesProblem, layout: Layout) -> Plan:
        return Plan(problem, layout, (self.axes[0], self.axes[1]), self.moment)


def _is_cargo(scenario: Scenario, piece: Ref) -> bool:
    """Whether its size comes from a packing or cutting list, and is changed only by typing."""
    return is_one_of_several(scenario, piece) or parts_of(scenario)[0].up_axis is not None
