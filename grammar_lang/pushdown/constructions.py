"""The two pushdown automata of a context-free grammar. Move n is that of production n."""

from grammar_lang.cfg.numbering import require_context_free
from grammar_lang.model.grammar import Grammar
from grammar_lang.model.memo import memoized
from grammar_lang.model.pushdown import Move, Pushdown
from grammar_lang.model.symbols import END, Symbol

_STATE, _FINAL = "q", "r"


def top_down_pushdown(grammar: Grammar) -> Pushdown:
    """One state. It expands the nonterminal on top or matches the terminal, to an empty stack."""
    name = stack_names(grammar)
    expansions = [
        Move(_STATE, None, (name[p.head],), _STATE, tuple(name[s] for s in p.rhs), p.span)
        for p in grammar.productions
    ]
    matches = [Move(_STATE, t.name, (name[t],), _STATE, ()) for t in grammar.terminals]
    return Pushdown((_STATE,), (_STATE,), (), (name[grammar.start],), (*expansions, *matches))


def bottom_up_pushdown(grammar: Grammar) -> Pushdown:
    """It shifts terminals and reduces right sides, and ends once only the start symbol is left."""
    name = stack_names(grammar)
    reductions = [
        Move(_STATE, None, tuple(name[s] for s in p.rhs[::-1]), _STATE, (name[p.head],), p.span)
        for p in grammar.productions
    ]
    shifts = [Move(_STATE, t.name, (), _STATE, (name[t],)) for t in grammar.terminals]
    ending = Move(_STATE, None, (name[grammar.start], name[END]), _FINAL, ())
    moves = (*reductions, *shifts, ending)
    return Pushdown((_STATE, _FINAL), (_STATE,), (_FINAL,), (name[END],), moves)


@memoized
def stack_names(grammar: Grammar) -> dict[Symbol, str]:
    """A different name for each symbol, and for the bottom of the stack under `END`."""
    require_context_free(grammar)
    symbols = (*grammar.terminals, *grammar.nonterminals)
    taken = {symbol.name for symbol in symbols}
    owners: dict[str, Symbol] = {}
    for symbol in (*symbols, END):
        name = symbol.name or "Z"
        if name in owners:
            while name in taken:
                name += "'"
            taken.add(name)
        owners[name] = symbol
    return {symbol: name for name, symbol in owners.items()}
