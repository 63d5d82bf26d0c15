"""`left-factor`."""

from collections.abc import Iterable, Iterator
from functools import partial

from grammar_lang.cfg.transforms.left_factoring import (
    can_left_factor,
    left_factor,
    sharing_a_prefix,
)
from grammar_lang.formats.document import Document, GrammarSection
from grammar_lang.formats.rewriting.preparing import workbench_for
from grammar_lang.ide.action import Option
from grammar_lang.ide.actions.grammars.editing import (
    Method,
    Offer,
    Place,
    chosen_symbol,
    subjects_of,
    transforming,
)
from grammar_lang.model.grammar import Grammar, Production
from grammar_lang.model.memo import memoized
from grammar_lang.model.symbols import Symbol


@memoized
def is_factorable(section: GrammarSection, document: Document, heads: tuple[Symbol, ...]) -> bool:
    return can_left_factor(workbench_for(document, section), heads)


def _offers(place: Place) -> Iterator[Offer]:
    grammar, section = place.grammar, place.section
    found = place.found("ll1-conflict", "llk-conflict")
    head = subjects_of(found)[0] if found and found.subjects else place.head
    if head and is_factorable(section, place.document, (head,)):
        work = partial(left_factor, only=[head])
        title = f"Left-factor {grammar.show(head)}"
        yield Offer(title, work, _alike(grammar, [head]), cures=found, preferred=bool(found))
    others = tuple(dict.fromkeys(rule.head for rule in section.rules if rule.head != head))
    if any(_alike(grammar, others)) or is_factorable(section, place.document, others):
        yield Offer("Left-factor every rule", left_factor, _alike(grammar, others))


def _alike(grammar: Grammar, heads: Iterable[Symbol]) -> Iterator[Production]:
    for head in heads:
        for group in sharing_a_prefix(grammar.productions_of(head)):
            yield from group


TRANSFORMATION = transforming(
    "left-factor",
    Method(
        lambda bench, options: left_factor(bench, chosen_symbol(bench, options)),
        _offers,
        is_local=True,
    ),
    help="""Write a prefix that several alternatives share just once. A prefix that hides behind a
    nonterminal is brought out, if that parts all the rule's alternatives. In EBNF, the choice
    that is left becomes a group.""",
    before="S -> a b | a c | d\n",
    after="S -> a S' | d\nS' -> b | c\n",
    options=(Option("symbol", "only the rule of this nonterminal"),),
)
