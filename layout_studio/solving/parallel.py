"""Searches on several threads."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

from layout_studio.solving.clock import compiler
from layout_studio.solving.run import Run, Stopped

_POLL_SECONDS = 0.1
_COMPILING_SECONDS = 0.4  # Loading a kernel from disk takes less.


def stoppably(run: Run, job: Callable[[], object]) -> None:
    """Run a job, and obey a stop even while its kernels compile.

    The compiler cannot be interrupted, so the job is then left to end at its next checkpoint.
    """
    if run.options.stop is None:
        job()
        return
    executor = ThreadPoolExecutor(1, "solver")
    future = executor.submit(job)
    executor.shutdown(wait=False)
    try:
        while not wait([future], _POLL_SECONDS).done:
            if run.stop_requested and compiler.busy_for() > _COMPILING_SECONDS:
                return
        future.result()
    finally:
        run.abort()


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
