import pytest

from grammar_lang.ide.completion import completions
from tests.support.editing import codes, marked


def offered(text, format="grammar"):
    document, cursor = marked(text, format)
    typed, found = completions(document, cursor.start)
    return typed.of(document.text), {item.label: item for item in found}


@pytest.mark.parametrize(
    ("text", "typed", "present", "absent"),
    [
        ("expr -> te‸\nterm -> id", "te", {"term", "id", "ε"}, {"te", "%start"}),
        ("<a list> ::= x <‸", "<", {"<a list>"}, set()),
        ("S -> a\n%st‸", "%st", {"%start", "%stack"}, {"ε"}),
        ("S -> a\n%start ‸", "", {"S"}, {"a"}),
        ("S -> a\n%parser l‸", "l", {"ll1", "lalr"}, {"S"}),
        ("S -> a\n%allow ‸", "", {"left-recursion"}, set()),
        ("%regex R = a\n%let Q = ‸", "", {"minimize", "union", "R"}, set()),
        ("S -> a\n%automaton M\np -> q : a\n%final ‸", "", {"p", "q"}, {"S"}),
    ],
)
def test_what_is_offered(text, typed, present, absent):
    word, items = offered(text)
    assert word == typed
    assert present <= items.keys()
    assert not absent & items.keys()


def test_nothing_is_offered_in_a_comment():
    assert offered("S -> a  # te‸")[1] == {}


def test_other_formats_get_their_names_and_none_of_our_directives():
    assert set(offered("%%\nsum: term ‸;\nterm: 'n' ;", "bison")[1]) == {"sum", "term", "'n'"}


def test_every_directive_on_offer_is_one_that_the_reader_knows():
    for label in offered("‸")[1]:
        if label.startswith("%"):
            document, _ = marked(f"S -> a\n{label} x\n")
            assert not [p for p in document.problems if "unknown" in p.message.lower()], label
    assert "syntax-error" in codes("S -> a\n%nonsense x\n")


def test_a_rule_snippet_has_the_author_s_sign():
    assert "::=" in offered("<s> ::= a\n‸")[1]["rule"].snippet
