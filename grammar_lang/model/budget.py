"""Limits on work that can blow up, and cancellation of that work."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from grammar_lang.model.errors import LimitExceededError

MAX_FILE_BYTES = 5_000_000
MAX_PRODUCTIONS = 50_000
MAX_NESTING = 200
MAX_STATES = 200_000

_POLL_EVERY = 256
_is_cancelled: ContextVar[Callable[[], bool] | None] = ContextVar("is_cancelled", default=None)


class Cancelled(BaseException):
    """Nobody wants the answer any more. Not an `Exception`, so that no handler mistakes it."""


class Budget:
    """Counts units of work, and stops the work at a limit or when it is cancelled.

    `Budget(200_000, "states")` fails with "not decided within 200,000 states". Budgets count
    work and never time, so that the same input always gives the same answer.
    """

    __slots__ = ("_next_check", "limit", "message", "spent")

    def __init__(self, limit: int, unit: str, *, outcome: str = "not decided within") -> None:
        self.limit = limit
        self.message = f"{outcome} {limit:,} {unit}"
        self.spent = 0
        self._next_check = 0

    def spend(self, amount: int = 1) -> None:
        self.spent += amount
        if self.spent > self._next_check:
            if self.spent > self.limit:
                raise LimitExceededError(self.message)
            self._next_check = min(self.spent + _POLL_EVERY, self.limit)
            check_cancelled()


def check_cancelled() -> None:
    """Raise `Cancelled` if the work in progress has been called off."""
    is_cancelled = _is_cancelled.get()
    if is_cancelled is not None and is_cancelled():
        raise Cancelled


@contextmanager
def cancellable(is_cancelled: Callable[[], bool]) -> Iterator[None]:
    """Make every budget spent inside the block poll `is_cancelled`."""
    token = _is_cancelled.set(is_cancelled)
    try:
        yield
    finally:
        _is_cancelled.reset(token)
