import pytest

from grammar_lang.cfg.ll.parser import parse_ll1
from grammar_lang.model.errors import NotApplicableError
from tests.support.grammars import grammar
from tests.support.runs import tokens_of

ASSIGNMENTS = grammar("S -> F S'; S' -> = F | ε; F -> ( * F ) | i")


@pytest.mark.parametrize(
    ("text", "rules"),
    [("i=i", "1525"), ("(*(*i))=(*i)", "1445245"), ("(*(*(*i)))", "144453")],
)
def test_the_rules_applied(text, rules):
    assert parse_ll1(ASSIGNMENTS, tokens_of(text)).rules == tuple(map(int, rules))


def test_a_step_has_the_stack_the_action_and_the_cell():
    steps = parse_ll1(ASSIGNMENTS, tokens_of("i")).steps
    assert [(s.position, " ".join(s.stack), s.action, s.cell) for s in steps] == [
        (0, "S $", "expand by 1: S → F S'", ("S", "i")),
        (0, "F S' $", "expand by 5: F → i", ("F", "i")),
        (0, "i S' $", "match i", None),
        (1, "S' $", "expand by 3: S' → ε", ("S'", "$")),
        (1, "$", "accept", None),
    ]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("S -> S a | b", "S is left-recursive"),
        ("S -> a b | a c", "S → a b and S → a c both fit the lookahead a"),
    ],
)
def test_another_grammar_is_refused_with_the_reason(text, reason):
    with pytest.raises(NotApplicableError, match=reason):
        parse_ll1(grammar(text), [])
