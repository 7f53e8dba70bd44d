"""How the kernel is compiled and cached."""

import hashlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

F = TypeVar("F", bound=Callable[..., Any])


_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "fastmath": {"contract"}}
"""A division by zero gives no exception, and a product may be fused with a sum."""


def compiled(function: F) -> F:
    """A routine that creates no array. It runs without reference counting."""
    return cast(F, register_jitable(_nrt=False, **_OPTIONS)(function))


def inlined(function: F) -> F:
    """As `compiled`, for a routine that is short or has one caller: passing its arrays costs too much."""
    return cast(F, register_jitable(_nrt=False, forceinline=True, **_OPTIONS)(function))


def spliced(function: F) -> F:
    """A phase of a `compiled` routine. It is not compiled by itself, which would repeat all that it calls."""
    return cast(F, register_jitable(inline="always")(function))


def allocating(function: F) -> F:
    """A routine that creates arrays."""
    return cast(F, register_jitable(_nrt=True, **_OPTIONS)(function))


def source_digest(*analyses: str) -> str:
    """A digest of every file that goes into the compiled code: the kernel's, and these packages beside it."""
    engine = Path(__file__).parents[1]
    folders = [engine / name for name in ("kernel", "hysteresis", *analyses)]
    sources = [*(path for folder in folders for path in sorted(folder.glob("*.py"))), engine / "tables.py"]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()


def entry_point(function: F) -> F:
    """A routine that Python calls, compiled once and cached on disk.

    numba drops its cache only when the routine's own file changes, but it keys the cache on the routine's
    closure too. So the routine must close over `source_digest()`. numba writes beside the source or else in
    the user's cache folder; where it can write in neither, each process compiles anew.
    """
    try:
        return cast(F, njit(cache=True, nogil=True, error_model="numpy")(function))
    except RuntimeError:
        return cast(F, njit(nogil=True, error_model="numpy")(function))
