"""The LR(0) automaton from occurrences of symbols, as some courses build it.

An *occurrence* is a place in a right side. It is the item whose dot is just after that place, so
the sets of occurrences that determinising finds are the kernels of the LR(0) automaton.
"""

from collections import Counter
from functools import cached_property

from grammar_lang.cfg.lr.items import COMPLETE, Items
from grammar_lang.model.graphs import reachable

BOTTOM = "⊥"

_SUBSCRIPTS = str.maketrans("0123456789.", "₀₁₂₃₄₅₆₇₈₉.")


class Occurrences:
    """The item S' → • S stands for the bottom of the stack."""

    def __init__(self, items: Items) -> None:
        self.items = items
        self.corners = [
            [items.bodies[p][0] for p in productions if items.bodies[p]]
            for productions in items.table.productions_of
        ]

    @cached_property
    def names(self) -> dict[int, str]:
        """F₁ is the F of production 1; if that has two, they are F₁.₁ and F₁.₂."""
        items, names = self.items, {}
        for production in (*items.added, *range(items.added.start)):
            first, body = items.first_item[production], items.bodies[production]
            if production in items.added:
                root = items.names[body[0]] if len(items.added) > 1 else ""
                names[first], body = BOTTOM + root, body[:1]
            totals, seen = Counter(body), Counter[int]()
            for item, symbol in enumerate(body, first + 1):
                seen[symbol] += 1
                index = f"{items.numbers[production]}" + f".{seen[symbol]}" * (totals[symbol] > 1)
                names[item] = items.names[symbol] + index.translate(_SUBSCRIPTS)
        return names

    def above(self, occurrence: int) -> list[int]:
        """OBLOW: those that may lie directly above it on the stack.

        They are the next one in its production, and all that can begin what that one derives.
        """
        items = self.items
        symbol = items.after[occurrence]
        if symbol in (COMPLETE, items.table.end):
            return []
        productions_of = items.table.productions_of
        leading = (p for head in reachable(self.corners, [symbol]) for p in productions_of[head])
        firsts = [items.first_item[p] + 1 for p in leading if items.bodies[p]]
        return [occurrence + 1, *sorted(firsts)]
