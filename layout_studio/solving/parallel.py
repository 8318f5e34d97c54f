"""Searches on several threads."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

from layout_studio.solving.run import Run, Stopped


def side_by_side(run: Run, jobs: Sequence[Callable[[], object]]) -> None:
    """Run each job on its own thread, and return when all have. An error ends the run."""

    def until_stopped(job: Callable[[], object]) -> None:
        try:
            job()
        except Stopped:
            return

    if len(jobs) == 1:
        until_stopped(jobs[0])
        return
    with ThreadPoolExecutor(len(jobs)) as executor:
        futures = [executor.submit(until_stopped, job) for job in jobs]
        try:
            for future in wait(futures, return_when=FIRST_EXCEPTION).done:
                future.result()
        except BaseException:
            run.abort()
            raise
