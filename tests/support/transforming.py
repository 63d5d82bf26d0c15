"""What each transformation promises, checked without the algorithms that it uses."""

import os

SEEDS = int(os.environ.get("GRAMMAR_LANG_SEEDS", "0"))
"""Set this for a longer campaign than the test suite runs."""


def closure(found, step):
    while not (more := set(step(found))) <= found:
        found = found | more
    return found


def deriving(grammar, given):
    productions = grammar.productions
    return closure(set(given), lambda known: (p.head for p in productions if set(p.rhs) <= known))


def reachable(grammar):
    productions = grammar.productions
    return closure(
        {grammar.start}, lambda known: (s for p in productions if p.head in known for s in p.rhs)
    )


def left_corners(grammar):
    nullable = deriving(grammar, ())
    steps = {
        (p.head, symbol)
        for p in grammar.productions
        for position, symbol in enumerate(p.rhs)
        if set(p.rhs[:position]) <= nullable and not symbol.is_terminal
    }
    return closure(steps, lambda known: ((a, d) for a, b in known for c, d in steps if b == c))


def has_no_left_recursion(grammar):
    return all(a != b for a, b in left_corners(grammar))


def is_productive(grammar):
    return set(grammar.nonterminals) <= deriving(grammar, grammar.terminals)


def is_reachable(grammar):
    return set(grammar.nonterminals) <= reachable(grammar)


def has_no_epsilon(grammar):
    is_used = any(grammar.start in p.rhs for p in grammar.productions)
    return all(p.rhs or (p.head == grammar.start and not is_used) for p in grammar.productions)


def has_no_units(grammar):
    named = set(grammar.nonterminals) - set(grammar.helpers)
    return not any(len(p.rhs) == 1 and {p.head, *p.rhs} <= named for p in grammar.productions)


def is_factored(grammar):
    starts = [(lhs, rhs[0]) for lhs, rhs in {p.sides for p in grammar.productions} if rhs]
    return len(starts) == len(set(starts))


def kinds(grammar):
    return {"".join("Na"[s.is_terminal] for s in p.rhs) for p in grammar.productions}


def is_augmented(grammar):
    own = [p.rhs for p in grammar.productions if p.head == grammar.start]
    is_used = any(grammar.start in p.rhs for p in grammar.productions)
    return not is_used and len(own) == len(own[0]) == 1 and not own[0][0].is_terminal


PROMISES = {
    "remove-left-recursion": [has_no_left_recursion],
    "left-factor": [is_factored],
    "remove-unproductive": [is_productive],
    "remove-unreachable": [is_reachable],
    "remove-useless": [is_productive, is_reachable],
    "remove-epsilon": [has_no_epsilon],
    "remove-unit-rules": [has_no_units],
    "reduce": [is_productive, is_reachable, has_no_epsilon, has_no_units],
    "chomsky-normal-form": [has_no_epsilon, lambda g: kinds(g) <= {"", "a", "NN"}],
    "greibach-normal-form": [
        has_no_epsilon,
        lambda g: {k.rstrip("N") for k in kinds(g) if k} <= {"a"},
    ],
    "to-ll1": [],
    "inline": [],
    "extract": [],
    "to-bnf": [lambda g: not g.helpers],
    "to-ebnf": [],
    "augment": [is_augmented],
}
