"""The rules that are regular, as regexes: for exceptions, and for a file's section of tokens."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from grammar_lang.formats.ebnf.terms import Difference
from grammar_lang.model.graphs import components
from grammar_lang.model.letters import Letters
from grammar_lang.model.regex import Atom, Concat, Loop, Regex, Union
from grammar_lang.model.rules import Alternative, Group, Item, Ref, Rule, refs_in
from grammar_lang.model.symbols import Symbol

_DEEPEST = 60
_LARGEST = 20_000


class Pattern(NamedTuple):
    """`size` counts the parts of the regex written out, as rules that it uses twice are shared."""

    regex: Regex
    is_nullable: bool = False
    size: int = 1
    depth: int = 0


class Patterns:
    """`known` has each rule and exception that is not recursive, and is defined all the way down.

    An exception is `exact` if it takes characters from characters. Any other is taken as whole.
    """

    def __init__(
        self,
        rules: Sequence[Rule],
        differences: Mapping[Symbol, Difference],
        terminals: Mapping[Symbol, Regex],
    ) -> None:
        self.known = {symbol: Pattern(regex) for symbol, regex in terminals.items()}
        self.exact: dict[Symbol, Letters] = {}
        bodies: dict[Symbol, list[Alternative]] = {}
        for rule in rules:
            bodies.setdefault(rule.head, []).extend(rule.alternatives)
        for place, difference in differences.items():
            bodies[place] = [Alternative((difference.kept, difference.left_out))]
        symbols = list(bodies)
        number = {symbol: index for index, symbol in enumerate(symbols)}
        uses = [
            [number[r.symbol] for r in refs_in(b) if r.symbol in number] for b in bodies.values()
        ]
        for symbol in (symbols[index] for group in components(uses) for index in group):
            if symbol in differences:
                pattern = self._difference(symbol, differences[symbol])
            else:
                pattern = self.of(Group(tuple(bodies[symbol])))
            if pattern:
                self.known[symbol] = pattern

    def of(self, item: Item, depth: int = 0) -> Pattern | None:
        if isinstance(item, Ref):
            return self.known.get(item.symbol)
        if depth > _DEEPEST:
            return None
        if isinstance(item, Group):
            options = [
                _sequence([self.of(inner, depth + 1) for inner in alternative.items])
                for alternative in item.alternatives
            ]
            return _choice(options)
        body = self.of(item.item, depth + 1)
        if body is None:
            return None
        loop = Loop(body.regex, item.least, item.most)
        copies = max(item.least, item.most or 1)
        return _whole(
            loop, body.is_nullable or not item.least, [body._replace(size=body.size * copies)]
        )

    def _difference(self, place: Symbol, difference: Difference) -> Pattern | None:
        match self.of(difference.kept), self.of(difference.left_out):
            case Pattern(Atom(kept)), Pattern(Atom(left_out)):
                self.exact[place] = kept - left_out
                return Pattern(Atom(kept - left_out))
            case Pattern(Atom()), _:
                # It is not known as a set of characters, or another exception would count as exact.
                whole = self.of(difference.kept)
                return whole and _whole(Concat((whole.regex,)), False, [whole])
        return self.of(difference.kept)


def _sequence(found: list[Pattern | None]) -> Pattern | None:
    parts = [part for part in found if part]
    if len(parts) < len(found):
        return None
    if len(parts) == 1:
        return parts[0]
    regex = Concat(tuple(part.regex for part in parts))
    return _whole(regex, all(part.is_nullable for part in parts), parts)


def _choice(found: list[Pattern | None]) -> Pattern | None:
    parts = [part for part in found if part]
    if len(parts) < len(found):
        return None
    sets = [part.regex.letters for part in parts if isinstance(part.regex, Atom)]
    if len(sets) == len(parts):
        return Pattern(Atom(Letters.union(sets)))
    if len(parts) == 1:
        return parts[0]
    regex = Union(tuple(part.regex for part in parts))
    return _whole(regex, any(part.is_nullable for part in parts), parts)


def _whole(regex: Regex, is_nullable: bool, parts: list[Pattern]) -> Pattern | None:
    size = 1 + sum(part.size for part in parts)
    depth = 1 + max((part.depth for part in parts), default=0)
    return (
        Pattern(regex, is_nullable, size, depth) if size <= _LARGEST and depth <= _DEEPEST else None
    )
