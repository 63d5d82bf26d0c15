"""Earley's sets (1970), with one token of lookahead.

Nullable symbols are stepped over (Aycock and Horspool, 2002), and right recursion is completed in
one jump (Leo, 1991), which makes it linear. The input may offer several tokens at one place, so
that a text can be parsed before it is known where its tokens end.
"""

from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from typing import NamedTuple, TypeAlias

from grammar_lang.cfg.earley.dots import AFTER_START, BEFORE_START, NOTHING, dots_of
from grammar_lang.model.budget import Budget
from grammar_lang.model.grammar import Grammar
from grammar_lang.model.runs import Token
from grammar_lang.model.symbols import terminal

Item: TypeAlias = int
"""A dot and the position where its production began: `origin * len(dots) + dot`."""

Cause: TypeAlias = tuple[int, Token | Item | None] | None
"""How an item first came about: None if it was predicted. Otherwise the position of the item one
dot back, and what the dot passed: a token, a completed item, or None for ε. After a jump, the
completed item is the one at the bottom of the chain, complemented."""


class Choices(NamedTuple):
    """The tokens that can be read at a position, each with the later position that it leads to."""

    tokens: Sequence[tuple[Token, int]]
    may_end: bool


Lattice: TypeAlias = Callable[[int], Choices]


class Chart:
    """`items` and `waiting` are by position. `twice` has the items that came about in two ways.

    `last` is the furthest position reached, and `accepted_at` the end of a sentence. A `plain`
    chart uses neither lookahead nor jumps, and so has the sets that a textbook shows.
    """

    def __init__(self, grammar: Grammar, lattice: Lattice, budget: Budget, *, plain: bool) -> None:
        self.grammar = grammar
        self.dots = dots_of(grammar)
        self.items: dict[int, dict[Item, Cause]] = {}
        self.waiting: dict[int, dict[int, list[Item]]] = {}
        self.twice: set[tuple[int, Item]] = set()
        self.last = 0
        self.accepted_at: int | None = None
        self._budget = budget
        self._plain = plain
        self._tops: dict[tuple[int, int], Item | None] = {}
        self._fill(lattice)

    def expected(self) -> list[int]:
        """The terminals that could follow the furthest position of a rejected input."""
        end = self.dots.table.end
        found = sorted(symbol for symbol in self.waiting[self.last] if symbol < end)
        return [*found, end] if AFTER_START in self.items[self.last] else found

    def _fill(self, lattice: Lattice) -> None:
        table = self.dots.table
        scanned: dict[int, dict[Item, Cause]] = {0: {BEFORE_START: None}}
        positions = [0]
        while positions:
            position = self.last = heappop(positions)
            kernel = scanned.pop(position)
            tokens, may_end = lattice(position)
            numbers = [table.index.get(terminal(token.name), NOTHING) for token, _ in tokens]
            lookaheads = {*numbers, table.end if may_end else NOTHING} - {NOTHING}
            self._close(position, kernel, None if self._plain else lookaheads)
            if may_end and AFTER_START in self.items[position]:
                self.accepted_at = position
                return
            for number, (token, target) in zip(numbers, tokens, strict=True):
                for item in self.waiting[position].get(number, ()):
                    if target not in scanned:
                        scanned[target] = {}
                        heappush(positions, target)
                    scanned[target].setdefault(item + 1, (position, token))
            if not positions and not self._plain:
                # The lookahead hid all that the input could have gone on with.
                self._close(position, kernel, None)

    def _close(self, position: int, kernel: dict[Item, Cause], lookaheads: set[int] | None) -> None:
        dots, spend = self.dots, self._budget.spend
        size, end, viable = len(dots), dots.table.end, dots.viable
        mask = -1 if lookaheads is None else sum(1 << number for number in lookaheads)
        items = self.items[position] = {i: c for i, c in kernel.items() if viable[i % size] & mask}
        waiting = self.waiting[position] = {}
        completed: dict[tuple[int, int], Item] = {}
        queue = list(items)

        def add(item: Item, cause: Cause) -> None:
            if item in items:
                self.twice.add((position, item))
            elif viable[item % size] & mask:
                items[item] = cause
                queue.append(item)

        for item in queue:
            spend()
            origin, dot = divmod(item, size)
            symbol = dots.after[dot]
            if symbol != NOTHING:
                if symbol > end and symbol not in waiting:
                    openings = dots.openings(symbol, lookaheads)
                    spend(len(openings) // 4)
                    for opening in openings:
                        add(position * size + opening, None)
                waiting.setdefault(symbol, []).append(item)
                if dots.sets.nullable[symbol]:
                    add(item + 1, (position, None))
            elif origin < position:
                head = dots.head[dot]
                if (first := completed.setdefault((origin, head), item)) != item:
                    self.twice.add((position, first))
                elif not self._plain and (top := self._top(origin, head)) is not None:
                    add(top, (origin, ~item))
                else:
                    parents, cause = self.waiting[origin].get(head, ()), (origin, item)
                    spend(len(parents))
                    for parent in parents:
                        add(parent + 1, cause)

    def _top(self, origin: int, head: int) -> Item | None:
        """Where completing `head` must lead, while a lone item waits and has nothing after it."""
        dots, size = self.dots, len(self.dots)
        chain: list[tuple[tuple[int, int], Item]] = []
        while (origin, head) not in self._tops:
            parents = self.waiting[origin].get(head, ())
            if len(parents) != 1 or dots.after[parents[0] % size + 1] != NOTHING:
                self._tops[origin, head] = None
                break
            chain.append(((origin, head), parents[0] + 1))
            origin, head = parents[0] // size, dots.head[parents[0] % size]
        top = self._tops[origin, head]
        for key, item in reversed(chain):
            top = self._tops[key] = item if top is None else top
        return top
