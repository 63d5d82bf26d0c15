import pytest

from tests.support.editing import codes


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("S -> a \u0410\nA -> b", "confusable-symbol"),
        ("S -> a 𝐴\nA -> b", "confusable-symbol"),
        ("sum -> t\u0435rm\nterm -> x", "confusable-symbol"),
        ("S -> a ∗ b | b * a", "confusable-symbol"),
        ("statement -> print expresion\nexpression -> id", "undefined-symbol"),
        ("S -> CaCb\nCa -> a\nCb -> b", "ambiguous-notation"),
        ("%automaton M\n%initial p\n%final q\np a q", "syntax-error"),
        ("%automaton M\n%start P0\n%final q\np0 a q", "unreachable-state"),
        ("%automaton M\n%start p\n%final q_1\np a q1", "unreachable-state"),
    ],
)
def test_one_slip_is_one_diagnostic(text, code):
    assert codes(text) == [code]
