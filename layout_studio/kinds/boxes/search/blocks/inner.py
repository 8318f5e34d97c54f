"""How the functions that only kernels call are compiled."""

from typing import cast

import numba

from layout_studio.solving.compiled import Function


def inner(function: Function) -> Function:
    """Without reference counts, which cost more than the work here. It cannot allocate arrays."""
    options = {"_nrt": False, "fastmath": True, "error_model": "numpy", "forceinline": True}
    return cast(
        Function, numba.njit(**options, no_cpython_wrapper=True, no_cfunc_wrapper=True)(function)
    )
