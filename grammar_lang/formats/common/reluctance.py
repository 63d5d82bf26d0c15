"""Lazy repeats and lookarounds, turned into a plain regex whose longest match is theirs.

The states of an NFA are kept in order of preference. Once one of them matches, those behind it
that came through a lazy repeat are dropped, as in ANTLR's `LexerATNSimulator`.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from grammar_lang.model.automaton import Automaton, Transition
from grammar_lang.model.budget import Budget
from grammar_lang.model.letters import Letters
from grammar_lang.model.regex import Atom, Concat, Loop, Regex, Union
from grammar_lang.regular.alphabet import Alphabet
from grammar_lang.regular.exploring import explore, states_budget
from grammar_lang.regular.minimizing import minimize
from grammar_lang.regular.state_removal import regex_by_removal
from grammar_lang.regular.trees import Descent, children, descend

_MOST_STATES = 2_000
_MOST_STEPS = 1_000_000
_MATCH = 0


@dataclass(frozen=True)
class Lazy(Loop):
    """A repeat that stops as soon as the rest of the token matches."""


@dataclass(frozen=True, kw_only=True)
class Look(Concat):
    """Matches ε if `body` matches next to it. Looking behind, `body` is an `Atom`."""

    body: Regex
    is_behind: bool
    is_negative: bool


def plain_regex(regex: Regex) -> Regex:
    """A lookahead that reaches past the end of the token is taken to hold.

    Raises `LimitExceededError` if the regex, with its shared parts written out, is too large.
    """
    budget = Budget(_MOST_STEPS, "steps", outcome="building a token takes more than")
    pending, is_plain = [regex], True
    while pending:
        budget.spend()
        part = pending.pop()
        is_plain &= not isinstance(part, Lazy | Look)
        pending += children(part)
    return regex if is_plain else regex_by_removal(minimize(_Ordered(regex, budget).automaton()))


class _Node(NamedTuple):
    """Reads one of `on`, or else passes to each of `following`, the preferred first."""

    following: list[int]
    on: Letters | None = None
    is_lazy: bool = False
    look: Look | None = None


_Promise: TypeAlias = tuple[bool, frozenset[int]]
"""An undecided lookahead: whether it is negative, and the nodes that its body has reached."""


class _Thread(NamedTuple):
    node: int
    is_lazy: bool = False
    promises: frozenset[_Promise] = frozenset()


class _Ordered:
    def __init__(self, regex: Regex, budget: Budget) -> None:
        self.budget = budget
        self.nodes = [_Node([])]
        self.labels: list[Letters] = []
        self.start = descend(self._build(regex, _MATCH))
        self.alphabet = Alphabet(self.labels)
        self.classes = {on: set(self.alphabet.classes_in(on)) for on in self.labels}

    def automaton(self) -> Automaton:
        rows: list[dict[int, int]] = []
        start = self._closure([_Thread(self.start)], None)
        found = list(explore(start, self._successors, rows, states_budget(_MOST_STATES)))
        names = tuple(map(str, range(len(found))))
        finals = (n for n, threads in enumerate(found) if any(t.node == _MATCH for t in threads))
        transitions = (
            Transition(names[source], self.alphabet.classes[letter], names[target])
            for source, row in enumerate(rows)
            for letter, target in row.items()
        )
        return Automaton(names, names[:1], tuple(map(str, finals)), tuple(transitions))

    def _add(self, node: _Node) -> int:
        self.budget.spend()
        self.nodes.append(node)
        return len(self.nodes) - 1

    def _build(self, regex: Regex, after: int) -> Descent[int]:
        if isinstance(regex, Atom):
            self.labels.append(regex.letters)
            return self._add(_Node([after], regex.letters))
        if isinstance(regex, Look):
            return self._add(_Node([after, (yield self._build(regex.body, _MATCH))], look=regex))
        if isinstance(regex, Union):
            options = []
            for part in regex.parts:
                options.append((yield self._build(part, after)))
            return self._add(_Node(options))
        if isinstance(regex, Concat):
            for part in reversed(regex.parts):
                after = yield self._build(part, after)
            return after
        is_lazy, entry = isinstance(regex, Lazy), after
        for _ in range(1 if regex.most is None else regex.most - regex.least):
            choice = self._add(_Node([], is_lazy=is_lazy))
            again = yield self._build(regex.body, choice if regex.most is None else entry)
            self.nodes[choice].following.extend((after, again) if is_lazy else (again, after))
            entry = choice
        for _ in range(regex.least):
            self.budget.spend()
            entry = yield self._build(regex.body, entry)
        return entry

    def _successors(
        self, threads: tuple[_Thread, ...]
    ) -> Iterator[tuple[int, tuple[_Thread, ...]]]:
        for letter in range(len(self.alphabet.classes)):
            self.budget.spend(1 + len(threads) // 4)
            moved = []
            for node, is_lazy, promises in threads:
                for target in self._moved([node], letter):
                    rest = [(no, self._ahead(self._moved(at, letter))) for no, at in promises]
                    if (undecided := _undecided(rest)) is not None:
                        moved.append(_Thread(target, is_lazy, undecided))
            if following := self._closure(moved, letter):
                yield letter, following

    def _moved(self, nodes: Iterable[int], letter: int) -> Iterator[int]:
        for following, on, _, _ in (self.nodes[node] for node in nodes):
            if on is not None and letter in self.classes[on]:
                yield following[0]

    def _ahead(self, nodes: Iterable[int]) -> frozenset[int]:
        """The closure within a lookahead, where order does not matter."""
        pending = list(nodes)
        seen = set(pending)
        while pending:
            self.budget.spend()
            following, on, _, look = self.nodes[pending.pop()]
            if on is None:
                fresh = set(following[:1] if look else following) - seen
                seen |= fresh
                pending += fresh
        return frozenset(seen)

    def _closure(self, threads: list[_Thread], last: int | None) -> tuple[_Thread, ...]:
        pending, seen, kept = threads[::-1], set(), []
        has_matched = False
        while pending:
            self.budget.spend()
            thread = pending.pop()
            if thread in seen or (has_matched and thread.is_lazy):
                continue
            seen.add(thread)
            following, on, is_lazy, look = self.nodes[thread.node]
            if on is not None or thread.node == _MATCH:
                kept.append(thread)
                has_matched |= thread.node == _MATCH
            elif not look:
                is_lazy |= thread.is_lazy
                pending += [_Thread(node, is_lazy, thread.promises) for node in following[::-1]]
            elif look.is_behind:
                holds = last is not None and any(True for _ in self._moved(following[1:], last))
                if holds != look.is_negative:
                    pending.append(thread._replace(node=following[0]))
            else:
                promise = look.is_negative, self._ahead(following[1:])
                if (undecided := _undecided([*thread.promises, promise])) is not None:
                    pending.append(_Thread(following[0], thread.is_lazy, undecided))
        return tuple(kept)


def _undecided(promises: list[_Promise]) -> frozenset[_Promise] | None:
    """None if one of them is broken."""
    if any(_MATCH in nodes if is_negative else not nodes for is_negative, nodes in promises):
        return None
    return frozenset(promise for promise in promises if promise[1] and _MATCH not in promise[1])
