"""`duplicate-alternative`: the same production is written twice."""

from collections.abc import Iterator

from grammar_lang.formats.document import Document, GrammarSection
from grammar_lang.ide.check import Check
from grammar_lang.model.diagnostic import Diagnostic, Related
from grammar_lang.model.rules import Alternative, Group, Item, Ref, Rule, items_in


def duplicates(
    document: Document, section: GrammarSection
) -> Iterator[tuple[Rule, Alternative, Alternative]]:
    """Each alternative that repeats an earlier one, with its rule and the earlier one."""
    grammar = section.grammar
    distinct = {(production.lhs, production.rhs) for production in grammar.productions}
    if not grammar.helpers and len(distinct) == len(grammar.productions):
        return
    approximate = {approximation.owner for approximation in section.approximations}
    seen: dict[object, Alternative] = {}
    for rule in section.rules:
        lhs = tuple(ref.symbol for ref in rule.lhs)
        for alternative in rule.alternatives if rule.head not in approximate else ():
            # Outside Bison, a label or an alias can make two equal alternatives differ.
            if alternative.attachments and document.format != "bison":
                continue
            shape = tuple(map(_shape, items_in([alternative])))
            earlier = seen.setdefault((lhs, shape, alternative.prec), alternative)
            if earlier is not alternative:
                yield rule, alternative, earlier


def _shape(item: Item) -> object:
    """With the items listed outer before inner, this tells any two trees apart."""
    if isinstance(item, Ref):
        return item.symbol
    if isinstance(item, Group):
        return "group", *(len(alternative.items) for alternative in item.alternatives)
    return "repeat", item.least, item.most


def _run(document: Document, section: GrammarSection) -> Iterator[Diagnostic]:
    for rule, alternative, earlier in duplicates(document, section):
        lhs = section.grammar.show_all(ref.symbol for ref in rule.lhs)
        line = document.lines.number(earlier.span.start) + 1
        yield Diagnostic(
            "duplicate-alternative",
            "warning",
            f"{lhs} already has this alternative, on line {line}",
            alternative.span,
            (Related(earlier.span, "First written here"),),
            faded=True,
            subjects=(rule.head.name,),
        )


CHECK = Check(
    "duplicate-alternative",
    help="""A rule has the same alternative twice. The second adds no sentence, and gives each
    sentence that uses it a second parse tree.""",
    before="S -> a S | b | a S\n",
    after="S -> a S | b\n",
    run=_run,
    on=GrammarSection,
)
