"""A piece off the floor has the `support` share of its base carried, and never hangs in the air."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.score import Violation
from layout_studio.core.units import Measure
from layout_studio.kinds.boxes.problem.shortfalls import Unsupported
from layout_studio.kinds.boxes.scoring.contacts import contacts_among
from layout_studio.kinds.boxes.scoring.placed import Placed
from layout_studio.kinds.boxes.scoring.resting import in_the_air


def violations(placed: Placed) -> Iterator[Violation]:
    """A piece that has too little support is not also said to hang in the air."""
    for row, fault in sorted(dict([*in_the_air(placed), *_short_of_support(placed)]).items()):
        yield Unsupported(f"{placed.name(row)} {fault}", (placed.ref(row),))


def _short_of_support(placed: Placed) -> Iterator[tuple[int, str]]:
    problem = placed.problem
    if (up := problem.up_axis) is None or not problem.support:
        return
    contacts = contacts_among(placed)
    shares = np.bincount(contacts.top, contacts.shares, len(placed))
    unsteady = (placed.low[:, up] > placed.tolerance) & (shares < problem.support - 1e-6)
    needs = Measure.SHARE.text(problem.support, problem.units)
    for row in np.flatnonzero(unsteady).tolist():
        has = Measure.SHARE.text(shares[row], problem.units)
        yield row, f"rests on {has} of its base and needs {needs}"
