"""The LL(1) table: which productions of a nonterminal to choose on each lookahead."""

from grammar_lang.cfg.sets import sets
from grammar_lang.model.grammar import Grammar
from grammar_lang.model.graphs import bits
from grammar_lang.model.memo import memoized


@memoized
def ll1_row(grammar: Grammar, head: int) -> dict[int, list[int]]:
    """M[head, ·], in the numbers of `cfg.numbering`. Two productions in a cell are a conflict.

    The table is built a row at a time, as a parser visits few rows of a large grammar.
    """
    solved = sets(grammar)
    row: dict[int, list[int]] = {}
    for production in solved.table.productions_of[head]:
        for lookahead in bits(solved.predict_of(head, solved.table.bodies[production])):
            row.setdefault(lookahead, []).append(production)
    return row
