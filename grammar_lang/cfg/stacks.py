"""Stacks as linked lists, so that keeping every configuration of a run costs no copying."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import TypeAlias, TypeVar

_T = TypeVar("_T")

Stack: TypeAlias = "tuple[_T, Stack[_T]] | None"
SHOWN_DEPTH = 40


def pushed(symbols: Sequence[_T], stack: "Stack[_T]") -> "Stack[_T]":
    """The stack with the symbols on it, the first on top."""
    for symbol in reversed(symbols):
        stack = (symbol, stack)
    return stack


def top_down(stack: "Stack[_T]") -> Iterator[_T]:
    while stack:
        symbol, stack = stack
        yield symbol


def shown(stack: "Stack[_T]", show: Callable[[_T], str]) -> tuple[str, ...]:
    """For a trace: top first, and only so deep, or the trace of a long input is quadratic."""
    words = tuple(map(show, islice(top_down(stack), SHOWN_DEPTH + 1)))
    return (*words[:SHOWN_DEPTH], "…") if len(words) > SHOWN_DEPTH else words
