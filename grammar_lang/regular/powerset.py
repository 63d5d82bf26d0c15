"""The sets of states that an NFA can be in, and the moves between them."""

from collections.abc import Hashable, Iterable, Sequence
from functools import reduce
from operator import getitem, or_
from typing import Any, Protocol

from grammar_lang.model.budget import Budget
from grammar_lang.model.graphs import bits, propagate
from grammar_lang.regular.numbering import Nfa

MAX_MEMBERS = 6_000_000

_MOST_BITS = 8192


class Powerset(Protocol):
    """ε-closed, non-empty sets of states, each in a form that only its powerset understands."""

    @property
    def start(self) -> Hashable: ...

    def successors(self, subset: Any) -> Iterable[tuple[int, Hashable]]: ...

    def members(self, subset: Any) -> Iterable[int]: ...

    def target(self, states: Iterable[int]) -> Any:
        """The states in the form that `meets` takes."""

    def meets(self, subset: Any, target: Any) -> bool: ...


def powerset(nfa: Nfa) -> Powerset:
    """Bit sets are several times faster, but each is as long as the automaton is large."""
    is_small = len(nfa.moves) * max(len(nfa.alphabet.classes), 8) <= _MOST_BITS
    return _BitSets(nfa) if is_small else _Tuples(nfa)


class _Tuples:
    def __init__(self, nfa: Nfa) -> None:
        self.start = nfa.closure(nfa.starts)
        self._nfa = nfa
        self._budget = Budget(MAX_MEMBERS, "states in all", outcome="the subsets hold more than")

    def successors(self, subset: tuple[int, ...]) -> Iterable[tuple[int, tuple[int, ...]]]:
        # The classes of one wide label lead to the same states: close those once.
        closures: dict[tuple[int, ...], tuple[int, ...]] = {}
        for letter, targets in self._nfa.moves_from(subset).items():
            kernel = tuple(targets)
            if kernel not in closures:
                closures[kernel] = self._nfa.closure(kernel)
                self._budget.spend(len(closures[kernel]))
            self._budget.spend(len(kernel) // 4)
            yield letter, closures[kernel]

    def members(self, subset: tuple[int, ...]) -> Iterable[int]:
        return subset

    def target(self, states: Iterable[int]) -> frozenset[int]:
        return frozenset(states)

    def meets(self, subset: tuple[int, ...], target: frozenset[int]) -> bool:
        return not target.isdisjoint(subset)


class _BitSets:
    """A state's successors on all classes lie side by side in one integer, and those of eight
    states are looked up at once, so a subset costs one `or` for each of its bytes."""

    def __init__(self, nfa: Nfa) -> None:
        size = len(nfa.moves)
        closures = propagate(nfa.empty, [1 << state for state in range(size)])
        packed = [
            reduce(or_, (closures[target] << letter * size for letter, target in moves), 0)
            for moves in nfa.moves
        ]
        self.start = reduce(or_, (closures[state] for state in nfa.starts), 0)
        self._tables = [_Unions(packed[first : first + 8]) for first in range(0, size, 8)]
        self._shifts = [(letter, letter * size) for letter in range(len(nfa.alphabet.classes))]
        self._everything = (1 << size) - 1

    def successors(self, subset: int) -> Iterable[tuple[int, int]]:
        tables, everything = self._tables, self._everything
        packed = reduce(or_, map(getitem, tables, subset.to_bytes(len(tables), "little")), 0)
        return [(c, found) for c, shift in self._shifts if (found := packed >> shift & everything)]

    def members(self, subset: int) -> Iterable[int]:
        return bits(subset)

    def target(self, states: Iterable[int]) -> int:
        return sum(1 << state for state in set(states))

    def meets(self, subset: int, target: int) -> bool:
        return subset & target != 0


class _Unions(dict[int, int]):
    """For a byte, the union of the sets that its bits pick."""

    def __init__(self, sets: Sequence[int]) -> None:
        self._sets = sets

    def __missing__(self, byte: int) -> int:
        self[byte] = union = reduce(or_, (self._sets[bit] for bit in bits(byte)), 0)
        return union
