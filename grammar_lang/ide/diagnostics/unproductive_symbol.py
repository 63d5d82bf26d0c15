"""`unproductive-symbol` and `empty-language`: a nonterminal derives no sentence."""

from collections.abc import Iterator

from grammar_lang.cfg.usefulness import usefulness
from grammar_lang.formats.document import Document, GrammarSection
from grammar_lang.ide.check import Check
from grammar_lang.ide.evidence import first_rule_span, given_the_benefit
from grammar_lang.model.diagnostic import Diagnostic, Related
from grammar_lang.model.phrases import listing
from grammar_lang.model.symbols import Symbol

_MOST_RELATED = 8


def _unproductive(document: Document, section: GrammarSection) -> Iterator[Diagnostic]:
    barren = _barren(section)
    for symbol in barren:
        if symbol != section.grammar.start and (span := first_rule_span(section, symbol)):
            reason, related = _why(section, symbol, barren)
            message = f"{section.grammar.show(symbol)} derives no sentence: {reason}"
            yield Diagnostic(
                "unproductive-symbol",
                "warning",
                message,
                span,
                related,
                faded=True,
                subjects=(symbol.name,),
            )


def _empty(document: Document, section: GrammarSection) -> Iterator[Diagnostic]:
    barren, start = _barren(section), section.grammar.start
    if start in barren:
        reason, related = _why(section, start, barren)
        shown = section.grammar.show(start)
        message = (
            f"The language is empty, as the start symbol {shown} derives no sentence: {reason}"
        )
        rules = section.rules_of(start)
        span = rules[0].lhs[0].span if rules else section.name_span
        yield Diagnostic(
            "empty-language", "warning", message, span, related, subjects=(start.name,)
        )


def _barren(section: GrammarSection) -> dict[Symbol, None]:
    if not section.grammar.is_context_free or not (section.is_complete or section.broken):
        return {}
    return dict.fromkeys(usefulness(given_the_benefit(section)).unproductive)


def _why(
    section: GrammarSection, symbol: Symbol, barren: dict[Symbol, None]
) -> tuple[str, tuple[Related, ...]]:
    grammar = section.grammar
    needed = dict.fromkeys(
        symbol if symbol in production.rhs else next(s for s in production.rhs if s in barren)
        for production in grammar.productions_of(symbol)
    )
    others = [other for other in needed if other != symbol]
    if not others:
        return f"every alternative needs {grammar.show(symbol)} again, so it never ends", ()
    related = tuple(
        Related(span, f"{grammar.show(other)} derives no sentence either")
        for other in others[:_MOST_RELATED]
        if (span := first_rule_span(section, other))
    )
    names = listing([grammar.show(other) for other in needed], "or")
    return f"every alternative needs {names}, which never ends", related


UNPRODUCTIVE = Check(
    "unproductive-symbol",
    help="""No derivation from this nonterminal ever ends in terminals alone, so every
    alternative that uses it is dead. Usually the base case of a recursion is missing.""",
    before="S -> a B | c\nB -> b B\n",
    after="S -> a B | c\nB -> b B | b\n",
    run=_unproductive,
    on=GrammarSection,
)

EMPTY = Check(
    "empty-language",
    help="The start symbol derives no sentence, so the grammar accepts nothing at all.",
    before="S -> a S b\n",
    after="S -> a S b | ε\n",
    run=_empty,
    on=GrammarSection,
)
