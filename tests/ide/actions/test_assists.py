"""The actions that are no named transformation."""

import pytest

from tests.support.editing import assert_action, offered

FIX_ALL = "Apply every fix that loses nothing"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("S -> a b | c | ‸a b\n", "S -> a b | c\n"),
        ("S -> a b\nS -> ‸a b | c\n", "S -> a b\nS -> c\n"),
        ("S -> a b | c\nS -> ‸a b\n", "S -> a b | c\n"),
        ("S -> a b  # one\n   | ‸a b\n   | c\n", "S -> a b  # one\n   | c\n"),
    ],
)
def test_removing_a_duplicate(before, after):
    assert_action("Remove the duplicate alternative", before=before, after=after)


def test_a_duplicate_with_an_action_is_not_dropped():
    action = offered("%%\ns: 'a' | ‸'a' { f(); } ;", "bison")["Remove the duplicate alternative"]
    assert "an action" in action.disabled


def test_switching_to_the_weakest_parser_that_works():
    assert_action(
        "Use %parser lalr: the grammar has no LALR(1) conflict",
        before="%parser slr\nS -> L=R | R\nL -> *R | i\nR -> ‸L\n",
        after="%parser lalr\nS -> L=R | R\nL -> *R | i\nR -> L\n",
    )


def test_no_parser_is_offered_for_an_ambiguous_grammar():
    assert not [title for title in offered("E -> ‸E + E | a") if title.startswith("Use %parser")]


def test_fix_all_chains_fixes_and_keeps_comments():
    assert_action(
        FIX_ALL,
        before="S -> S a | T  # list\nT -> b c | b d\n",
        after="S -> T S'  # list\nS' -> a S' | ε\nT -> b T'\nT' -> c | d\n",
    )


def test_fix_all_is_not_offered_when_every_fix_would_delete_or_decide():
    assert FIX_ALL not in offered("S -> a S | e\nT -> b\n")
