"""Equivalence and inclusion, by running two automata side by side until they disagree."""

from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from grammar_lang.model.automaton import Automaton
from grammar_lang.model.budget import MAX_STATES, Budget
from grammar_lang.regular.alphabet import Alphabet
from grammar_lang.regular.exploring import explore, path_to
from grammar_lang.regular.numbering import Nfa, labels_of, number_over
from grammar_lang.regular.powerset import powerset


class Witness(NamedTuple):
    """A word that only one of two automata accepts: the left one if `in_left`."""

    word: tuple[str, ...]
    in_left: bool


def difference_witness(left: Automaton, right: Automaton) -> Witness | None:
    """A shortest word that tells the languages apart, or None if they are equal."""
    search = SideBySide(left, right)
    for number, (in_left, in_right) in enumerate(search.verdicts()):
        if in_left != in_right:
            return Witness(search.word_to(number), in_left)
    return None


def inclusion_witness(left: Automaton, right: Automaton) -> tuple[str, ...] | None:
    """A shortest word of `left` that `right` rejects, or None if there is none."""
    search = SideBySide(left, right, follow_left=True)
    for number, (in_left, in_right) in enumerate(search.verdicts()):
        if in_left and not in_right:
            return search.word_to(number)
    return None


class SideBySide:
    """The pairs of state sets that some word leads to, numbered by their shortest words.

    With `follow_left`, a word is not extended once the left automaton cannot accept any more.
    """

    def __init__(self, left: Automaton, right: Automaton, *, follow_left: bool = False) -> None:
        self.alphabet = Alphabet(labels_of(left, right))
        self.rows: list[dict[int, int]] = []
        self._names = left.states, right.states
        first, second = number_over(left, self.alphabet), number_over(right, self.alphabet)
        both = _beside(first, second)
        self._sets = powerset(both)
        self._finals = (
            self._sets.target(first.finals),
            self._sets.target(both.finals - first.finals),
        )
        self._wanted = self._sets.target(first.live if follow_left else both.live)
        self._found: list[Hashable] = []

    def verdicts(self) -> Iterator[tuple[bool, bool]]:
        """Search, and say of each pair in turn whether the left and the right accept."""
        budget = Budget(MAX_STATES, "states")
        meets, (left, right) = self._sets.meets, self._finals
        for subset in explore(self._sets.start, self._successors, self.rows, budget):
            self._found.append(subset)
            yield meets(subset, left), meets(subset, right)

    def word_to(self, pair: int) -> tuple[str, ...]:
        return self.alphabet.word(path_to(self.rows, pair))

    def states(self, pair: int) -> tuple[list[str], list[str]]:
        left, right = self._names
        members = list(self._sets.members(self._found[pair]))
        return (
            [left[state] for state in members if state < len(left)],
            [right[state - len(left)] for state in members if state >= len(left)],
        )

    def _successors(self, subset: Hashable) -> Iterable[tuple[int, Hashable]]:
        return self._sets.successors(subset) if self._sets.meets(subset, self._wanted) else ()


def _beside(left: Nfa, right: Nfa) -> Nfa:
    shift = len(left.moves)
    return Nfa(
        left.alphabet,
        [*left.starts, *(state + shift for state in right.starts)],
        left.finals.union(state + shift for state in right.finals),
        [*left.moves, *([(c, target + shift) for c, target in moves] for moves in right.moves)],
        [*left.empty, *([target + shift for target in targets] for targets in right.empty)],
    )
