"""Lets a calculation be rehearsed: taken as far as its first long solve, to find what it would refuse on the way."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_REHEARSING = ContextVar("rehearsing", default=False)


class Postponed(BaseException):
    """A rehearsal has gone as far as it can. It is no `Exception`, so that no method takes it for a failed solve."""


def begin_long_solve() -> None:
    """Mark the start of work that may take seconds. A rehearsal ends here, so refuse bad input before this call."""
    if _REHEARSING.get():
        raise Postponed


@contextmanager
def rehearsal() -> Iterator[None]:
    """Within this block, `begin_long_solve` raises `Postponed`."""
    token = _REHEARSING.set(True)
    try:
        yield
    finally:
        _REHEARSING.reset(token)
