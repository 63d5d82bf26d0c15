"""Dotted productions, numbered so that moving the dot adds one."""

from collections.abc import Iterable

from grammar_lang.cfg.sets import sets
from grammar_lang.cfg.usefulness import productive_flags
from grammar_lang.model.grammar import Grammar
from grammar_lang.model.memo import memoized

NOTHING = -1
"""The symbol after a dot at the end; and the head and number of the added production S' → S."""

BEFORE_START, AFTER_START = 0, 1


class Dots:
    """The lists are by dot. `viable` is the bit set of lookaheads with which it can lead on.

    Unproductive productions are left out, so that whatever is read begins some sentence.
    """

    def __init__(self, grammar: Grammar) -> None:
        self.sets = sets(grammar)
        self.table = table = self.sets.table
        self.after = [table.roots[0], NOTHING]
        self.production = [NOTHING, NOTHING]
        self.head = [NOTHING, NOTHING]
        self.viable = [-1, 1 << table.end]
        self.first_dot: dict[int, int] = {}
        # A nonterminal's first dots, by the terminal after them, or else under NOTHING.
        self._openings: list[dict[int, list[int]]] = [{} for _ in table.symbols]
        productive = productive_flags(grammar)
        for production, body in enumerate(table.bodies):
            if all(productive[symbol] for symbol in body):
                self._add(production, table.heads[production], body)

    def __len__(self) -> int:
        return len(self.after)

    def openings(self, head: int, terminals: Iterable[int] | None) -> list[int]:
        """The first dots of `head`, less those before a terminal that is not in `terminals`."""
        openings = self._openings[head]
        keys = openings if terminals is None else (*terminals, NOTHING)
        return sorted([dot for key in keys for dot in openings.get(key, ())])

    def _add(self, production: int, head: int, body: tuple[int, ...]) -> None:
        dot = self.first_dot[production] = len(self.after)
        self.after += (*body, NOTHING)
        self.production += [production] * (len(body) + 1)
        self.head += [head] * (len(body) + 1)
        viable = [self.sets.follow_masks[head]]
        for symbol in reversed(body):
            first = self.sets.first_masks[symbol]
            viable.append(first | viable[-1] if self.sets.nullable[symbol] else first)
        self.viable += reversed(viable)
        if body:
            key = body[0] if body[0] < self.table.end else NOTHING
            self._openings[head].setdefault(key, []).append(dot)


@memoized
def dots_of(grammar: Grammar) -> Dots:
    return Dots(grammar)
