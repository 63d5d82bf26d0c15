"""The alphabet cut into classes of symbols that no label tells apart.

The algorithms work on class numbers, so `[^"]` is one move and not a million.
"""

from bisect import bisect_right
from collections.abc import Iterable
from itertools import pairwise

from grammar_lang.model.budget import Budget
from grammar_lang.model.letters import Letters

MAX_MOVES = 5_000_000

_FEW = 8
"""In an alphabet this small each symbol is a class, as it is a column of a textbook's table."""

_FAMILIAR = ((0x61, 0x7A), (0x41, 0x5A), (0x30, 0x39), (0x21, 0x7E), (0x20, 0x20), (0xC0, 0xD7FF))


class Alphabet:
    """`classes` are disjoint and sorted, and each label is a union of them."""

    def __init__(self, labels: Iterable[Letters]) -> None:
        distinct = list(dict.fromkeys(labels))
        self.letters = Letters.union(distinct)
        if len(self.letters) <= _FEW:
            distinct = list(dict.fromkeys([*distinct, *map(Letters.of, self.letters)]))
        self.classes: list[Letters] = []
        self._of_label: dict[Letters, list[int]] = {label: [] for label in distinct}
        for letters, holders in _cut(distinct):
            for holder in holders:
                self._of_label[distinct[holder]].append(len(self.classes))
            self.classes.append(letters)
        numbered = list(enumerate(self.classes))
        self._ranges = sorted((*pair, n) for n, letters in numbered for pair in letters.ranges)
        self._words = {word: n for n, letters in numbered for word in letters.words}
        self._unions: dict[tuple[int, ...], Letters] = {}

    def classes_in(self, label: Letters) -> list[int]:
        """The classes that make up one of the labels."""
        return self._of_label[label]

    def class_of(self, symbol: str) -> int | None:
        if len(symbol) != 1:
            return self._words.get(symbol)
        point = ord(symbol)
        after = bisect_right(self._ranges, (point + 1,))
        return self._ranges[after - 1][2] if after and point <= self._ranges[after - 1][1] else None

    def union(self, classes: Iterable[int]) -> Letters:
        key = tuple(classes)
        if key not in self._unions:
            self._unions[key] = Letters.union(self.classes[number] for number in key)
        return self._unions[key]

    def word(self, classes: Iterable[int]) -> tuple[str, ...]:
        """A word that passes through these classes."""
        return tuple(sample(self.classes[number]) for number in classes)


def sample(letters: Letters) -> str:
    """The member of a set that reads best in an example."""
    for first, last in _FAMILIAR:
        for low, high in letters.ranges:
            if low <= last and first <= high:
                return chr(max(low, first))
    if letters.words:
        return letters.words[0]
    return next((blank for blank in "\n\t" if blank in letters), chr(letters.ranges[0][0]))


def moves_budget() -> Budget:
    return Budget(MAX_MOVES, "moves", outcome="the automaton needs more than")


def _cut(labels: list[Letters]) -> list[tuple[Letters, tuple[int, ...]]]:
    """Each class with the labels that hold it, by one sweep over the ends of their ranges."""
    edges: dict[int, list[int]] = {}
    holders_of: dict[str, list[int]] = {}
    for number, label in enumerate(labels):
        for low, high in label.ranges:
            edges.setdefault(low, []).append(number)
            edges.setdefault(high + 1, []).append(number)
        for word in label.words:
            holders_of.setdefault(word, []).append(number)
    budget = moves_budget()
    inside: set[int] = set()
    ranges: dict[tuple[int, ...], list[tuple[int, int]]] = {}
    for low, after in pairwise(sorted(edges)):
        inside.symmetric_difference_update(edges[low])
        if inside:
            budget.spend(len(inside))
            ranges.setdefault(tuple(sorted(inside)), []).append((low, after - 1))
    return [
        *((Letters.from_ranges(pairs), holders) for holders, pairs in ranges.items()),
        *((Letters.of(word), tuple(holders_of[word])) for word in sorted(holders_of)),
    ]
