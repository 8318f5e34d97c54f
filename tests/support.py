"""Builders that several tests share."""

import csv
from pathlib import Path

import layout_studio as ls
from layout_studio.core.shapes import Polygon

CASES = Path(__file__).parent / "cases"
RELEASED = sorted((Path(__file__).parent / "released").glob("*/*.layout.json"))


def case_path(name):
    return CASES / f"{name}.layout.json"


def case(name):
    return ls.load(case_path(name)).scenarios[0]


def expected(name):
    with (CASES / "expected.csv").open(encoding="utf-8") as file:
        return next(float(row["value"]) for row in csv.DictReader(file) if row["case"] == name)


def box(left, bottom, right, top):
    return Polygon.rectangle((left, bottom), (right, top))


def fair(*areas, zones=(), **changes):
    """3 m stands and aisles. A zone is a shape, or a dict of its fields."""
    return ls.FairProblem.blank().replace(
        areas=[{"id": f"Area {n}", "shape": shape} for n, shape in enumerate(areas, 1)],
        zones=[
            {"id": f"Zone {n}", **(zone if isinstance(zone, dict) else {"shape": zone})}
            for n, zone in enumerate(zones, 1)
        ],
        **changes,
    )


def project_of(problem, layout=None, **fields):
    return ls.Project(scenarios=(ls.Scenario(problem=problem, layout=layout),), **fields)


def solved(problem, **fields):
    return project_of(problem, ls.solve(problem), **fields)


def messages(problem, *placements):
    return [str(v) for v in ls.score(problem, ls.Layout(placements=placements)).violations]


def fault_path(name):
    return Path(__file__).parent / "faults" / f"{name}.layout.json"


def fault(name):
    """A scenario that an earlier release got wrong."""
    return ls.load(fault_path(name)).scenarios[0]
