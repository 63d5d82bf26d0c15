"""A context-free grammar for the language of a pushdown automaton."""

from collections.abc import Iterator

from grammar_lang.model.budget import MAX_STATES, Budget
from grammar_lang.model.grammar import Grammar, Production
from grammar_lang.model.memo import memoized
from grammar_lang.model.pushdown import Pushdown
from grammar_lang.model.symbols import Symbol, nonterminal, terminal
from grammar_lang.pushdown.reachability import BOTTOM, Fact, Frame, Reachability


@memoized
def grammar_of(pushdown: Pushdown) -> Grammar:
    """The triple construction, kept to the triples that can occur. Its names are mere numbers.

    A fact derives what is read on the way to it from its frame's push, and a frame what is read
    before that push.
    """
    reach = Reachability(pushdown, None, Budget(MAX_STATES, "productions"))
    start = nonterminal("0")
    return Grammar(start, ()).with_productions(_productions(reach, start))


def _productions(reach: Reachability, start: Symbol) -> Iterator[Production]:
    facts: dict[Fact, Symbol] = {f: nonterminal(f"F{n}") for n, f in enumerate(reach.ways)}
    frames: dict[Frame, Symbol] = {f: nonterminal(f"P{n}") for n, f in enumerate(reach.callers)}
    for fact, ways in reach.ways.items():
        if reach.accepts(fact):
            yield Production((start,), (frames[fact.frame], facts[fact]))
        for way in ways:
            rhs: tuple[Symbol, ...] = () if way is None else (facts[way.before],)
            if way and way.inside:
                rhs += (facts[way.inside],)
            elif way and way.operation.kind == "read":
                rhs += (terminal(way.operation.symbol),)
            yield Production((facts[fact],), rhs)
    yield Production((frames[BOTTOM],), ())
    for frame, calls in reach.callers.items():
        for call in calls:
            yield Production((frames[frame],), (frames[call.before.frame], facts[call.before]))
