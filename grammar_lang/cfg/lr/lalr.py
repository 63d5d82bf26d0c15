"""LALR(1) lookaheads, by DeRemer and Pennello, "Efficient computation of LALR(1) look-ahead sets".

A *goto* (p, A) is a move of the LR(0) automaton on a nonterminal. Follow(p, A) has the terminals
that can be read just after it, and the Follow of each goto that it *includes*: (p', B), where
B → β A γ, γ is nullable, and β leads from p' to p. A reduction by B → ω in state q *looks back*
to each (p', B) from which ω leads to q, and its lookaheads are the union of their Follow sets.
"""

from collections.abc import Callable
from dataclasses import dataclass
from operator import itemgetter
from typing import NamedTuple

from grammar_lang.cfg.lr.automaton import LRAutomaton
from grammar_lang.cfg.usefulness import nullable_flags
from grammar_lang.model.budget import Budget, check_cancelled
from grammar_lang.model.graphs import propagate
from grammar_lang.model.memo import memoized

_MAX_STEPS = 10_000_000


@dataclass(frozen=True, eq=False)
class Lookaheads:
    """`reductions` has, by state, the lookaheads of each completed production.

    `gotos` has, by state, the place in `follow` of each nonterminal's goto.
    """

    reductions: list[dict[int, int]]
    gotos: list[dict[int, int]]
    follow: list[int]


@memoized
def lalr_lookaheads(automaton: LRAutomaton) -> Lookaheads:
    relations = _Relations(automaton)
    check_cancelled()
    follow = propagate(relations.includes, relations.read)
    reductions = [dict.fromkeys(completed, 0) for completed in automaton.completed]
    for node, ends in relations.lookback:
        terminals = follow[node]
        for state, production in ends:
            reductions[state][production] |= terminals
    return Lookaheads(reductions, relations.gotos, follow)


@memoized
def kernel_lookaheads(automaton: LRAutomaton) -> list[dict[int, int]]:
    """By state, the lookaheads of each kernel item. The table needs none of this; a reader does."""
    items, moves, found = automaton.items, automaton.moves, lalr_lookaheads(automaton)
    masks = [dict.fromkeys(kernel, 0) for kernel in automaton.kernels]
    for root, production in enumerate(items.added):
        item, end = items.first_item[production], 1 << items.table.end
        masks[root][item] = masks[moves[root][items.after[item]]][item + 1] = end
    for origin, gotos in enumerate(found.gotos):
        check_cancelled()
        for head, goto in gotos.items():
            for production in items.table.productions_of[head]:
                state = origin
                for item, symbol in enumerate(
                    items.bodies[production], items.first_item[production]
                ):
                    state = moves[state][symbol]
                    masks[state][item + 1] |= found.follow[goto]
    return masks


class _Fan(NamedTuple):
    """Productions of one nonterminal that are walked together.

    Gotos from which the `first_steps` are the same have the same walks, so those are made once:
    a list of 400 keywords is walked from a few states and not from hundreds. `walked` has the
    node that stands for all such gotos.
    """

    productions: list[int]
    first_steps: Callable[[dict[int, int]], object]
    walked: dict[object, int]
    steps: int


class _Relations:
    """`includes` and `read` are by node: the gotos first, then the nodes that fans share."""

    def __init__(self, automaton: LRAutomaton) -> None:
        self.automaton = automaton
        self.items = items = automaton.items
        self.nullable = nullable_flags(items.grammar)
        self.budget = Budget(_MAX_STEPS, "steps", outcome="the LALR(1) lookaheads take more than")
        self.gotos: list[dict[int, int]] = []
        self.read: list[int] = []
        self._number_gotos()
        self.includes: list[list[int]] = [[] for _ in self.read]
        self.lookback: list[tuple[int, list[tuple[int, int]]]] = []
        self.tails = [self._tail(body) for body in items.table.bodies]
        origins: dict[int, list[int]] = {}
        for state, gotos in enumerate(self.gotos):
            for head in gotos:
                origins.setdefault(head, []).append(state)
        for head, states in origins.items():
            self._relate(head, states)

    def _number_gotos(self) -> None:
        """Read(p, A) depends only on the state that the goto leads to, so it is solved by state."""
        automaton, nullable = self.automaton, self.nullable
        states = list(zip(automaton.predicted, automaton.moves, strict=True))
        reads = [[moves[head] for head in heads if nullable[head]] for heads, moves in states]
        read = propagate(reads, automaton.shifts)
        for heads, moves in states:
            self.gotos.append({head: goto for goto, head in enumerate(heads, len(self.read))})
            self.read += [read[moves[head]] for head in heads]

    def _tail(self, body: tuple[int, ...]) -> int:
        """The first position that holds a nonterminal with only nullable symbols after it."""
        position = len(body)
        while position and self.nullable[body[position - 1]]:
            position -= 1
        return position - (position > 0 and body[position - 1] > self.items.table.end)

    def _relate(self, head: int, origins: list[int]) -> None:
        bodies, includes, moves = self.items.bodies, self.includes, self.automaton.moves
        productions = self.items.table.productions_of[head]
        empty = [p for p in productions if not bodies[p]]
        leading = [bodies[p][0] for p in productions if bodies[p] and not self.tails[p]]
        fans = self._fans(productions)
        for state in origins:
            gotos = self.gotos[state]
            goto = gotos[head]
            for symbol in leading:
                includes[gotos[symbol]].append(goto)
            if empty:
                self.lookback.append((goto, [(state, production) for production in empty]))
            for fan in fans:
                targets = fan.first_steps(moves[state])
                if targets not in fan.walked:
                    fan.walked[targets] = self._walk(fan, state)
                includes[fan.walked[targets]].append(goto)

    def _fans(self, productions: list[int]) -> list[_Fan]:
        """Those that begin with a terminal go apart, as their first steps seldom differ."""
        bodies, end = self.items.bodies, self.items.table.end
        groups: dict[bool, list[int]] = {}
        for production in productions:
            if bodies[production]:
                groups.setdefault(bodies[production][0] < end, []).append(production)
        return [
            _Fan(
                group,
                itemgetter(*{bodies[production][0] for production in group}),
                {},
                sum(len(bodies[production]) for production in group),
            )
            for group in groups.values()
        ]

    def _walk(self, fan: _Fan, origin: int) -> int:
        self.budget.spend(fan.steps)
        bodies, moves, tails = self.items.bodies, self.automaton.moves, self.tails
        node = len(self.read)
        self.read.append(0)
        self.includes.append([])
        ends = []
        for production in fan.productions:
            state, body, tail = origin, bodies[production], tails[production] or 1
            for symbol in body[:tail]:
                state = moves[state][symbol]
            for symbol in body[tail:]:
                self.includes[self.gotos[state][symbol]].append(node)
                state = moves[state][symbol]
            ends.append((state, production))
        self.lookback.append((node, ends))
        return node
