from itertools import pairwise

import pytest

from grammar_lang.cfg.recursion import cycles, left_recursions, left_recursive
from tests.support.grammars import grammar, language, names, random_grammar


def distances(subject, *, alone):
    """Floyd and Warshall on "A → α B β with α, and if `alone` β too, nullable"."""
    nullable = {s for s in subject.nonterminals if language(subject, 0, s)}
    distance = {
        (head, symbol): 1
        for (head,), rhs, *_ in subject.productions
        for i, symbol in enumerate(rhs)
        if set(rhs[:i] + (rhs[i + 1 :] if alone else ())) <= nullable
    }
    for via in subject.nonterminals:
        for a in subject.nonterminals:
            for b in subject.nonterminals:
                if (a, via) in distance and (via, b) in distance:
                    through = distance[a, via] + distance[via, b]
                    distance[a, b] = min(distance.get((a, b), through), through)
    return distance


@pytest.mark.parametrize(
    ("text", "kind", "members"),
    [
        ("E -> E + T | T; T -> a", "direct", "E"),
        ("S -> T x | y; T -> S z | K; K -> k", "indirect", "S T"),
        ("S -> N S a | b; N -> n | ε", "hidden", "S"),
    ],
)
def test_kinds(text, kind, members):
    (group,) = left_recursions(grammar(text))
    assert (group.kind, names(group.members)) == (kind, members)


def test_a_cycle():
    (group,) = cycles(grammar("S -> T | S a | b; T -> S"))
    assert names(link.target for link in group.path) == "T S"


@pytest.mark.parametrize(("find", "alone"), [(left_recursions, False), (cycles, True)])
def test_groups_and_shortest_paths_agree_with_the_closure(find, alone):
    for seed in range(400):
        subject = random_grammar(seed, nonterminals=7)
        distance = distances(subject, alone=alone)
        expected = {
            tuple(b for b in subject.nonterminals if (a, b) in distance and (b, a) in distance)
            for a in subject.nonterminals
        }
        assert {group.members for group in find(subject)} == expected - {()}, seed
        for group in find(subject):
            assert len(group.path) == min(distance[a, a] for a in group.members), seed
            for link, following in pairwise(group.path + group.path[:1]):
                assert link.target == following.production.head, seed


def test_one_huge_ring():
    subject = grammar(";".join(f"N{i} -> N{(i + 1) % 3000} a | b" for i in range(3000)))
    assert len(left_recursive(subject)) == len(left_recursions(subject)[0].path) == 3000
