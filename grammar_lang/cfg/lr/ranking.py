"""Precedence levels that would settle a conflict the way most languages do."""

from collections.abc import Iterator
from typing import NamedTuple

from grammar_lang.cfg.lr.causes import Cause
from grammar_lang.cfg.lr.items import Items
from grammar_lang.cfg.lr.yacc import levels, ruling_terminal
from grammar_lang.model.grammar import Associativity, Production
from grammar_lang.model.graphs import bits
from grammar_lang.model.symbols import Symbol, terminal

# From the loosest to the tightest: operators, and the names that lexers give to them.
_CUSTOMS: tuple[tuple[Associativity, str], ...] = (
    ("left", ", ; comma"),
    ("right", "= := += -= *= /= assign"),
    ("right", "? : question colon"),
    ("left", "↔ <-> <=> iff"),
    ("right", "→ -> => implies arrow"),
    ("left", "|| ∨ or"),
    ("left", "xor ⊕"),
    ("left", "&& ∧ and"),
    ("right", "not ¬"),
    ("left", "| ∪ union"),
    ("left", "& ∩ intersect"),
    ("left", "== != <> ≠ eq ne neq"),
    ("left", "< > <= >= ≤ ≥ lt gt le ge"),
    ("left", "<< >> shl shr lshift rshift"),
    ("left", "+ - − plus minus add sub"),
    ("left", "* / % × · ÷ times star mul mult div divide slash mod"),
    ("left", ""),
    ("right", ""),
    ("right", "^ ** ↑ pow power"),
    ("left", ""),
)
_RANKS = {word: rank for rank, (_, words) in enumerate(_CUSTOMS) for word in words.split()}
_UNKNOWN, _PREFIX, _POSTFIX = (rank for rank, (_, words) in enumerate(_CUSTOMS) if not words)


class Level(NamedTuple):
    """A line to declare. `rank` places it among those of `customary_rank`."""

    associativity: Associativity
    terminals: tuple[Symbol, ...]
    rank: int


class Proposal(NamedTuple):
    """`levels` are the loosest first. `marked` has the productions that get a `%prec`."""

    levels: tuple[Level, ...]
    marked: tuple[tuple[Production, Symbol], ...] = ()


def proposals(items: Items, cause: Cause) -> Iterator[Proposal]:
    """The most customary first. None is known to settle the cause: that is for the caller."""
    if cause.shape == "operators":
        yield from _for_operators(items, cause)
    elif all(clash.shape == "dangling" for clash in cause.clashes):
        yield from _for_an_optional_ending(items, cause)


def customary_rank(operator: Symbol) -> int | None:
    """Higher binds tighter. `+`, `PLUS` and `T_PLUS` have the same."""
    return _RANKS.get(operator.name.lower().rpartition("_")[2])


def _for_operators(items: Items, cause: Cause) -> Iterator[Proposal]:
    declared, end = levels(items.grammar), items.table.end
    reductions = dict.fromkeys(items.production_of[clash.reduction] for clash in cause.clashes)
    ranks: dict[Symbol, int] = {}
    for clash in cause.clashes:
        operator = items.table.symbols[items.after[clash.rival]]
        is_postfix = clash.shape == "operators" and items.from_dot(clash.rival)[-1] < end
        ranks.setdefault(operator, _POSTFIX if is_postfix else _rank(operator))
    unary = _unused_name(items, "UNARY")
    marked = []
    for number in reductions:
        production, is_prefix = items.written(number), items.after[items.first_item[number]] < end
        ruler = ruling_terminal(production)
        if ruler is None or ruler in declared:
            continue
        if is_prefix and len(production.rhs) == 2 and ruler in ranks:
            marked.append((production, unary))
        else:
            ranks.setdefault(ruler, _prefix_rank(production, ruler) if is_prefix else _rank(ruler))
    ranks = {operator: rank for operator, rank in ranks.items() if operator not in declared}
    if marked:
        yield Proposal(_levels(ranks | {unary: _PREFIX}), tuple(marked))
    plain = _levels(ranks)
    yield Proposal(plain)
    if len(plain) == 1 and len(plain[0].terminals) == 1 and not marked:
        other: Associativity = "right" if plain[0].associativity == "left" else "left"
        yield Proposal((plain[0]._replace(associativity=other),))


def _rank(operator: Symbol) -> int:
    rank = customary_rank(operator)
    return _UNKNOWN if rank is None else rank


def _prefix_rank(production: Production, ruler: Symbol) -> int:
    """A longer opening, as in `let x = E in E`, reaches as far right as it can."""
    if len(production.rhs) > 2:
        return -1
    return _RANKS["not"] if customary_rank(ruler) == _RANKS["not"] else _PREFIX


def _levels(ranks: dict[Symbol, int]) -> tuple[Level, ...]:
    return tuple(
        Level(
            _CUSTOMS[rank][0] if rank >= 0 else "right",
            tuple(operator for operator in ranks if ranks[operator] == rank),
            rank,
        )
        for rank in sorted(set(ranks.values()))
    )


def _for_an_optional_ending(items: Items, cause: Cause) -> Iterator[Proposal]:
    """On one `%right` line the ending is shifted, and so it goes to the innermost construct."""
    production = items.written(items.production_of[cause.clashes[0].reduction])
    endings = tuple(items.table.symbols[number] for number in bits(cause.lookaheads))
    fresh = tuple(ending for ending in endings if ending not in levels(items.grammar))
    ruler = ruling_terminal(production)
    if ruler in levels(items.grammar):
        yield Proposal((Level("right", fresh, len(_CUSTOMS)),))
    elif ruler and ruler.name.isidentifier():
        yield Proposal((Level("right", tuple(dict.fromkeys((ruler, *fresh))), -1),))
    else:
        # A bracket ends many other productions, which should not get a precedence by the way.
        yield Proposal((Level("right", fresh, -1),), ((production, endings[0]),))


def _unused_name(items: Items, name: str) -> Symbol:
    taken = {s.name for s in (*items.source.terminals, *items.source.nonterminals)}
    taken.update(symbol.name for symbol in levels(items.source))
    while name in taken:
        name += "_"
    return terminal(name)
