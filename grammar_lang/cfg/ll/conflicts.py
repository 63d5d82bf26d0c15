"""LL(1) conflicts: productions of one nonterminal whose predict sets overlap."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from grammar_lang.cfg.recursion import left_recursive
from grammar_lang.cfg.sets import Sets, sets
from grammar_lang.cfg.usefulness import reachable_flags
from grammar_lang.model.grammar import Grammar, Production
from grammar_lang.model.graphs import bits
from grammar_lang.model.memo import memoized
from grammar_lang.model.symbols import Symbol


class Conflict(NamedTuple):
    """The `productions` that all claim each of the `lookaheads`.

    `by_follow` are those among them that claim it only because they are nullable.
    """

    productions: tuple[Production, ...]
    by_follow: tuple[Production, ...]
    lookaheads: tuple[Symbol, ...]

    @property
    def head(self) -> Symbol:
        return self.productions[0].head

    @property
    def kind(self) -> Literal["FIRST/FIRST", "FIRST/FOLLOW"]:
        """Two nullable productions have ε in both their FIRST sets."""
        by_first = len(self.productions) - len(self.by_follow)
        return "FIRST/FOLLOW" if by_first == 1 else "FIRST/FIRST"


@memoized
def ll1_conflicts(grammar: Grammar) -> tuple[Conflict, ...]:
    """The conflicts of the nonterminals that can be reached, in source order."""
    return tuple(_conflicts(grammar))


def is_ll1(grammar: Grammar) -> bool:
    if any(_conflicts(grammar)):
        return False
    index, reached = sets(grammar).table.index, reachable_flags(grammar)
    return not any(reached[index[symbol]] for symbol in left_recursive(grammar))


def _conflicts(grammar: Grammar) -> Iterator[Conflict]:
    solved, reached = sets(grammar), reachable_flags(grammar)
    for head in solved.table.nonterminals:
        if reached[head] and len(solved.table.productions_of[head]) > 1:
            for claimants, lookaheads in _contested(solved, head).items():
                yield Conflict(
                    tuple(grammar.productions[number] for number, _ in claimants),
                    tuple(grammar.productions[n] for n, by_follow in claimants if by_follow),
                    tuple(solved.table.symbols[lookahead] for lookahead in lookaheads),
                )


def _contested(solved: Sets, head: int) -> dict[tuple[tuple[int, bool], ...], list[int]]:
    """The lookaheads with several claims, grouped by who claims them and whether by FOLLOW."""
    claims = []
    seen = contested = 0
    for number in solved.table.productions_of[head]:
        first, is_nullable = solved.first_of(solved.table.bodies[number])
        predict = first | solved.follow_masks[head] if is_nullable else first
        contested |= seen & predict
        seen |= predict
        claims.append((number, first, predict))
    claimants: dict[int, list[tuple[int, bool]]] = {}
    for number, first, predict in claims if contested else ():
        for lookahead in bits(predict & contested):
            claimants.setdefault(lookahead, []).append((number, not first >> lookahead & 1))
    groups: dict[tuple[tuple[int, bool], ...], list[int]] = {}
    for lookahead, group in claimants.items():
        groups.setdefault(tuple(group), []).append(lookahead)
    return groups
