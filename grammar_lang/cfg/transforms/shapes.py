"""Compares productions whatever their helpers are named: `a*` is `a*` wherever it stands."""

from collections.abc import Callable, Hashable
from typing import TypeAlias

from grammar_lang.cfg.transforms.folding import helpers_inside_out
from grammar_lang.model.grammar import Grammar, Production
from grammar_lang.model.symbols import Symbol

Shape: TypeAlias = tuple[Hashable, ...]

# Spelling out nested `x x` doubles at each level.
_LONGEST_SPELLED_OUT = 100_000


class Shapes:
    """Numbers helpers by their structure, alike for all the grammars that it is shown.

    If `loose`, a helper with one production counts as that production: `a+` equals `a a*`.
    """

    def __init__(self, *, loose: bool = True) -> None:
        self._loose = loose
        self._numbers: dict[Hashable, int] = {}

    def of_helpers(self, grammar: Grammar) -> dict[Symbol, Shape]:
        known: dict[Symbol, Shape] = {
            symbol: (("label", helper.label),)
            for symbol, helper in grammar.helpers.items()
            if helper.label
        }
        for helper, *others in helpers_inside_out(grammar):
            if others:
                continue
            known[helper] = ("itself",)
            bodies = list(dict.fromkeys(_shape(p, known) for p in grammar.productions_of(helper)))
            is_sequence = len(bodies) == 1 and "itself" not in bodies[0]
            if self._loose and is_sequence and len(bodies[0]) < _LONGEST_SPELLED_OUT:
                known[helper] = bodies[0]
            else:
                structure = tuple(sorted(bodies, key=lambda body: not body))
                known[helper] = (self._numbers.setdefault(structure, len(self._numbers)),)
        return known

    def of_productions(self, grammar: Grammar) -> Callable[[Production], Shape]:
        """What gives the shape of a right side, with its `%prec`."""
        known = self.of_helpers(grammar)
        return lambda production: _shape(production, known)

    def agree(self, one: Grammar, other: Grammar) -> bool:
        """Whether both have the same rules, in any order."""
        return self._rules(one) == self._rules(other)

    def _rules(self, grammar: Grammar) -> set[tuple[tuple[Symbol, ...], Shape]]:
        shape = self.of_productions(grammar)
        return {(p.lhs, shape(p)) for p in grammar.productions if p.head not in grammar.helpers}


def _shape(production: Production, known: dict[Symbol, Shape]) -> Shape:
    shape: Shape = production.rhs
    if known:
        shape = tuple([part for symbol in production.rhs for part in known.get(symbol, (symbol,))])
    return (*shape, "%prec", production.prec) if production.prec else shape
