"""Kernels: functions that Numba compiles on first use. Importing this loads Numba, so do it lazily.

Left to itself, Numba optimises each function, turns it into machine code and wraps it for Python,
and then does it all again for every function that calls it. Here only a kernel that Python calls
gets that treatment. Those that it calls are merely translated and linked into it, which takes a
fraction of the time.
"""

from collections.abc import Callable
from functools import cached_property
from types import SimpleNamespace
from typing import Any, TypeVar, cast

from numba.core import codegen, compiler, event
from numba.core.registry import CPUDispatcher
from numba.core.types.misc import unliteral

from layout_studio.solving.clock import thread_clock
from layout_studio.solving.kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compiled code that releases the GIL, and works in the arrays that it is given.

    It can neither make an array nor return one. That spares it Numba's reference counting, which
    slows both the compiler and the code.
    """
    return cast(Function, Kernel(function, _nrt=False))


def allocating_kernel(function: Function) -> Function:
    """A kernel that may make and return arrays."""
    return cast(Function, Kernel(function, _nrt=True))


def inline_kernel(function: Function) -> Function:
    """A kernel for a hot loop's arithmetic: always inlined, and free to reorder sums."""
    fast = {"fastmath": True, "error_model": "numpy", "forceinline": True}
    return cast(Function, Kernel(function, _nrt=False, **fast))


class Kernel(CPUDispatcher):  # type: ignore[misc]
    """Other kernels link to this dispatcher's code. Python's calls go to `_entry` instead."""

    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        self.options = {"nopython": True, "no_cfunc_wrapper": True, **options}
        unwrapped = {**self.options, "no_cpython_wrapper": True}
        super().__init__(function, {}, unwrapped, pipeline_class=_LinkOnlyCompiler)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self._entry(*arguments, **named)

    @cached_property
    def _entry(self) -> Any:
        entry = _Entry(self.py_func, {}, {**self.options, "nogil": True})
        entry._cache = KernelCache(self)
        return entry

    def get_call_template(self, arguments: Any, named: Any) -> Any:
        """Numba would compile a copy for each constant, such as 0 or True, that a caller passes."""
        plain = {name: unliteral(one) for name, one in named.items()}
        return super().get_call_template(tuple(map(unliteral, arguments)), plain)


class _Entry(CPUDispatcher):  # type: ignore[misc]
    def compile(self, signature: Any) -> Any:
        return super().compile(signature)

    # CPython keeps its frames in small blocks, and asks the system for one whenever a call crosses
    # a border. The compiler recurses across one endlessly, which costs a fifth of its time. This
    # oversized frame gets a block that is large enough for all of them.
    compile.__code__ = compile.__code__.replace(co_stacksize=70_000)


class _LinkOnlyLibrary(codegen.JITCodeLibrary):  # type: ignore[misc]
    """LLVM code that is optimised and run only as a part of its callers."""

    @property
    def codegen(self) -> Any:
        return SimpleNamespace(set_env=lambda _name, _env: None)  # No machine code to tell.

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _LinkOnlyCompiler(compiler.Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        self.state.library = _LinkOnlyLibrary(self.state.targetctx.codegen(), function.__name__)
        result = super().compile_extra(function)
        returned = self.state.targetctx.data_model_manager[result.signature.return_type]
        if returned.contains_nrt_meminfo() and not self.state.flags.nrt:
            raise TypeError(f"{function.__name__} returns an array: use @allocating_kernel.")
        return result


class _ClockPauser(event.Listener):  # type: ignore[misc]
    """Compiling happens once on each computer, so no time limit counts it."""

    def on_start(self, _: object) -> None:
        if clock := thread_clock.get():
            clock.pause()

    def on_end(self, _: object) -> None:
        if clock := thread_clock.get():
            clock.resume()


event.register("numba:compiler_lock", _ClockPauser())
