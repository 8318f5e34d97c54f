"""Each object stands on a rack that it may use, below the next. Racks may have to be used."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.score import Violation
from layout_studio.kinds.racks.problem import rack_name
from layout_studio.kinds.racks.scoring.placed import Placed


def off_their_racks(placed: Placed) -> Iterator[Violation]:
    problem, slack, text = placed.problem, placed.problem.slack, placed.problem.length_text
    ceilings = [problem.ceiling(rack) for rack in range(len(problem.racks))]
    tops = placed.centers[:, 2] + placed.heights / 2
    excesses = tops - np.take(ceilings, placed.racks, mode="clip")
    columns = (array.tolist() for array in (placed.rows, placed.racks, placed.drops, excesses))
    for at, (row, rack, drop, excess) in enumerate(zip(*columns, strict=True)):
        name, pin = rack_name(rack), problem.items[row].rack
        if rack >= len(problem.racks):
            yield placed.fault(at, f"is on {name}, which does not exist")
        elif drop:
            yield placed.fault(
                at, f"is {text(abs(drop))} {'above' if drop > 0 else 'below'} {name}"
            )
        elif excess > slack:
            yield placed.fault(at, f"is {text(excess)} too tall for {name}")
        if pin is not None and pin != rack:
            yield placed.fault(at, f"is on {name}, but is pinned to {rack_name(pin)}")


def empty_racks(placed: Placed) -> Iterator[Violation]:
    problem = placed.problem
    for rack in range(len(problem.racks)):
        if problem.every_rack_used and problem.items and rack not in placed.racks:
            yield Violation(
                f"{rack_name(rack).capitalize()} is empty, but every rack is to be used"
            )
