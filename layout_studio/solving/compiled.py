"""How kernels are compiled. Importing this module loads Numba, so do it lazily."""

import hashlib
import inspect
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import event

from layout_studio.solving.clock import thread_clock

Function = TypeVar("Function", bound=Callable[..., Any])

_configuring = threading.Lock()


def kernel(function: Function) -> Function:
    """Compile on first use, keep the result on disk, and release the GIL while running."""
    kind = next(p for p in Path(inspect.getfile(function)).parents if p.parent.name == "kinds")
    with _configuring:
        chosen = numba.config.CACHE_DIR
        folder = Path(chosen or platformdirs.user_cache_path("layout-studio", False) / "kernels")
        numba.config.CACHE_DIR = str(folder / f"{kind.name}-{_digest(kind)}")
        try:
            return cast(Function, numba.njit(nogil=True, cache=True)(function))
        except RuntimeError:  # No folder can be written to.
            return cast(Function, numba.njit(nogil=True)(function))
        finally:
            numba.config.CACHE_DIR = chosen


@cache
def _digest(package: Path) -> str:
    """Numba watches only a kernel's own file, and would keep old copies of those that it calls."""
    sources = b"".join(path.read_bytes() for path in sorted(package.rglob("*.py")))
    return hashlib.sha256(sources).hexdigest()[:12]


def inner_kernel(function: Function) -> Function:
    """For kernels to call, never Python. It counts no references, and so cannot allocate."""
    unwrapped = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}
    compile_ = numba.njit(fastmath=True, error_model="numpy", _nrt=False, **unwrapped)
    return cast(Function, compile_(function))


class _CompilerListener(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        if clock := thread_clock.get():
            clock.pause()

    def on_end(self, _: object) -> None:
        if clock := thread_clock.get():
            clock.resume()


event.register("numba:compiler_lock", _CompilerListener())
