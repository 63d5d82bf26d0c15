from itertools import combinations

from grammar_lang.cfg.ll.conflicts import is_ll1, ll1_conflicts
from grammar_lang.cfg.sets import sets
from grammar_lang.cfg.usefulness import usefulness
from tests.support.grammars import grammar, names, random_grammar


def summary(text):
    return [(c.kind, len(c.productions), names(c.lookaheads)) for c in ll1_conflicts(grammar(text))]


def test_ll1_grammars():
    assert is_ll1(grammar("S -> a S1; S1 -> A b B S1 | ε; A -> a A1 | ε; A1 -> b | a; B -> c | ε"))
    assert is_ll1(grammar("S -> T R; R -> ε | + T R | - T R; T -> ( S ) | a | b"))
    assert not is_ll1(grammar("S -> L z; L -> L k | ε"))


def test_kinds_of_conflict():
    assert summary("A -> a c | a d f | a d g | b") == [("FIRST/FIRST", 3, "a")]
    assert summary("S -> A a; A -> a | ε") == [("FIRST/FOLLOW", 2, "a")]
    assert summary("S -> A | B; A -> a | ε; B -> b | ε") == [("FIRST/FIRST", 2, "$")]


def test_conflicts_are_the_overlaps_of_predict_sets():
    for seed in range(300):
        subject = random_grammar(seed)
        predict = sets(subject).predict
        expected = {
            (a, b, lookahead)
            for a, b in combinations(subject.productions, 2)
            if a.head == b.head and a.head not in usefulness(subject).unreachable
            for lookahead in set(predict(a)) & set(predict(b))
        }
        assert expected == {
            (a, b, lookahead)
            for conflict in ll1_conflicts(subject)
            for a, b in combinations(conflict.productions, 2)
            for lookahead in conflict.lookaheads
        }, seed
