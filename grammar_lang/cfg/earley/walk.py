"""Reading one derivation out of a chart, by following each item's first cause."""

from collections import Counter
from typing import NamedTuple

from grammar_lang.cfg.earley.chart import Chart, Item
from grammar_lang.cfg.earley.dots import AFTER_START, NOTHING
from grammar_lang.cfg.shortest import shortest
from grammar_lang.model.budget import Budget
from grammar_lang.model.grammar import Grammar
from grammar_lang.model.memo import memoized
from grammar_lang.model.runs import Token


class Walk(NamedTuple):
    """A leftmost derivation, as production numbers from 1, and the tokens that it derives."""

    rules: tuple[int, ...]
    tokens: tuple[Token, ...]
    is_ambiguous: bool


class _Part(NamedTuple):
    """The symbols before the dot of an item at a position, and then `last` for the next one."""

    item: Item
    position: int
    last: "_Part | None" = None


def walk(chart: Chart, budget: Budget) -> Walk:
    """The derivation of the sentence; after a rejection, of the longest start of one.

    A first cause is older than its item, so cycles in the grammar make none here. The input has
    another tree exactly if something on the way had a second cause.
    """
    dots, size = chart.dots, len(chart.dots)
    rules: list[int] = []
    tokens: list[Token] = []
    is_ambiguous = False
    # A number stands for a nonterminal that derives ε.
    pending: list[_Part | Token | int] = [_whole(chart)]
    while pending:
        budget.spend()
        task = pending.pop()
        if isinstance(task, Token):
            tokens.append(task)
        elif isinstance(task, int):
            production = shortest(chart.grammar).productions[task]
            rules.append(production + 1)
            pending += reversed(dots.table.bodies[production])
            is_ambiguous |= task in _doubly_empty(chart.grammar)
        else:
            is_ambiguous |= (task.position, task.item) in chart.twice
            item, position, last = _without_jump(chart, task)
            if dots.production[item % size] != NOTHING:
                rules.append(dots.production[item % size] + 1)
            if last:
                pending.append(last)
            while cause := chart.items[position][item]:
                is_ambiguous |= (position, item) in chart.twice
                earlier, passed = cause
                if isinstance(passed, int):
                    pending.append(_Part(passed, position))
                else:
                    pending.append(passed or dots.after[item % size - 1])
                item, position = item - 1, earlier
    return Walk(tuple(rules), tuple(tokens), is_ambiguous)


def _whole(chart: Chart) -> _Part:
    if chart.accepted_at is not None:
        return _Part(AFTER_START, chart.accepted_at)
    part = _Part(next(iter(chart.items[chart.last])), chart.last)
    while part.item > AFTER_START:
        part = _parent(chart, part)
    return part


def _without_jump(chart: Chart, part: _Part) -> _Part:
    """The same part, with the chain of completions that a jump left out."""
    _, passed = chart.items[part.position][part.item] or (0, None)
    if not isinstance(passed, int) or passed >= 0:
        return part
    chain = _parent(chart, _Part(~passed, part.position))
    while chain.item + 1 != part.item:
        chain = _parent(chart, chain)
    return chain


def _parent(chart: Chart, part: _Part) -> _Part:
    """The item that predicted this one."""
    origin, dot = divmod(part.item, len(chart.dots))
    return _Part(chart.waiting[origin][chart.dots.head[dot]][0], origin, part)


@memoized
def _doubly_empty(grammar: Grammar) -> set[int]:
    """The nonterminals with two productions that derive ε."""
    solved = shortest(grammar)
    rules = zip(solved.table.heads, solved.table.bodies, strict=True)
    counts = Counter(head for head, body in rules if solved.length_of(body) == 0)
    return {head for head, count in counts.items() if count > 1}
