import numpy as np
import pytest

import layout_studio as ls
from layout_studio.algorithms.lbfgs import Stop, workspace
from layout_studio.kinds.racks.methods.instance import Instance
from layout_studio.kinds.racks.methods.phi.model import Weights
from layout_studio.kinds.racks.methods.phi.penalty import descend
from layout_studio.kinds.racks.methods.phi.positioner import Positioner
from layout_studio.solving.run import Options, Run
from tests.kinds.racks.modules import HULLS, ZONES, module

FAR = {"type": "cylinder", "radius": 100, "height": 4}


class Probe:
    """The penalty of a problem with all of its objects on the lowest rack."""

    def __init__(self, problem, racks=None):
        self.instance = Instance(problem)
        run = Run(problem, lambda layout: ls.score(problem, layout), Options())
        self.positioner = Positioner(self.instance, run)
        self.racks = np.zeros(len(self.instance), int) if racks is None else racks

    def at(self, poses):
        return self.positioner.state(self.racks, poses)

    def penalty(self, state, weights):
        gradient, at_once = np.zeros_like(state.poses), Stop(0, 1, 0.0, 0.0, 0.0, 0.0)
        scratch = self.positioner.scratch._replace(contacts=np.array([(0, 1)]), gradient=gradient)
        given = self.positioner.model, weights, state.racks, state.poses, scratch
        return descend(*given, at_once, workspace(gradient.size, 1))[0], gradient

    def score(self, poses):
        layout = ls.Layout(placements=self.instance.placements(self.racks, poses))
        return ls.score(self.instance.problem, layout)


def only_limit(at):
    limits = [0 if index == at else None for index in range(6)]
    return module(8, FAR, inertia={"axial": limits[:3], "products": limits[3:]})


@pytest.mark.parametrize(
    ("problem", "weights"),
    [
        *((module(8, hull, wall_clearance=0.3), Weights(room=0.1)) for hull in HULLS.values()),
        (module(8, FAR, clearance=0.8), Weights()),
        (module(8, FAR, zones=ZONES), Weights()),
        (module(8, FAR, goal="smallest"), Weights(radius=0.3)),
        (module(8, FAR, target=(1, 2, None)), Weights(balance=3.0, tolerance=0.1)),
        (module(8, FAR, target=(None, 2, None)), Weights(balance=3.0)),
        (module(8, FAR), Weights(spring=0.5)),
        *((only_limit(at), Weights(inertia=0.5)) for at in range(6)),
    ],
)
def test_gradients_match_finite_differences(problem, weights):
    probe, rng = Probe(problem, np.arange(8) // 6), np.random.default_rng(0)
    for _ in range(5):
        state = probe.at(rng.uniform(-2.5, 2.5, (8, 3)))
        gradient = probe.penalty(state, weights)[1]
        for at in [*np.ndindex(8, 3), (-1, 0)]:
            up, down = state.copy(), state.copy()
            up.poses[at] += 1e-6
            down.poses[at] -= 1e-6
            difference = (probe.penalty(up, weights)[0] - probe.penalty(down, weights)[0]) / 2e-6
            assert gradient[at] == pytest.approx(difference, rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("hull", HULLS)
def test_the_penalty_vanishes_just_where_the_score_finds_no_fault(hull):
    whole = module(4, HULLS[hull], every_rack_used=False, clearance=0.3, wall_clearance=0.2)
    rng, verdicts = np.random.default_rng(1), set()
    for first in range(4):
        pair = whole.items[first], whole.items[first - 1]
        probe = Probe(whole.replace(items=pair, zones=ZONES * (first % 2)))
        for _ in range(60):
            poses = rng.uniform(-2.4, 2.4, (2, 3))
            valid = not probe.score(poses).violations
            assert (probe.penalty(probe.at(poses), Weights())[0] == 0) == valid
            verdicts.add(valid)
    assert verdicts == {True, False}
