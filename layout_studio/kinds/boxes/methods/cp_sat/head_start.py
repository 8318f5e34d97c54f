"""A spell of search, whose layout is the model's hint."""

import math

from layout_studio.kinds.boxes.methods.instance import Instance
from layout_studio.kinds.boxes.methods.search import improve
from layout_studio.solving.run import Run

SECONDS_FOR_A_HINT = 0.3


def search_for(instance: Instance, run: Run, seconds: float) -> None:
    """Run the search for so long, or else for the run's steps."""
    end = run.clock.elapsed + seconds if run.options.steps is None else math.inf
    improve(instance, run, threads=run.options.threads, until=lambda: run.clock.elapsed >= end)
