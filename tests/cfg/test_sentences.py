import pytest

from grammar_lang.cfg.sampling import random_sentences
from grammar_lang.cfg.sentences import sentences_in_order, shortest_sentences
from grammar_lang.model.budget import Budget
from grammar_lang.model.errors import LimitExceededError
from grammar_lang.model.symbols import nonterminal
from tests.support.grammars import grammar, language, names, random_grammar


def first(text, count, start=None):
    return [names(s) for s in shortest_sentences(grammar(text), count, start)]


def spelled(sentences):
    return [tuple(symbol.name for symbol in sentence) for sentence in sentences]


def test_shortest_first_then_alphabetically():
    assert first("S -> b S | a S | ε", 6) == ["", "a", "b", "a a", "a b", "b a"]


def test_it_ends_where_expanding_never_would():
    assert first("S -> w T; T -> S T | o T | ε", 4) == ["w", "w o", "w w", "w o o"]


def test_a_finite_language_with_cycles_runs_out():
    assert first("S -> S | A A; A -> a | ε | A B; B -> B B | ε", 10) == ["", "a", "a a"]
    assert first("S -> a S", 10) == []


def test_another_start():
    assert first("S -> x A; A -> a A | b", 2, nonterminal("A")) == ["b", "a b"]


def test_the_order_is_that_of_brute_force():
    for seed in range(300):
        subject = random_grammar(seed)
        expected = sorted(language(subject, 4), key=lambda word: (len(word), word))
        for count in (3, 200):
            found = sentences_in_order(subject, count, max_length=4, budget=Budget(10**6, "steps"))
            assert spelled(found) == expected[:count], seed


def test_a_long_chain_and_a_long_right_side():
    chain = "; ".join(f"A{n} -> a A{n + 1}" for n in range(3000)) + "; A3000 ->" + " b" * 5000
    assert first(chain, 2) == [" ".join("a" * 3000 + "b" * 5000)]


def test_a_sentence_of_exponential_length_is_out_of_budget():
    doubling = grammar("; ".join(f"A{n} -> A{n + 1} A{n + 1}" for n in range(60)) + "; A60 -> a")
    with pytest.raises(LimitExceededError):
        shortest_sentences(doubling, 1, limit=10_000)
    with pytest.raises(LimitExceededError):
        random_sentences(doubling, 1, seed=0)


def test_random_sentences_are_different_sentences_within_the_length():
    for seed in range(60):
        subject = random_grammar(seed)
        expected = language(subject, 4)
        found = spelled(random_sentences(subject, 5, seed, max_length=4))
        assert set(found) <= expected
        assert len(set(found)) == len(found) == min(5, len(expected))


def test_the_seed_decides():
    subject = grammar("S -> w T; T -> S T | o T | ε")
    assert random_sentences(subject, 8, 1) == random_sentences(subject, 8, 1)
    assert random_sentences(subject, 8, 1) != random_sentences(subject, 8, 2)
