"""How the loops are compiled. Importing this module imports numba."""

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import cache, wraps
from importlib.resources import files
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])
# The loops make no arrays. Not counting references to them shortens both the compiling and the run.
_OPTIONS = {"error_model": "numpy", "fastmath": {"contract", "arcp"}, "_nrt": False, "no_cfunc_wrapper": True}
# What a full or forbidden disk raises, and a file that was cut short.
_CACHE_FAULTS = (OSError, EOFError, pickle.UnpicklingError)


def inner(function: Function) -> Function:
    """Let compiled functions call this one."""
    return cast(Function, register_jitable(**_OPTIONS)(function))


@cache
def _source_digest() -> str:
    sources = sorted(item.read_bytes() for item in files(__package__).iterdir() if item.name.endswith(".py"))
    return hashlib.sha256(b"".join(sources)).hexdigest()[:12]


def entry(function: Function) -> Function:
    """The function, for Python to call. It is compiled on its first call, and kept on disk for later runs.

    The disk only saves time: where the cache cannot be written or read, the function is compiled without it.
    Python sees Ctrl-C only between calls, so the function must do a bounded amount of work in each.
    """
    # Numba renews its cache only when a function's own file changes, but it files the cache under this name.
    function.__qualname__ = f"{function.__name__}_{_source_digest()}"
    uncached = numba.njit(**_OPTIONS)(function)
    try:
        compiled = numba.njit(cache=True, **_OPTIONS)(function)
    except (RuntimeError, OSError):
        # No folder can be written to.
        return cast(Function, uncached)

    @wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal compiled
        known = len(compiled.overloads)
        try:
            return compiled(*arguments)
        except _CACHE_FAULTS:
            # These come before the function runs, so its arrays are untouched. If only saving failed, it is ready.
            if len(compiled.overloads) == known:
                with suppress(*_CACHE_FAULTS):
                    # This empties a damaged cache, so that the next run can fill it.
                    compiled.recompile()
                compiled = uncached
        return compiled(*arguments)

    return cast(Function, function if numba.config.DISABLE_JIT else call)
