"""The Earley parser: a verdict, a tree and a trace for any context-free grammar."""

from collections.abc import Iterator, Sequence
from functools import cache

from grammar_lang.cfg.derivations import tree_of
from grammar_lang.cfg.earley.chart import Cause, Chart, Choices, Lattice
from grammar_lang.cfg.earley.dots import AFTER_START, dots_of
from grammar_lang.cfg.earley.walk import walk
from grammar_lang.model.budget import Budget
from grammar_lang.model.errors import LimitExceededError
from grammar_lang.model.grammar import Grammar
from grammar_lang.model.runs import Run, Step, Token

METHOD = "earley"
AMBIGUOUS = "the input has more than one tree"
MAX_ITEMS = 5_000_000

_COURSE_TOKENS = 40
_COURSE_PRODUCTIONS = 200
_AROUND_THE_DOT = 12


def parse_earley(
    grammar: Grammar, tokens: Sequence[Token], *, trace: bool = True, limit: int = MAX_ITEMS
) -> Run:
    """`rules` are those of the leftmost derivation. `note` is `AMBIGUOUS` if there is another.

    Each step of the trace is one item, with the position where it began, as its `stack`.
    """
    tokens = tuple(tokens)
    budget = Budget(limit, "items")

    def lattice(at: int) -> Choices:
        return Choices([(tokens[at], at + 1)], False) if at < len(tokens) else Choices([], True)

    try:
        chart = Chart(grammar, lattice, budget, plain=trace and shows_every_item(grammar, tokens))
        found = None if chart.accepted_at is None else walk(chart, budget)
    except LimitExceededError as error:
        return Run(METHOD, tokens, None, note=str(error))
    steps = tuple(_steps(chart)) if trace else ()
    if found is None:
        expected = tuple(grammar.spell(chart.dots.table.symbols[n]) for n in chart.expected())
        return Run(METHOD, tokens, False, steps, stopped_at=chart.last, expected=expected)
    tree = tree_of(grammar, found.rules, tokens)
    return Run(METHOD, tokens, True, steps, found.rules, tree, note=AMBIGUOUS * found.is_ambiguous)


def shows_every_item(grammar: Grammar, tokens: Sequence[Token]) -> bool:
    """Whether the trace has the whole sets. A larger problem leaves out what it can do without."""
    return len(tokens) <= _COURSE_TOKENS and len(grammar.productions) <= _COURSE_PRODUCTIONS


def fitting_tokens(
    grammar: Grammar, lattice: Lattice, *, limit: int = MAX_ITEMS
) -> tuple[Token, ...]:
    """A way through the lattice that is a sentence, or else the longest that begins one."""
    budget = Budget(limit, "items")
    return walk(Chart(grammar, lattice, budget, plain=False), budget).tokens


def _steps(chart: Chart) -> Iterator[Step]:
    grammar, dots, size = chart.grammar, chart.dots, len(chart.dots)
    show_dot = cache(lambda dot: _show_dot(grammar, dot))
    show = cache(lambda symbol: grammar.show(dots.table.symbols[symbol]))

    def action(dot: int, cause: Cause) -> str:
        if cause is None:
            return "predict"
        _, passed = cause
        if isinstance(passed, int):
            return f"complete {show(dots.after[dot - 1])}"
        return f"{'scan' if passed else 'skip the nullable'} {show(dots.after[dot - 1])}"

    for position, items in chart.items.items():
        for item, cause in items.items():
            origin, dot = divmod(item, size)
            if dot > AFTER_START:
                yield Step(position, action(dot, cause), (f"[{show_dot(dot)}, {origin}]",))
    yield Step(chart.last, "reject" if chart.accepted_at is None else "accept")


def _show_dot(grammar: Grammar, dot: int) -> str:
    dots = dots_of(grammar)
    production = grammar.productions[dots.production[dot]]
    place = dot - dots.first_dot[dots.production[dot]]
    low, high = max(place - _AROUND_THE_DOT, 0), place + _AROUND_THE_DOT
    words = [grammar.show(symbol) for symbol in production.rhs[low:high]]
    words.insert(place - low, "•")
    shown = ["…"] * (low > 0) + words + ["…"] * (high < len(production.rhs))
    return f"{grammar.show(production.head)} → {' '.join(shown)}"
