"""Grammars for tests of algorithms, made without the reader, and a brute-force oracle."""

import random

from grammar_lang.model.grammar import Grammar, Production
from grammar_lang.model.symbols import Symbol, nonterminal, terminal


def grammar(text):
    """`S -> a S b | ε; A -> c`: symbols are spaced, and nonterminals start with a capital."""
    productions = []
    for rule in text.split(";"):
        left, right = rule.split("->")
        productions += [Production(symbols(left), symbols(part)) for part in right.split("|")]
    return Grammar(productions[0].head, tuple(productions))


def symbols(text):
    return tuple(Symbol(word, not word[0].isupper()) for word in text.split() if word != "ε")


def names(found):
    """Symbols as one spaced string, with `$` for the end."""
    return " ".join(symbol.name or "$" for symbol in found)


def random_grammar(seed, *, nonterminals=4, terminals="abc", longest=3):
    """A small grammar rich in ε-rules, cycles and useless symbols. Every nonterminal has a rule."""
    rng = random.Random(seed)
    heads = [nonterminal(name) for name in "SABCDEFGH"[: rng.randint(1, nonterminals)]]
    letters = [terminal(name) for name in terminals]
    share = rng.choice([0.3, 0.5, 0.7])
    productions = [
        Production(
            (head,),
            tuple(
                rng.choice(heads if rng.random() < share else letters)
                for _ in range(rng.randint(0, longest))
            ),
        )
        for head in heads
        for _ in range(rng.randint(1, 3))
    ]
    return Grammar(heads[0], ()).with_productions(productions)


def language(subject, length, start=None):
    """Every sentence of a context-free grammar up to `length`, as tuples of names."""
    found = {symbol: set() for symbol in subject.nonterminals}
    found |= {symbol: {(symbol.name,)} for symbol in subject.terminals}
    changed = True
    while changed:
        changed = False
        for production in subject.productions:
            words = {()}
            for symbol in production.rhs:
                words = {u + v for u in words for v in found[symbol] if len(u) + len(v) <= length}
            if not words <= found[production.head]:
                found[production.head] |= words
                changed = True
    return found[start or subject.start]
