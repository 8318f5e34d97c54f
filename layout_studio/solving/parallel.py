"""The threads of a solve."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait

from layout_studio.solving.clock import thread_clock
from layout_studio.solving.run import Run, Stopped

_THREAD_NAME = "solver"
_POLL_SECONDS = 0.1
_COMPILING_SECONDS = 0.4  # Loading a kernel from disk takes less.


def thread_pool(size: int) -> ThreadPoolExecutor:
    """Threads that work for the same solve as the calling one."""
    return ThreadPoolExecutor(size, _THREAD_NAME, thread_clock.set, (thread_clock.get(),))


def abandoned_threads() -> list[threading.Thread]:
    """Once all solves have returned: the threads that a stop left behind in the compiler."""
    return [thread for thread in threading.enumerate() if thread.name.startswith(_THREAD_NAME)]


def supervised(run: Run, job: Callable[[], object]) -> None:
    """Run a solver. While its kernels compile, say so, and still obey a stop.

    The compiler cannot be interrupted, so a stopped job is left to end at its next checkpoint.
    """
    previous = thread_clock.set(run.clock)
    try:
        if run.options.stop or run.options.on_compiling:
            _watch(run, job)
        else:
            job()
    finally:
        thread_clock.reset(previous)


def _watch(run: Run, job: Callable[[], object]) -> None:
    executor, compiling = thread_pool(1), False
    future = executor.submit(job)
    try:
        while not wait([future], _POLL_SECONDS).done:
            if compiling != (run.clock.paused_for > _COMPILING_SECONDS):
                compiling = not compiling
                if run.options.on_compiling:
                    run.options.on_compiling(compiling)
            if compiling and run.stop_requested:
                return
        future.result()
    finally:
        run.abort()
        executor.shutdown(wait=future.done())
        if compiling and run.options.on_compiling:
            run.options.on_compiling(False)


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
    with thread_pool(len(jobs)) as executor:
        futures = [executor.submit(until_stopped, job) for job in jobs]
        try:
            for future in wait(futures, return_when=FIRST_EXCEPTION).done:
                future.result()
        except BaseException:
            run.abort()
            raise
