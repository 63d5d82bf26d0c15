"""`remove-unit-rules`."""

from collections.abc import Iterator
from functools import partial

from grammar_lang.cfg.recursion import cycles
from grammar_lang.cfg.transforms.unit_rules import remove_unit_rules, through_unit_rules, unit_rules
from grammar_lang.ide.action import Option
from grammar_lang.ide.actions.grammars.editing import (
    Method,
    Offer,
    Place,
    chosen_symbol,
    subjects_of,
    transforming,
)


def _offers(place: Place) -> Iterator[Offer]:
    grammar = place.grammar
    units = list(unit_rules(grammar))
    if found := place.found("cycle"):
        members = subjects_of(found)
        links = [
            link.production for c in cycles(grammar) if c.members[0] in members for link in c.links
        ]
        if links and set(links) <= set(units):
            work = partial(remove_unit_rules, only=members)
            yield Offer("Remove the unit rules of the cycle", work, links, (), found, True)
    head = place.head
    own = [production for production in units if production.head == head]
    if head and own:
        title = f"Remove the unit rules of {grammar.show(head)}"
        targets = dict.fromkeys(p.head for p in through_unit_rules(grammar, head) if p.head != head)
        yield Offer(title, partial(remove_unit_rules, only=[head]), own, targets)
    if len(units) > len(own):
        yield Offer("Remove all unit rules", remove_unit_rules, units, (p.rhs[0] for p in units))


TRANSFORMATION = transforming(
    "remove-unit-rules",
    Method(lambda bench, options: remove_unit_rules(bench, chosen_symbol(bench, options)), _offers),
    help="""Replace each A → B by the alternatives of B, through chains and cycles of such rules.
    Rules that are then unreachable stay.""",
    before="S -> A | s\nA -> a A | b\n",
    after="S -> a A | b | s\nA -> a A | b\n",
    options=(Option("symbol", "only the unit rules of this nonterminal"),),
)
