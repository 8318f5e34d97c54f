"""The smallest circle by SciPy's SLSQP from random starts, with exact derivatives.

The variables are every x, every y, every angle of a rectangle, and the radius. Two rectangles are
apart if a side of one separates them. Only layouts that pass the product's score count.
"""

import math
import time
from collections.abc import Iterator
from itertools import islice

import numpy as np
from scipy.optimize import minimize

import layout_studio as ls
from layout_studio.core.geometry import Floats

MARGIN = 1e-7  # SLSQP ends slightly outside its constraints.


class Model:
    """For all discs or all rectangles. Points are complex numbers."""

    def __init__(self, problem: ls.RacksProblem):
        bodies = [item.shape for item in problem.items]
        self.count = len(bodies)
        self.roundings = np.array([body.rounding for body in bodies])
        self.outlines = np.array([body.outline @ (1, 1j) for body in bodies])
        self.turns = not self.roundings.any()
        self.size = (2 + self.turns) * self.count + 1
        self.firsts, self.seconds = np.triu_indices(self.count, 1)

    def poses(self, x: Floats) -> tuple[np.ndarray, Floats]:
        n = self.count
        return x[:n] + 1j * x[n : 2 * n], x[2 * n : -1] if self.turns else np.zeros(n)

    def inside(self, x: Floats) -> tuple[Floats, Floats]:
        centers, angles = self.poses(x)
        arms = (self.outlines * np.exp(1j * angles)[:, None]).ravel()
        owners = np.repeat(np.arange(self.count), self.outlines.shape[1])
        points = centers[owners] + arms
        slopes = self._slopes(owners, -np.exp(1j * np.angle(points)), arms)
        slopes[:, -1] = 1
        return x[-1] - np.abs(points) - self.roundings[owners], slopes

    def apart(self, x: Floats) -> tuple[Floats, Floats]:
        centers, angles = self.poses(x)
        a, b = self.firsts, self.seconds
        if self.turns:
            gaps, normals, points = self._widest_separations(centers, angles)
        else:
            between, points = centers[b] - centers[a], centers[b]
            gaps = np.abs(between) - self.roundings[a] - self.roundings[b]
            normals = np.exp(1j * np.angle(between))
        pushes = (self._slopes(one, normals, points - centers[one]) for one in (b, a))
        return gaps - MARGIN, np.subtract(*pushes)

    def _widest_separations(self, centers: np.ndarray, angles: Floats) -> tuple[np.ndarray, ...]:
        """For each pair the gap, the normal from first to second, and the corner that decides."""
        a, b, pairs = self.firsts, self.seconds, np.arange(len(self.firsts))
        corners = centers[:, None] + self.outlines * np.exp(1j * angles)[:, None]
        sides = np.exp(1j * angles)[:, None] * (-1j, 1, 1j, -1)  # Side k starts at corner k.
        owners, others = np.stack([a, b], 1), np.stack([b, a], 1)
        offsets = corners[others][:, :, None, :] - corners[owners][..., None]
        heights = (offsets * sides[owners].conj()[..., None]).real
        which, side = np.divmod(heights.min(axis=3).reshape(-1, 8).argmax(axis=1), 4)
        along = heights[pairs, which, side]
        normals = sides[owners[pairs, which], side] * (1 - 2 * which)
        return along.min(axis=1), normals, corners[others[pairs, which], along.argmin(axis=1)]

    def _slopes(self, owners: np.ndarray, normals: np.ndarray, arms: np.ndarray) -> Floats:
        """How fast a point at the end of each owner's arm moves along the normal."""
        rows, slopes = np.arange(len(owners)), np.zeros((len(owners), self.size))
        slopes[rows, owners], slopes[rows, self.count + owners] = normals.real, normals.imag
        if self.turns:
            slopes[rows, 2 * self.count + owners] = (arms.conj() * normals).imag
        return slopes


def best_radius(problem: ls.RacksProblem, seconds: float, seed: int = 0) -> float | None:
    model, rng = Model(problem), np.random.default_rng(seed)
    deadline = time.perf_counter() + seconds
    span = math.sqrt(problem.bodies.areas.sum() / math.pi)
    slope = np.eye(model.size)[-1]

    def stop_in_time(_: Floats) -> None:
        if time.perf_counter() > deadline:
            raise StopIteration

    radii: list[float] = []
    while time.perf_counter() < deadline:
        start = np.append(rng.uniform(-span, span, model.size - 1), 2 * span)
        result = minimize(
            lambda x: (x[-1], slope),
            start,
            jac=True,
            method="SLSQP",
            constraints=constraints(problem, model),
            callback=stop_in_time,
            options={"maxiter": 500, "ftol": 1e-9},
        )
        radii += islice(valid_radii(problem, *model.poses(result.x)), 1)
    return min(radii, default=None)


def valid_radii(problem: ls.RacksProblem, centers: np.ndarray, angles: Floats) -> Iterator[float]:
    """A solve that was cut short still counts, once its centres are spread enough."""
    for spread in (0, *np.geomspace(1e-5, 1, 16)):
        score = ls.score(problem, layout_of(problem, centers * (1 + spread), angles))
        if not score.violations:
            yield score.objective


def constraints(problem: ls.RacksProblem, model: Model) -> list[dict[str, object]]:
    rules: list[dict[str, object]] = [
        {"type": "ineq", "fun": lambda x, f=rule: f(x)[0], "jac": lambda x, f=rule: f(x)[1]}
        for rule in (model.inside, model.apart)
    ]
    if problem.tolerance is not None:
        masses = np.array([item.mass for item in problem.items])
        center = np.zeros((2, model.size))
        center[:, : 2 * model.count] = np.kron(np.eye(2), masses / masses.sum())
        rules.append({"type": "eq", "fun": lambda x: center @ x, "jac": lambda _: center})
    return rules


def layout_of(problem: ls.RacksProblem, centers: np.ndarray, angles: Floats) -> ls.Layout:
    placements = [
        ls.Placement(item=item.id, center=(c.real, c.imag, 0), angle=math.degrees(a) % 360, rack=0)
        for item, c, a in zip(problem.items, centers.tolist(), angles.tolist(), strict=True)
    ]
    return ls.Layout(placements=problem.seated(placements))
