import pytest

from grammar_lang.cfg.sets import sets
from grammar_lang.cfg.usefulness import is_empty, is_finite, usefulness
from grammar_lang.model.errors import NotApplicableError
from grammar_lang.model.symbols import END, nonterminal
from tests.support.grammars import grammar, language, names, random_grammar


def naive_sets(subject):
    """The definitions, iterated until nothing changes. None stands for ε."""
    first = {s: {s} if s.is_terminal else set() for s in subject.terminals + subject.nonterminals}
    follow = {subject.start: {END}}

    def first_of(string):
        found = {None}
        for symbol in string:
            if None in found:
                found = (found - {None}) | first[symbol]
        return found

    for _ in range(30):
        for (head,), rhs, *_ in subject.productions:
            first[head] |= first_of(rhs)
            for position, symbol in enumerate(rhs):
                if head in follow and not symbol.is_terminal:
                    rest = first_of(rhs[position + 1 :])
                    inherited = follow[head] if None in rest else set()
                    follow[symbol] = follow.get(symbol, set()) | (rest - {None}) | inherited
    return first, follow


@pytest.mark.parametrize(
    ("text", "first", "follow"),
    [
        (
            "S -> a S1; S1 -> A b B S1 | ε; A -> a A1 | ε; A1 -> b | a; B -> c | ε",
            {"S": "a", "S1": "a b ε", "A": "a ε", "A1": "a b", "B": "c ε"},
            {"S": "$", "S1": "$", "A": "b", "A1": "b", "B": "a b $"},
        ),
        (
            "S -> T R; R -> ε | + T R | - T R; T -> ( S ) | a | b",
            {"S": "( a b", "T": "( a b", "R": "+ - ε"},
            {"S": ") $", "R": ") $", "T": "+ - ) $"},
        ),
        ("P -> Q m | p; Q -> P n | q", {"P": "p q", "Q": "p q"}, {"P": "n $", "Q": "m"}),
        ("S -> L z; L -> L k | ε", {"S": "z k", "L": "k ε"}, {"S": "$", "L": "z k"}),
    ],
)
def test_worked_values(text, first, follow):
    subject = grammar(text)
    solved = sets(subject)
    for symbol in subject.nonterminals:
        assert names(solved.first(symbol)) + " ε" * solved.is_nullable(symbol) == first[symbol.name]
        assert names(solved.follow(symbol)) == follow[symbol.name]


def test_predict_sets():
    subject = grammar("S -> A b; A -> a | ε")
    assert [names(sets(subject).predict(p)) for p in subject.productions] == ["b a", "a", "b"]


def test_sets_agree_with_their_definitions():
    for seed in range(400):
        subject = random_grammar(seed, nonterminals=6)
        solved, (first, follow) = sets(subject), naive_sets(subject)
        for symbol in subject.nonterminals:
            assert set(solved.first(symbol)) == first[symbol] - {None}, seed
            assert solved.is_nullable(symbol) == (None in first[symbol]), seed
            assert set(solved.follow(symbol)) == follow.get(symbol, set()), seed
        unreachable = [symbol for symbol in subject.nonterminals if symbol not in follow]
        assert list(usefulness(subject).unreachable) == unreachable, seed


def test_useless_symbols():
    found = usefulness(
        grammar("S -> S b | F | c F B; A -> A b | c; B -> c B; F -> C a; C -> d | ε")
    )
    assert (names(found.unproductive), names(found.unreachable), found.stranded) == ("B", "A", ())
    found = usefulness(grammar("S -> a b | A C; A -> A B; B -> b; C -> c b"))
    assert (names(found.unproductive), names(found.stranded)) == ("A", "B C")


def test_empty_and_finite_agree_with_enumeration():
    # With three nonterminals and two symbols a side, a finite language has nothing longer than 8.
    for seed in range(300):
        subject = random_grammar(seed, nonterminals=3, terminals="a", longest=2)
        sentences = language(subject, 18)
        assert is_empty(subject) == (not sentences), seed
        assert is_finite(subject) == all(len(sentence) <= 8 for sentence in sentences), seed


def test_a_long_chain_needs_no_deep_stack():
    subject = grammar(";".join(f"N{i} -> N{i + 1}" for i in range(5000)) + "; N5000 -> a")
    assert names(sets(subject).first(subject.start)) == "a"
    assert names(sets(subject).follow(nonterminal("N5000"))) == "$"


def test_sets_need_a_context_free_grammar():
    with pytest.raises(NotApplicableError, match="left side of a S → b"):
        sets(grammar("S -> a S; a S -> b"))
