"""The support rule, for a share above 0.

With few pieces, the areas that carry each are added up. With many, a piece stands wholly on one
other. Only the first loses no layout, and only if the whole base must be carried: a share may
need a position between the grid's lines. Moving such a layout onto the grid shortens an overlap
by at most one cell, so a generous count, which adds that cell, still gives a valid bound.
"""

import math

from layout_studio.kinds.boxes.methods.cp_sat import tuning
from layout_studio.kinds.boxes.methods.cp_sat.variables import Box, Variable, Variables
from layout_studio.solving.run import Run

_LARGEST_AREA = 2**48  # In cells. Larger areas would overflow.


def add_support(v: Variables, run: Run, *, generous: bool) -> bool:
    """Returns whether the model's bound holds for the problem."""
    up, base = v.problem.axes.index("z"), v.problem.base_axes
    floor = math.prod(v.span[axis] for axis in base)
    by_area = v.exact and len(v.boxes) <= tuning.FEW_PIECES and floor <= _LARGEST_AREA
    for top in v.boxes:
        run.checkpoint()
        grounded = v.flag()
        v.model.add(top.low[up] == 0).only_enforce_if(grounded)
        carriers = {box: _carries(v, box, top, up) for box in v.boxes if box is not top}
        v.model.add_bool_or(grounded, *carriers.values())
        if by_area and base:
            carried = sum(
                _shared_area(v, box, top, does, generous) for box, does in carriers.items()
            )
            v.model.add(carried >= _area_needed(v, top)).only_enforce_if(~grounded)
        else:
            for box, does in carriers.items():
                for axis in base:
                    _cover(v, box, top, axis, does)
    return (by_area and (generous or v.problem.support == 1)) or not base


def _carries(v: Variables, under: Box, top: Box, up: int) -> Variable:
    does = v.flag()
    v.model.add_implication(does, v.together(under, top))
    v.model.add(under.high[up] == top.low[up]).only_enforce_if(does)
    if v.problem.time_axis is not None:
        _cover(v, under, top, v.problem.time_axis, does)
    return does


def _cover(v: Variables, under: Box, top: Box, axis: int, condition: Variable) -> None:
    v.model.add(under.low[axis] <= top.low[axis]).only_enforce_if(condition)
    v.model.add(under.high[axis] >= top.high[axis]).only_enforce_if(condition)


def _shared_area(v: Variables, under: Box, top: Box, carries: Variable, generous: bool) -> Variable:
    area, largest = None, 1
    for axis in v.problem.base_axes:
        most = min(v.span[axis], *(max(s[axis] for s in box.shapes) for box in (under, top)))
        length, largest = v.number(most), largest * most
        v.model.add(length == 0).only_enforce_if(~carries)
        for ends in (under, top):
            for starts in (under, top):
                extra = int(generous and ends is not starts)
                overlap = ends.high[axis] - starts.low[axis] + extra
                v.model.add(length <= overlap).only_enforce_if(carries)
        if area is None:
            area = length
        else:
            factors, area = (area, length), v.number(largest)
            v.model.add_multiplication_equality(area, factors)
    return area


def _area_needed(v: Variables, box: Box) -> Variable:
    areas = [math.prod(min(s[a], v.span[a]) for a in v.problem.base_axes) for s in box.shapes]
    return sum(
        max(1, math.ceil(area * v.problem.support * (1 - 1e-12))) * turned
        for area, turned in zip(areas, box.turned, strict=True)
    )
