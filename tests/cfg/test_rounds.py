from grammar_lang.cfg import rounds
from grammar_lang.cfg.sets import sets
from grammar_lang.cfg.usefulness import usefulness
from tests.support.grammars import grammar, names, random_grammar


def members(found):
    return {symbol for added in found for symbol in added}


def test_each_round_uses_only_the_earlier_ones():
    subject = grammar("S -> S b | F | c F B; A -> A b | c; B -> c B; F -> C a; C -> d | ε")
    assert list(map(names, rounds.productive_rounds(subject))) == ["A C", "F", "S"]
    assert list(map(names, rounds.reachable_rounds(subject))) == ["S", "F B", "C"]
    assert list(map(names, rounds.nullable_rounds(subject))) == ["C"]


def test_the_rounds_end_in_what_the_bit_sets_find():
    for seed in range(400):
        subject = random_grammar(seed, nonterminals=6)
        solved, useless, every = sets(subject), usefulness(subject), set(subject.nonterminals)
        assert members(rounds.productive_rounds(subject)) == every - set(useless.unproductive)
        assert members(rounds.reachable_rounds(subject)) == every - set(useless.unreachable)
        assert members(rounds.nullable_rounds(subject)) == set(filter(solved.is_nullable, every))
        first, follow = rounds.first_rounds(subject), rounds.follow_rounds(subject)
        for n in solved.table.nonterminals:
            # Sums, so that a member which is added twice shows.
            with_epsilon = solved.first_masks[n] + (solved.nullable[n] << solved.table.end)
            assert sum(growth.get(n, 0) for growth in first) == with_epsilon, seed
            assert sum(growth.get(n, 0) for growth in follow) == solved.follow_masks[n], seed
