"""From a selection in a rule's text to positions in one of its productions."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grammar_lang.ide.actions.grammars.editing import Place
from grammar_lang.model.grammar import Production
from grammar_lang.model.rules import Alternative, Group, Item, Repeat
from grammar_lang.model.spans import Span


class Located(NamedTuple):
    """`spans` are those of the first symbols of the right side, as far as they are written."""

    production: Production
    spans: list[Span]


def locate(place: Place) -> Located | None:
    """The innermost alternative around the selection that has just one production."""
    rule = place.section.rule_at(place.selection.start)
    alternatives = rule.alternatives if rule else ()
    found = None
    while around := next((a for a in alternatives if a.span.covers(place.selection)), None):
        items = list(_sequence(around.items))
        own = [p for p in place.grammar.productions if p.span == around.span and p.rhs]
        if own and len(own[0].rhs) >= len(items):
            found = Located(own[0], [item.span for item in items])
        inside = (i for i in items if i.span.covers(place.selection) and i.span != place.selection)
        alternatives = _alternatives(next(inside, None))
    return found


def _sequence(items: Sequence[Item]) -> Iterator[Item]:
    """A group with one alternative is no symbol of its own."""
    for item in items:
        if isinstance(item, Group) and len(item.alternatives) == 1:
            yield from _sequence(item.alternatives[0].items)
        else:
            yield item


def _alternatives(item: Item | None) -> tuple[Alternative, ...]:
    """The body of `x+` is in several productions, so it is not entered."""
    if isinstance(item, Repeat) and not item.least and item.most in (1, None):
        item = item.item
    return item.alternatives if isinstance(item, Group) else ()
