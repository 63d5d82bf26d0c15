"""Searching the derivations of a grammar of any type.

No method decides type 0, so an input is rejected only once every sentential form has been tried
or is known to lead nowhere, and otherwise the answer is "not decided".
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import takewhile

from grammar_lang.model.budget import Budget
from grammar_lang.model.errors import LimitExceededError
from grammar_lang.model.grammar import Grammar
from grammar_lang.model.memo import memoized
from grammar_lang.model.runs import Run, Step, Token
from grammar_lang.model.symbols import Symbol, terminal

METHOD = "search"
MAX_STEPS = 1_000_000
_SYMBOLS_PER_STEP = 50


def search_derivation(
    grammar: Grammar, tokens: Sequence[Token], *, trace: bool = True, limit: int = MAX_STEPS
) -> Run:
    """A step's `stack` is a sentential form. There is no tree, as rules need not make one."""
    tokens, rules = tuple(tokens), _rewriting(grammar)
    for position, token in enumerate(tokens):
        if terminal(token.name) not in rules.letters:
            return Run(METHOD, tokens, False, stopped_at=position, note="no rule has that symbol")
    word = rules.encode(terminal(token.name) for token in tokens)
    try:
        path = _path_to(rules, word, Budget(limit, "steps of searching for a derivation"))
    except LimitExceededError as error:
        return Run(METHOD, tokens, None, note=str(error))
    if path is None:
        return Run(METHOD, tokens, False, note="no derivation leads to it")
    steps = tuple(_steps(grammar, path)) if trace else ()
    return Run(METHOD, tokens, True, steps, tuple(number for _, number in path[:-1]))


def derived_sentences(
    grammar: Grammar, budget: Budget, *, max_length: int | None = None
) -> Iterator[tuple[Symbol, ...]]:
    """Sentences, from the shortest forms first. Unless `can_shrink`, that is all in order.

    If it can, a short sentence may come late, or lie beyond the budget.
    """
    rules = _rewriting(grammar)
    agenda, seen = [(1, rules.start)], {rules.start}
    ready: list[str] = []
    while agenda:
        length, form = heappop(agenda)
        if max_length is not None and length > max(max_length, 1) and not rules.can_shrink:
            break
        if rules.is_sentence(form) and (max_length is None or length <= max_length):
            ready.append(form)
        for _, result in rules.results(form, budget):
            if result not in seen:
                seen.add(result)
                heappush(agenda, (len(result), result))
        if not agenda or agenda[0][0] > length:
            yield from map(rules.decode, sorted(ready, key=lambda word: (len(word), word)))
            ready = []


def can_shrink(grammar: Grammar) -> bool:
    """Whether a sentential form other than the start symbol can get shorter."""
    return _rewriting(grammar).can_shrink


class _Rewriting:
    """The grammar with a character for each symbol, terminals first and in order of name."""

    def __init__(self, grammar: Grammar) -> None:
        self.symbols = [*sorted(grammar.terminals), *grammar.nonterminals]
        self.letters = {symbol: chr(number) for number, symbol in enumerate(self.symbols)}
        self.start = self.letters[grammar.start]
        self.terminals = self.encode(grammar.terminals)
        self.rules = [(self.encode(p.lhs), self.encode(p.rhs)) for p in grammar.productions]
        self._first_nonterminal = chr(len(grammar.terminals))
        start_returns = any(self.start in rhs for _, rhs in self.rules)
        self.can_shrink = any(
            len(rhs) < len(lhs) and (start_returns or lhs != self.start) for lhs, rhs in self.rules
        )

    def encode(self, symbols: Iterable[Symbol]) -> str:
        return "".join([self.letters[symbol] for symbol in symbols])

    def decode(self, form: str) -> tuple[Symbol, ...]:
        return tuple([self.symbols[ord(letter)] for letter in form])

    def is_sentence(self, form: str) -> bool:
        return not form or max(form) < self._first_nonterminal

    def results(self, form: str, budget: Budget) -> Iterator[tuple[int, str]]:
        """Each form one step on, after the number of the production applied."""
        cost = 1 + len(form) // _SYMBOLS_PER_STEP
        budget.spend(cost * (1 + len(self.rules) // 10))
        for number, (lhs, rhs) in enumerate(self.rules, 1):
            at = form.find(lhs)
            while at >= 0:
                budget.spend(cost)
                yield number, form[:at] + rhs + form[at + len(lhs) :]
                at = form.find(lhs, at + 1)

    def settled(self, direction: int) -> Callable[[str], str]:
        """Gives the terminals at a form's start (1) or, reversed, its end (-1) that are final.

        A rule that reaches into them does so with the terminals that its left side begins with,
        so they are final if every rule puts those back.
        """
        stable = set(self.terminals)
        for lhs, rhs in self.rules:
            leading = "".join(takewhile(self.is_sentence, lhs[::direction]))
            kept = rhs[::direction]
            same = next((n for n, c in enumerate(leading) if kept[n : n + 1] != c), len(leading))
            stable -= set(leading[same:])
        letters = "".join(sorted(stable))
        return lambda form: form[::direction][: len(form) - len(form[::direction].lstrip(letters))]


@memoized
def _rewriting(grammar: Grammar) -> _Rewriting:
    return _Rewriting(grammar)


def _path_to(rules: _Rewriting, word: str, budget: Budget) -> list[tuple[str, int]] | None:
    """The forms of a derivation, each with the production applied to it."""
    start_of, is_hopeless = rules.settled(1), _pruning(rules, word)
    came_from: dict[str, tuple[str, int] | None] = {rules.start: None}
    # Fewest unsettled symbols first. Only so many forms have few, so each form gets its turn.
    agenda = [(0, 0, rules.start)]
    while agenda and word not in came_from:
        *_, form = heappop(agenda)
        for number, result in rules.results(form, budget):
            if result not in came_from and not is_hopeless(result):
                came_from[result] = form, number
                heappush(agenda, (len(result) - len(start_of(result)), len(came_from), result))
    if word not in came_from:
        return None
    path = [(word, 0)]
    while step := came_from[path[-1][0]]:
        path.append(step)
    return path[::-1]


def _pruning(rules: _Rewriting, word: str) -> Callable[[str], bool]:
    """Gives a test that is true only of forms that cannot derive `word`."""
    start_of, end_of, backwards = rules.settled(1), rules.settled(-1), word[::-1]
    consumed = {c for lhs, rhs in rules.rules for c in lhs if lhs.count(c) > rhs.count(c)}
    allowance = {c: word.count(c) for c in rules.letters.values() if c not in consumed}

    def is_hopeless(form: str) -> bool:
        return (
            (len(form) > len(word) and not rules.can_shrink)
            or not word.startswith(start_of(form))
            or not backwards.startswith(end_of(form))
            or any(form.count(c) > allowance[c] for c in allowance.keys() & form)
        )

    return is_hopeless


def _steps(grammar: Grammar, path: list[tuple[str, int]]) -> Iterator[Step]:
    for form, number in path:
        rule = grammar.show_production(grammar.productions[number - 1])
        symbols = tuple(map(grammar.show, _rewriting(grammar).decode(form)))
        yield Step(0, f"apply {number}: {rule}" if number else "accept", symbols)
