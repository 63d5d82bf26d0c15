"""The table-driven LL(1) parser."""

from collections.abc import Sequence
from functools import cache

from grammar_lang.cfg.derivations import tree_of
from grammar_lang.cfg.ll.conflicts import is_ll1, ll1_conflicts
from grammar_lang.cfg.ll.table import ll1_row
from grammar_lang.cfg.recursion import left_recursive
from grammar_lang.cfg.sets import sets
from grammar_lang.cfg.stacks import Stack, pushed, shown, top_down
from grammar_lang.cfg.usefulness import reachable_flags
from grammar_lang.model.budget import Budget
from grammar_lang.model.errors import LimitExceededError, NotApplicableError
from grammar_lang.model.grammar import Grammar
from grammar_lang.model.runs import Run, Step, Token
from grammar_lang.model.symbols import terminal

METHOD = "ll1"
MAX_MOVES = 5_000_000
_SHOWN_SYMBOLS = 30


def parse_ll1(
    grammar: Grammar, tokens: Sequence[Token], *, trace: bool = True, limit: int = MAX_MOVES
) -> Run:
    """Stacks are shown top first. Raises `NotApplicableError` unless the grammar is LL(1)."""
    require_ll1(grammar)
    try:
        return _parse(grammar, tuple(tokens), trace, Budget(limit, "moves"))
    except LimitExceededError as error:
        return Run(METHOD, tuple(tokens), None, note=str(error))


def require_ll1(grammar: Grammar) -> None:
    if not is_ll1(grammar):
        raise NotApplicableError(f"the grammar is not LL(1): {obstacle(grammar)}")


def obstacle(grammar: Grammar) -> str:
    """Why a grammar that is not LL(1) is not, as a clause."""
    index, reached = sets(grammar).table.index, reachable_flags(grammar)
    for symbol in left_recursive(grammar):
        if reached[index[symbol]]:
            return f"{grammar.show(symbol)} is left-recursive"
    conflict = ll1_conflicts(grammar)[0]
    first, second = map(grammar.show_production, conflict.productions[:2])
    return f"{first} and {second} both fit the lookahead {grammar.show(conflict.lookaheads[0])}"


def _parse(grammar: Grammar, tokens: tuple[Token, ...], trace: bool, budget: Budget) -> Run:
    table = sets(grammar).table
    end = table.end
    show = cache(lambda symbol: grammar.show(table.symbols[symbol]))
    row = cache(lambda head: ll1_row(grammar, head))
    expansion = cache(lambda production: _expansion(grammar, production))
    unread = [*(table.index.get(terminal(token.name), -1) for token in tokens), end]
    stack = matched = pushed((table.roots[0], end), None)
    steps: list[Step] = []
    rules: list[int] = []
    position = 0
    while stack:
        budget.spend()
        (top, below), lookahead = stack, unread[position]
        cell = (show(top), show(lookahead)) if top > end and lookahead >= 0 else None
        if top == lookahead:
            step = Step(position, "accept" if top == end else f"match {show(top)}")
            position, matched, following = position + 1, below, below
        elif top > end and lookahead in row(top):
            (production,) = row(top)[lookahead]
            rules.append(production + 1)
            step = Step(position, expansion(production), cell=cell)
            following = pushed(table.bodies[production], below)
        else:
            why = f"M[{', '.join(cell)}] is empty" if cell else f"{show(top)} does not match"
            steps += [Step(position, f"reject: {why}", shown(stack, show), cell=cell)] * trace
            expected = _expected(grammar, matched)
            return Run(METHOD, tokens, False, tuple(steps), tuple(rules), None, position, expected)
        if trace:
            steps.append(step._replace(stack=shown(stack, show)))
        stack = following
    return Run(METHOD, tokens, True, tuple(steps), tuple(rules), tree_of(grammar, rules, tokens))


def _expansion(grammar: Grammar, number: int) -> str:
    production = grammar.productions[number]
    text = grammar.show_production(production._replace(rhs=production.rhs[:_SHOWN_SYMBOLS]))
    return f"expand by {number + 1}: {text}{' …' * (len(production.rhs) > _SHOWN_SYMBOLS)}"


def _expected(grammar: Grammar, matched: "Stack[int]") -> tuple[str, ...]:
    """From the stack as the last match left it: ε-rules applied since then have hidden some."""
    solved = sets(grammar)
    first, _ = solved.first_of(top_down(matched))
    return tuple(map(grammar.spell, solved.table.members(first)))
