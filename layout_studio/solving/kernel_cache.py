"""Keeps compiled kernels on disk, safely.

Numba's own cache watches only a kernel's file and not those of the kernels that it calls, fails for
good once a file is damaged, and lets two programs give one file name to different code. Here a
file's name comes from all that went into it, and a file that fails its checksum is compiled anew.
"""

import contextlib
import hashlib
import pickle
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numba
from numba.core import caching, compiler, serialize

from layout_studio.solving.cache_folder import cache_folder, remove_files


class KernelCache(caching.NullCache):  # type: ignore[misc]
    def __init__(self, kernel: Any) -> None:
        self._kernel = kernel

    @cached_property
    def _stem(self) -> str:
        return file_stem(self._kernel)

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        file = self._file(signature, context.codegen())
        try:
            if (stored := file.load(None)) is None:
                return None
            checksum, data = stored
            if checksum == _digest(data):
                return compiler.CompileResult._rebuild(context, *pickle.loads(data))
        except Exception:  # Unpickling a damaged file can raise anything.
            pass
        with contextlib.suppress(OSError):
            file.flush()
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # It holds addresses of this process.
            return
        data = serialize.dumps(result._reduce())
        name = self._stem.rpartition("-")[0]
        remove_files(lambda file: file.startswith(f"{name}-") and not file.startswith(self._stem))
        with contextlib.suppress(Exception):  # With a full or read-only disk, solving goes on.
            cache_folder().mkdir(parents=True, exist_ok=True)
            self._file(signature, result.codegen).save(None, (_digest(data), data))

    def _file(self, signature: Any, codegen: Any) -> Any:
        variant = _digest(repr((list(_described_types(signature)), codegen.magic_tuple())).encode())
        return caching.IndexDataCacheFile(str(cache_folder()), f"{self._stem}-{variant}", None)


def file_stem(kernel: Any) -> str:
    """How the names of a kernel's files begin. It changes with anything that the kernel uses."""
    how = numba.__version__, (Path(__file__).parent / "compiled.py").read_bytes()
    digest = _digest(repr((how, list(_described(kernel, set())))).encode())
    function = kernel.py_func
    return f"{function.__module__.removeprefix('layout_studio.')}.{function.__name__}-{digest}"


def _described(value: Any, seen: set[int]) -> Iterator[object]:
    """A kernel's code and options, and the kernels, constants and tuples that it names."""
    if function := getattr(value, "py_func", None):
        yield function.__name__
        if id(value) not in seen:
            seen.add(id(value))
            yield value.options, function.__defaults__
            for part in _described(function.__code__, seen):
                yield part
                if isinstance(part, str) and part in function.__globals__:
                    yield from _described(function.__globals__[part], seen)
    elif isinstance(value, CodeType):
        yield value.co_code
        yield from value.co_names
        for constant in value.co_consts:
            if not (isinstance(constant, str) and " " in constant):  # Not its docstring.
                yield from _described(constant, seen)
    elif isinstance(value, ModuleType) or callable(value):
        yield getattr(value, "__name__", ""), getattr(value, "_fields", ())
        yield getattr(value, "_field_defaults", None)
    else:
        yield (value.tolist() if hasattr(value, "tolist") else value,)


def _described_types(types: Any) -> Iterator[object]:
    for one in types:
        yield str(one)
        if isinstance(one, numba.types.BaseNamedTuple):
            yield one.instance_class.__module__, one.fields
            yield from _described_types(one)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]
