"""`ll1-conflict`: one token of lookahead does not tell alternatives apart."""

from collections.abc import Iterator, Sequence

from grammar_lang.cfg.ll.conflicts import Conflict, ll1_conflicts
from grammar_lang.cfg.prefixes import shortest_prefix
from grammar_lang.cfg.recursion import left_recursions
from grammar_lang.formats.document import Document, GrammarSection
from grammar_lang.ide.check import Check
from grammar_lang.ide.evidence import rivals, show_choice, show_decision
from grammar_lang.model.diagnostic import Diagnostic
from grammar_lang.model.grammar import Grammar, Production
from grammar_lang.model.phrases import listing
from grammar_lang.model.symbols import END, Symbol

_MOST_RELATED = 20


def _run(document: Document, section: GrammarSection) -> Iterator[Diagnostic]:
    grammar = section.grammar
    if section.parser != "ll1" or not grammar.is_context_free:
        return
    approximate = {approximation.owner for approximation in section.approximations}
    for conflict in _by_own_cause(grammar):
        if grammar.owner(conflict.head) not in approximate:
            first, second, *others = conflict.productions
            yield Diagnostic(
                "ll1-conflict",
                "warning",
                _message(grammar, conflict),
                second.span,
                rivals(grammar, (first, *others[:_MOST_RELATED])),
                subjects=(grammar.owner(conflict.head).name,),
            )


def _by_own_cause(grammar: Grammar) -> Iterator[Conflict]:
    """The conflicts, less what left recursion and duplicate alternatives account for."""
    links = [link for group in left_recursions(grammar) for link in group.links]
    recursive = {link.production for link in links}
    hiding = {symbol for link in links for symbol in link.production.rhs[: link.position]}
    merged: dict[tuple[tuple[Production, ...], tuple[Production, ...]], list[Symbol]] = {}
    for conflict in ll1_conflicts(grammar):
        if conflict.head in hiding and conflict.kind == "FIRST/FOLLOW":
            continue
        distinct: dict[tuple[Symbol, ...], Production] = {}
        for production in conflict.productions:
            if production not in recursive:
                distinct.setdefault(production.rhs, production)
        if len(distinct) > 1:
            nullable = set(conflict.by_follow)
            left = tuple(distinct.values())
            key = left, tuple(production for production in left if production in nullable)
            merged.setdefault(key, []).extend(conflict.lookaheads)
    for (productions, by_follow), lookaheads in merged.items():
        yield Conflict(productions, by_follow, tuple(lookaheads))


def _message(grammar: Grammar, conflict: Conflict) -> str:
    head = grammar.show(conflict.head)
    lookaheads = listing([_token(grammar, symbol) for symbol in conflict.lookaheads], "or")
    nullable = set(conflict.by_follow)
    starters = [production for production in conflict.productions if production not in nullable]
    if len(starters) > 1:
        every = "both" if len(starters) == 2 else "all"
        why = f"{_alternatives(grammar, starters)} can {every} start with it"
    elif starters:
        why = f"{_alternatives(grammar, starters)} can start with it"
    if not starters:
        every = "both" if len(nullable) == 2 else "all"
        why = f"{_alternatives(grammar, conflict.by_follow)} can {every} be empty"
    elif nullable:
        why += f", and it can follow {head} after {_alternatives(grammar, conflict.by_follow)}"
    owner = grammar.show(grammar.owner(conflict.head))
    summary = f"{conflict.kind} conflict in {owner} on {lookaheads}: {why}"
    lookahead = conflict.lookaheads[0]
    prefix = shortest_prefix(grammar, conflict.head, lookahead if len(starters) < 2 else None)
    if prefix is None:
        return summary
    return f"{summary}\n{show_decision(grammar, *prefix, [lookahead])}"


def _token(grammar: Grammar, symbol: Symbol) -> str:
    return "the end of input" if symbol == END else grammar.show(symbol)


def _alternatives(grammar: Grammar, productions: Sequence[Production]) -> str:
    shown = [show_choice(grammar, production) for production in productions[:4]]
    return listing(shown + [""] * (len(productions) - len(shown)), most=4)


CHECK = Check(
    "ll1-conflict",
    help="""With one token of lookahead, a top-down parser cannot choose among alternatives. In a
    FIRST/FIRST conflict they can start with the same token, or can both be empty. In a
    FIRST/FOLLOW conflict one can be empty, and another starts with a token that can also come
    after the rule. The `•` marks the point of decision in a shortest input.""",
    before="S -> a b | a c\n",
    after="S -> a S'\nS' -> b | c\n",
    run=_run,
    on=GrammarSection,
)
