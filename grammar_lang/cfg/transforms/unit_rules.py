"""Removing unit rules, A → B."""

from collections.abc import Collection, Iterator

from grammar_lang.cfg.transforms.useless import erase
from grammar_lang.cfg.transforms.workbench import Workbench
from grammar_lang.model.grammar import Grammar, Production
from grammar_lang.model.symbols import Symbol

# Following a unit rule takes as long as writing this many symbols.
_STEP_COST = 5


def remove_unit_rules(
    bench: Workbench, only: Collection[Symbol] | None = None, leaving: Collection[Symbol] = ()
) -> None:
    """Give each A the non-unit alternatives of every B with A ⇒* B by unit rules.

    A → B stays if A or B is among `leaving`.
    """
    grammar = bench.grammar
    units = unit_rules(grammar, leaving)
    heads = dict.fromkeys(p.head for p in units if only is None or p.head in only)
    for head in heads:
        reached = list(through_unit_rules(grammar, head, leaving))
        bench.spend(_STEP_COST * len(reached))
        bench.copied |= dict.fromkeys(p.head for p in reached if p.head != head)
        new, span = [], reached[0].span
        for production in reached:
            # A copy stands where its unit rule did, and takes over its comment.
            span = production.span if production.head == head else span
            if not _is_unit_rule(grammar, production, leaving):
                new.append(production._replace(span=span))
        bench.put(head, new)
    erase(bench, [head for head in heads if not bench.of(head)])
    reason = "Each A takes over the other alternatives of every B with A ⇒* B by unit rules."
    bench.record("Remove unit rules", reason, "units")


def unit_rules(grammar: Grammar, leaving: Collection[Symbol] = ()) -> Iterator[Production]:
    return (p for p in grammar.productions if _is_unit_rule(grammar, p, leaving))


def through_unit_rules(
    grammar: Grammar, head: Symbol, leaving: Collection[Symbol] = ()
) -> Iterator[Production]:
    """The productions of `head`, with those of B after the first A → B."""
    seen = {head}
    pending = list(reversed(grammar.productions_of(head)))
    while pending:
        production = pending.pop()
        yield production
        if _is_unit_rule(grammar, production, leaving) and production.rhs[0] not in seen:
            seen.add(production.rhs[0])
            pending += reversed(grammar.productions_of(production.rhs[0]))


def _is_unit_rule(grammar: Grammar, production: Production, leaving: Collection[Symbol]) -> bool:
    """Neither `a: b*` nor the b in `(b | c)` is one to the author. Nor is an undefined B."""
    if not production.is_unit or not grammar.productions_of(production.rhs[0]):
        return False
    return not any(s in grammar.helpers or s in leaving for s in (production.head, *production.rhs))
