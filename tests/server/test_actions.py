"""Every action through LSP, with its edit applied as a client would."""

import re

import pytest

from grammar_lang.ide.assists import transformations
from tests.support.editing import block


@pytest.mark.parametrize("example", transformations(), ids=lambda t: f"{t.on[0]} {t.name}")
def test_some_action_makes_each_example_of_the_reference(client, example):
    before, after = block(example.before), block(example.after)
    file = client.open(before)
    results = {}
    for start, end in places(before):
        file.cursor, file.anchor = start, end
        for title, action in file.actions().items():
            if "disabled" not in action and (title, start, end) not in results:
                client_copy = client.open(before)
                edit = client.request("codeAction/resolve", action)["edit"]
                client_copy.edit(edit["documentChanges"][0]["edits"])
                client_copy.close()
                results[title, start, end] = client_copy.text
                if client_copy.text == after:
                    return
    pytest.fail(f"no action gives {after!r}: {results}")


def places(text):
    """The start of each line and of each word, and then each run of words in a line."""
    words = [match.span() for match in re.finditer(r"\S+", text)]
    yield from ((start, start) for start, _ in words)
    for start, _ in words:
        yield from ((start, end) for _, end in words if end > start and "\n" not in text[start:end])


@pytest.mark.parametrize(
    ("before", "title", "after"),
    [
        ("S -> a | b | ‸a\n", "Remove the duplicate", "S -> a | b\n"),
        ("‸E -> E + a | a\n", "Use %parser lr0", "%parser lr0\nE -> E + a | a\n"),
        ("start -> ‸itme b\nitem -> a\n", "item", "start -> item b\nitem -> a\n"),
        ("S -> a S | ‸e\n", "%epsilon e", "%epsilon e\nS -> a S | e\n"),
        ("%parser lalr\nE -> ‸E + E | a\n", "%left +", "%parser lalr\n%left +\nE -> E + E | a\n"),
    ],
)
def test_quick_fixes(client, before, title, after):
    file = client.open(before)
    fixes = file.actions(only=["quickfix"])
    file.perform(next(action for name, action in fixes.items() if title in name))
    assert (file.text, file.codes()) == (after, [])


def test_fix_all_keeps_what_may_be_work_in_progress(client):
    file = client.open("S -> S a | b c | b d | b d\nT -> t\n")
    [action] = file.actions(only=["source.fixAll"]).values()
    file.perform(action)
    assert file.codes() == ["unreachable-symbol"]
    assert "T -> t" in file.text


def test_an_action_that_would_strand_code_is_disabled_with_the_reason(client):
    file = client.open(
        "// grammar-lang: %parser ll1\n%%\n‸e: e '+' 'a' { $$ = $1; } | 'a' ;\n", ".y"
    )
    assert "action" in file.actions()["Remove left recursion"]["disabled"]["reason"]


def test_what_is_left_after_to_ll1_is_shown(client):
    file = client.open("‸S -> i S | i S e S | a\n")
    [action] = [action for title, action in file.actions().items() if title.endswith("LL(1)")]
    resolved = file.perform(action)
    if "command" in resolved:
        client.request("workspace/executeCommand", resolved["command"])
    assert "LL(1)" in client.wait_for("window/showMessage")["message"]
