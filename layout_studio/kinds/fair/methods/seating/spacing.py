"""Seats the exhibitors that `spacing` names: backtracking with forward checking and restarts."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np
import shapely

from layout_studio.core.checkpoint import Checkpoint
from layout_studio.core.errors import NoLayoutError
from layout_studio.core.geometry import Bools, Floats, Geometry, Ints
from layout_studio.core.links import Spacing
from layout_studio.core.ref import Ref
from layout_studio.kinds.fair.methods.seating import tuning
from layout_studio.kinds.fair.methods.seating.instance import Instance, spare_stands, squares_to
from layout_studio.kinds.fair.problem.ground import core_of


class Rules:
    """A rule to a zone or a fixed stand narrows an exhibitor's `_choices`. Others join partners."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._choices: dict[int, Bools] = {}
        self._partners: dict[int, list[tuple[int, Spacing]]] = defaultdict(list)
        self._near: set[int] = set()
        self._blame: Counter[Spacing] = Counter()
        if not instance.problem.spacing:
            return
        outlines = shapely.polygons(instance.stands.corners)
        self._outlines, self._stands = outlines[instance.free], instance.stands.where(instance.free)
        self._radii = np.hypot(*self._stands.sizes.T) / 2
        waiting = {one.id: at for at, one in enumerate(instance.waiting)}
        things = {zone.id: core_of(zone) for zone in instance.problem.zones if zone.enabled}
        things |= {name: (outlines[at], 0.0) for name, at in instance.settled.items()}
        for rule in instance.problem.spacing:
            if not all(end in waiting or end in things for end in rule.ends):
                continue
            ends = sorted(waiting[end] for end in rule.ends if end in waiting)
            fixed = [things[end] for end in rule.ends if end not in waiting]
            for one in ends:
                self._choices.setdefault(one, instance.suits(instance.orders[one]))
            if not fixed:
                self._partners[ends[0]].append((ends[1], rule))
                self._partners[ends[1]].append((ends[0], rule))
            elif ends:
                self._choices[ends[0]] &= self._allows(rule, self._outlines, *fixed[0])
                self._near.update(ends if rule.most is not None else ())
                if not self._choices[ends[0]].any():
                    raise self._refusal(rule)
            elif not self._allows(rule, fixed[0][0], fixed[1][0], fixed[0][1] + fixed[1][1]):
                raise self._refusal(rule)

    def anchors(self) -> dict[int, Floats]:
        """Roughly where those must be who have to stay near a zone or a fixed stand."""
        return {at: self._instance.points[self._choices[at]].mean(axis=0) for at in self._near}

    def hold(self, seats: Ints) -> bool:
        return all(choices[seats[one]] for one, choices in self._choices.items()) and all(
            self._allows(rule, self._outlines[seats[one]], self._outlines[seats[other]])
            for one, partners in self._partners.items()
            for other, rule in partners
        )

    def seats_near(self, seats: Ints, middles: Floats, checkpoint: Checkpoint) -> dict[int, int]:
        """Seats that keep the rules, as close as may be to `seats`, which break some."""
        instance = self._instance
        stays = instance.is_home(((instance.points[seats] - instance.homes) ** 2).sum(axis=1))
        costs = {}
        for one in self._choices:
            costs[one] = squares_to(instance.points, middles[instance.sectors[one]])
            if instance.has_home[one]:
                costs[one] += tuning.HOMING * squares_to(instance.points, instance.homes[one])
            costs[one][seats[stays]] += tuning.MOVING_COST
            costs[one][seats[one]] = -1
        # Those at home choose first, then those with least choice. A restart puts the stuck first.
        order = sorted(
            self._choices,
            key=lambda at: (
                not (stays[at] and self._choices[at][seats[at]]),
                self._choices[at].sum(),
            ),
        )
        stuck: Counter[int] = Counter()
        for restart in range(tuning.RESTARTS):
            order.sort(key=lambda at: -stuck[at])
            found = self._search(order, costs, stuck, tuning.FIRST_FAILURES << restart, checkpoint)
            if found is not None:
                return found
        raise self._likely_cause(stuck)

    def _likely_cause(self, stuck: Counter[int]) -> NoLayoutError:
        name = self._instance.waiting[stuck.most_common(1)[0][0]].id
        own = [rule for rule in self._instance.problem.spacing if name in rule.ends]
        return self._refusal(max(own, key=lambda rule: self._blame[rule]))

    def _search(
        self,
        order: list[int],
        costs: dict[int, Floats],
        stuck: Counter[int],
        failures: int,
        checkpoint: Checkpoint,
    ) -> dict[int, int] | None:
        instance, choices = self._instance, dict(self._choices)
        offers, orders = instance.tally(instance.offers), instance.tally(instance.orders)
        vacant, seats = np.ones(len(instance.free), bool), dict[int, int]()

        def attempts(one: int) -> Iterator[bool]:
            """Takes each stand in turn, says whether the others can still sit, and frees it."""
            kind, sides = instance.orders[one]
            orders[kind, : sides + 1] -= 1
            stands, needed = np.flatnonzero(choices[one] & vacant), set()
            partners = [(other, rule) for other, rule in self._partners[one] if other not in seats]
            for stand in stands[costs[one][stands].argsort(kind="stable")].tolist():
                if (offer := tuple(instance.offers[stand])) in needed:
                    continue
                offers[offer[0], : offer[1] + 1] -= 1
                if spare_stands(offers, orders).min() < 0:
                    needed.add(offer)
                else:
                    before = {other: choices[other] for other, _ in partners}
                    seats[one], vacant[stand] = stand, False
                    yield all(narrow(other, rule, stand) for other, rule in partners)
                    vacant[seats.pop(one)] = True
                    choices.update(before)
                offers[offer[0], : offer[1] + 1] += 1
            orders[kind, : sides + 1] += 1

        def narrow(other: int, rule: Spacing, stand: int) -> bool:
            choices[other] = self._allowed_beside(rule, stand, choices[other])
            if not (left := bool((choices[other] & vacant).any())):
                self._blame[rule] += 1
            return left

        path = [attempts(order[0])]
        while path and failures:
            checkpoint()
            if (promising := next(path[-1], None)) and len(path) == len(order):
                return seats
            if promising:
                path.append(attempts(order[len(path)]))
                continue
            failures -= 1
            stuck[order[len(path) - 1]] += 1
            if promising is None:
                path.pop()
        if not path:  # Everything has been tried.
            raise self._likely_cause(stuck)
        return None

    def _allowed_beside(self, rule: Spacing, stand: int, among: Bools) -> Bools:
        """Measures exactly only where the distance between centres leaves doubt."""
        apart = np.sqrt(squares_to(self._stands.centers, self._stands.centers[stand]))
        least = apart - self._radii - self._radii[stand]
        most = np.inf if rule.most is None else rule.most + self._instance.tolerance
        allowed: Bools = among & (apart >= rule.least) & (least <= most)
        doubt = allowed & ((least < rule.least) | (apart > most))
        allowed[doubt] = self._allows(rule, self._outlines[doubt], self._outlines[stand])
        return allowed

    def _allows(self, rule: Spacing, these: Geometry, that: Geometry, radius: float = 0) -> Bools:
        gaps, play = np.maximum(shapely.distance(these, that) - radius, 0), self._instance.tolerance
        most = np.inf if rule.most is None else rule.most
        allowed: Bools = (gaps >= rule.least - play) & (gaps <= most + play)
        return allowed

    def _refusal(self, rule: Spacing) -> NoLayoutError:
        text = self._instance.problem.length_text
        limits = [f"at least {text(rule.least)}"] if rule.least else []
        limits += [] if rule.most is None else [f"at most {text(rule.most)}"]
        return NoLayoutError(
            f"{rule.source} cannot be {' and '.join(limits) or 'any distance'} from {rule.target}",
            (Ref("spacing", self._instance.problem.spacing.index(rule)),),
        )
