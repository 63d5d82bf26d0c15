"""Which states, stack tops and moves a pushdown automaton can meet, on any input at all."""

from typing import NamedTuple

from grammar_lang.model.budget import MAX_STATES, Budget
from grammar_lang.model.memo import memoized
from grammar_lang.model.pushdown import Move, Pushdown
from grammar_lang.pushdown.reachability import Reachability


class Usage(NamedTuple):
    """`tops` has each state that is reached, and what can top the stack there: None if empty."""

    tops: dict[str, list[str | None]]
    unused: tuple[Move, ...]


@memoized
def usage(pushdown: Pushdown) -> Usage:
    reach = Reachability(pushdown, None, Budget(MAX_STATES, "steps"))
    tops: dict[str, dict[str | None, None]] = {}
    used: set[int | None] = set()
    for fact in reach.ways:
        used.update(operation.move for operation in reach.operations(fact))
        if isinstance(fact.control, str):
            tops.setdefault(fact.control, {})[fact.frame.symbol] = None
    unused = tuple(move for number, move in enumerate(pushdown.moves) if number not in used)
    return Usage({state: list(symbols) for state, symbols in tops.items()}, unused)
