"""From helpers back to the EBNF operators that they stand for: the reverse of expansion."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import TypeAlias

from grammar_lang.model.grammar import Grammar, Production
from grammar_lang.model.graphs import components
from grammar_lang.model.rules import Alternative, Group, Item, Ref, Repeat, Rule
from grammar_lang.model.symbols import Symbol

Folded: TypeAlias = Mapping[Symbol, tuple[Item, ...]]

# Past these, a helper reads better as a rule of its own; and shared helpers print exponentially.
_DEEPEST = 50
_LARGEST = 200_000


def fold(grammar: Grammar, *, leaving: Collection[Symbol] = ()) -> Folded:
    """The items that each helper's productions amount to. One that fits no operator is absent."""
    folded: dict[Symbol, tuple[Item, ...]] = {}
    depths: dict[Symbol, int] = {}
    sizes: dict[Symbol, int] = {}
    for helper, *others in helpers_inside_out(grammar):
        if others or helper in leaving:
            continue
        inner = [symbol for p in grammar.productions_of(helper) for symbol in p.rhs]
        depth = 1 + max((depths.get(symbol, 0) for symbol in inner), default=0)
        size = sum(sizes.get(symbol, 1) for symbol in inner)
        if depth <= _DEEPEST and size <= _LARGEST:
            items = _fold_one(grammar, helper, folded)
            if items is not None:
                folded[helper], depths[helper], sizes[helper] = items, depth, size
    return folded


def written_rules(grammar: Grammar, folded: Folded) -> Iterator[Rule]:
    """A rule for each run of productions with one left side, but for the folded helpers."""
    for lhs, run in groupby(grammar.productions, key=lambda production: production.lhs):
        if lhs[0] not in folded:
            yield Rule(tuple(map(Ref, lhs)), tuple(alternative_of(p, folded) for p in run))


def alternative_of(production: Production, folded: Folded) -> Alternative:
    items = [item for symbol in production.rhs for item in folded.get(symbol, (Ref(symbol),))]
    return Alternative(_with_plus(items), prec=production.prec)


def repeated_part(productions: Sequence[Production]) -> list[Production] | None:
    """For H → α H | β H | ε, the productions H → α | β. For anything else, None."""
    going_on = [production for production in productions if production.rhs]
    if len(going_on) in (0, len(productions)):
        return None
    if any(p.rhs[-1] != p.head or p.head in p.rhs[:-1] for p in going_on):
        return None
    return [production._replace(rhs=production.rhs[:-1]) for production in going_on]


def helpers_inside_out(grammar: Grammar) -> list[list[Symbol]]:
    """Groups of helpers that use each other, each after the helpers that it uses.

    One with a label is written as that, whatever it derives, so it is not among them.
    """
    helpers = [symbol for symbol, helper in grammar.helpers.items() if not helper.label]
    index = {helper: number for number, helper in enumerate(helpers)}
    uses = [
        [
            index[symbol]
            for p in grammar.productions_of(helper)
            for symbol in p.rhs
            if symbol in index
        ]
        for helper in helpers
    ]
    return [[helpers[number] for number in group] for group in components(uses)]


def _fold_one(grammar: Grammar, helper: Symbol, folded: Folded) -> tuple[Item, ...] | None:
    productions = grammar.productions_of(helper)
    if repeated := repeated_part(productions):
        return (Repeat(_operand(grammar, repeated, folded), 0, None),)
    if not productions or any(helper in production.rhs for production in productions):
        return None
    if len(productions) == 1:
        return alternative_of(productions[0], folded).items
    present = [production for production in productions if production.rhs]
    if 0 < len(present) < len(productions):
        return (Repeat(_operand(grammar, present, folded), 0, 1),)
    return (_group(productions, folded),)


def _operand(grammar: Grammar, productions: Sequence[Production], folded: Folded) -> Item:
    (first, *others), rhs = productions, productions[0].rhs
    if others or first.prec or len(rhs) != 1 or rhs[0] in grammar.helpers:
        return _group(productions, folded)
    return Ref(rhs[0])


def _group(productions: Iterable[Production], folded: Folded) -> Group:
    return Group(tuple(alternative_of(production, folded) for production in productions))


def _with_plus(items: Iterable[Item]) -> tuple[Item, ...]:
    """`x x*` as `x+`."""
    merged: list[Item] = []
    for item in items:
        if isinstance(item, Repeat) and (item.least, item.most) == (0, None):
            once: tuple[Item, ...] = (item.item,)
            if isinstance(item.item, Group) and len(item.item.alternatives) == 1:
                once = item.item.alternatives[0].items
            if once and tuple(merged[-len(once) :]) == once:
                merged[-len(once) :] = [item._replace(least=1)]
                continue
        merged.append(item)
    return tuple(merged)
