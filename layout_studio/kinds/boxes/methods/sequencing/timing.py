"""Times a tour. No cost falls with time, so each job starts as early as it can."""

from layout_studio.core.geometry import Floats, Ints
from layout_studio.kinds.boxes.methods.sequencing.instance import Records, SequencingInstance
from layout_studio.solving.compiled import kernel


@kernel
def schedule(instance: SequencingInstance, tour: Ints, ends: Floats) -> tuple[float, float]:
    """Fills `ends` by place in the tour. Returns the cost, and about how many jobs do not fit."""
    sorts, setups, jobs, machines, obstacles, longest_setup, cost, wanted, tolerance = instance
    excess, used, at = 0.0, 0, 0
    while at < len(tour):
        machine, first = machines[tour[at] - len(jobs)], at + 1
        at, end, mass = first, 0.0, 0.0
        while at < len(tour) and tour[at] < len(jobs):
            job, sort, start, before = jobs[tour[at]], sorts[tour[at]], end, at - 1
            # A set-up binds each earlier job of the machine, not only the last.
            while before >= first and ends[before] + longest_setup > start:
                start = max(start, ends[before] + setups[sorts[tour[before]], sort])
                before -= 1
            if machine.first_obstacle < machine.end_obstacle:
                own = machine.first_obstacle, machine.end_obstacle
                start = _past(obstacles, own, setups, sort, start, job.length, tolerance)
            ends[at] = end = start + job.length
            cost += job.rate * (start + end) / 2
            at, mass = at + 1, mass + job.mass
        reach = max(end, machine.locked_until)
        if reach > 0:
            cost += machine.cost + machine.extent_rate * reach
            used += 1
        if end > machine.horizon + tolerance:
            excess += 0.1 + (at - first) * (1 - machine.horizon / end)
        if mass > max(0.0, machine.spare_mass):
            excess += 0.1 + (at - first) * (1 - machine.spare_mass / mass)
    return cost, excess + (abs(used - wanted) if wanted else 0)


@kernel
def _past(
    obstacles: Records,
    own: tuple[int, int],
    setups: Floats,
    sort: int,
    start: float,
    length: float,
    tolerance: float,
) -> float:
    """The first time from `start` on at which the job clears its machine's `own` obstacles."""
    moved = True
    while moved:
        moved = False
        for at in range(*own):
            obstacle = obstacles[at]
            latest = obstacle.start - setups[sort, obstacle.sort] - length
            earliest = obstacle.end + setups[obstacle.sort, sort]
            if latest + tolerance < start < earliest - tolerance:
                start, moved = earliest, True
    return start
