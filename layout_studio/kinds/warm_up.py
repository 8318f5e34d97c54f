"""Compiles the kernels ahead of need, by solving tiny problems that reach them all."""

import gc
import hashlib
import importlib
import multiprocessing
import signal
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from contextlib import contextmanager
from functools import cache
from importlib import metadata
from pathlib import Path

from layout_studio.kinds.registry import KINDS
from layout_studio.solving.cache_folder import cache_folder, remove_files

# The compiler makes millions of small objects, and at the usual rate Python keeps walking them.
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def is_warm(kind: str) -> bool:
    """Whether this version of the kind has been warmed up, and the cache not deleted since."""
    return (cache_folder() / _marker(kind)).exists()


def warm_up(
    kinds: Sequence[str], processes: int, on_progress: Callable[[int, int], object]
) -> None:
    """Compile these kinds' kernels, and remove those of other versions. Raises OSError."""
    cache_folder().mkdir(parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=cache_folder()).close()  # Fail now if nothing could be kept.
    jobs = [(kind, at) for kind in kinds for at in range(len(_exercises(kind)))]
    jobs.sort(key=lambda job: job[1])  # Each kind lists its longest first.
    current: set[str] = set()
    if processes == 1:
        for done, job in enumerate(jobs, 1):
            current |= _exercise(*job)
            on_progress(done, len(jobs))
    else:
        with _workers(processes) as pool:
            futures = [pool.submit(_exercise, *job) for job in jobs]
            for done, future in enumerate(as_completed(futures), 1):
                current |= future.result()
                on_progress(done, len(jobs))
    ours = ("",) if set(kinds) == set(KINDS) else tuple(f"kinds.{kind}." for kind in kinds)
    remove_files(lambda name: name.startswith(ours) and not name.startswith(tuple(current)))
    for kind in kinds:
        (cache_folder() / _marker(kind)).touch()


@contextmanager
def _workers(count: int) -> Iterator[ProcessPoolExecutor]:
    """On Ctrl+C or an error they are killed. A pool would let them finish, which takes long."""
    others = set(multiprocessing.active_children())
    context, deaf = multiprocessing.get_context("spawn"), (signal.SIGINT, signal.SIG_IGN)
    with ProcessPoolExecutor(count, context, signal.signal, deaf) as pool:
        try:
            yield pool
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            raise


def _exercises(kind: str) -> Sequence[Callable[[], object]]:
    module = KINDS[kind].warm_up_module
    exercises: Sequence[Callable[[], object]] = (
        importlib.import_module(module).EXERCISES if module else ()
    )
    return exercises


def _exercise(kind: str, at: int) -> set[str]:
    """Returns how the names of the files of all kernels now loaded begin."""
    from layout_studio.solving.compiled import Kernel
    from layout_studio.solving.kernel_cache import file_stem

    thresholds = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        _exercises(kind)[at]()
    finally:
        gc.set_threshold(*thresholds)
    modules = [one for name, one in sys.modules.items() if name.startswith("layout_studio.")]
    kernels = {k for module in modules for k in vars(module).values() if isinstance(k, Kernel)}
    return set(map(file_stem, kernels))


@cache
def _marker(kind: str) -> str:
    package = Path(__file__).parent.parent
    digest = hashlib.sha256(metadata.version("numba").encode())
    for folder in (f"kinds/{kind}", "algorithms", "solving"):
        for path in sorted((package / folder).rglob("*.py")):
            digest.update(path.read_bytes())
    return f"kinds.{kind}.warm-{digest.hexdigest()[:12]}"
