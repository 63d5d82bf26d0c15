import pytest

from grammar_lang.cfg.chomsky import chomsky_type
from tests.support.grammars import grammar


@pytest.mark.parametrize(
    ("text", "number", "name", "reason"),
    [
        (
            "S -> a a C F D; A D -> D; F -> A F B | A B; C b -> b C; A B -> b B A; C B -> C;"
            "A b -> b A; b C D -> ε",
            0,
            "unrestricted",
            "A D → D has a right side shorter than its left",
        ),
        (
            "S -> a S B C | a b C; C B -> B C; b B -> b b; b C -> b c; c C -> c c",
            1,
            "context-sensitive",
            "C B → B C has more than one symbol on its left side",
        ),
        (
            "S -> A B | ε; A B -> a b",
            1,
            "context-sensitive",
            "A B → a b has more than one symbol on its left side",
        ),
        ("S -> a S | ε; a S -> a b", 0, "unrestricted", "S → ε shortens, and S is on a right side"),
        (
            "S -> a Q b | a c c b; Q -> c S c",
            2,
            "context-free",
            "S → a Q b has a nonterminal between terminals",
        ),
        (
            "S -> a A | ε; A -> S b",
            2,
            "context-free",
            "A → S b is left-linear, but S → a A is right-linear",
        ),
        (
            "S -> A ⊥ | B ⊥; A -> a | B a; B -> b | B b | A b",
            3,
            "regular, strictly left-linear",
            "",
        ),
        ("S -> a b S | A; A -> ε", 3, "regular, right-linear", ""),
        ("S -> a A | ε; A -> a", 3, "regular, strictly right-linear", ""),
    ],
)
def test_type_and_reason(text, number, name, reason):
    found = chomsky_type(grammar(text))
    assert (found.number, found.name, found.reason) == (number, name, reason)
