"""No piece carries more than its item's `max_mass_above`."""

from collections.abc import Iterator

import numpy as np

from layout_studio.core.score import Violation
from layout_studio.core.units import Measure
from layout_studio.kinds.boxes.scoring.contacts import Contacts, contacts_among
from layout_studio.kinds.boxes.scoring.placed import Placed


def violations(placed: Placed) -> Iterator[Violation]:
    problem = placed.problem
    if not problem.limits_stacking:
        return
    contacts = contacts_among(placed, lasting=False)
    carried = _masses_above(placed, contacts)
    tops = dict(zip(contacts.under.tolist(), contacts.top.tolist(), strict=True))
    for row, top in sorted(tops.items()):
        limit = problem.items[placed.items[row]].max_mass_above
        if limit == 0:
            message = f"Nothing may stand on {placed.name(row)}, but {placed.name(top)} does"
            yield Violation(message, (placed.ref(row), placed.ref(top)))
        elif limit is not None and carried[row] > limit * (1 + 1e-9):
            load, most = (Measure.MASS.text(kg, problem.units) for kg in (carried[row], limit))
            yield placed.fault(row, f"carries {load}; its limit is {most}")


def _masses_above(placed: Placed, contacts: Contacts) -> list[float]:
    """Each item passes its mass, and all that it carries, down in proportion to its contacts."""
    top, under, shares = contacts
    parts = shares / np.bincount(top, shares, len(placed))[top]
    order = np.argsort(-placed.low[top, placed.problem.up_axis], kind="stable")
    masses, carried = placed.masses.tolist(), [0.0] * len(placed)
    for upper, lower, part in zip(*(a[order].tolist() for a in (top, under, parts)), strict=True):
        carried[lower] += part * (masses[upper] + carried[upper])
    return carried
