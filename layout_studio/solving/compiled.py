"""How kernels are compiled. Importing this module loads Numba, so do it lazily."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from layout_studio.solving.clock import compiler

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, keep the result on disk, and release the GIL while running."""
    return cast(Function, numba.njit(nogil=True, cache=True)(function))


def inner_kernel(function: Function) -> Function:
    """For kernels to call, never Python. It counts no references, and so cannot allocate."""
    unwrapped = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "forceinline": True}
    compile_ = numba.njit(fastmath=True, error_model="numpy", _nrt=False, **unwrapped)
    return cast(Function, compile_(function))


class _CompilerListener(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        compiler.enter()

    def on_end(self, _: object) -> None:
        compiler.leave()


event.register("numba:compiler_lock", _CompilerListener())
