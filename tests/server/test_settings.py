import pytest

from grammar_server.settings import Settings, read_settings


def test_inlay_hints_are_off_until_asked_for(client):
    file = client.open("S -> a S | ε\n")
    everything = file.range(0, len(file.text))
    assert file.ask("inlayHint", range=everything) == []
    client.configure({"inlayHints": True})
    client.wait_for("workspace/inlayHint/refresh")
    [hint] = file.ask("inlayHint", range=everything)
    assert hint["label"] == "FIRST { a, ε }  FOLLOW { $ }"


def test_the_default_parser_applies_where_the_file_names_none(client):
    plain, named = client.open("E -> E + a | a\n"), client.open("%parser ll1\nE -> E + a | a\n")
    client.configure({"defaultParser": "lalr"})
    assert (plain.codes(), named.codes()) == ([], ["left-recursion"])


def test_lark_conflicts_follow_the_setting(client):
    file = client.open('start: e\ne: e "+" e | "a"\n', ".lark")
    assert {found["severity"] for found in file.diagnostics()} == {3}
    client.configure({"larkParser": "lalr"})
    assert (2, "lr-conflict") in [(d["severity"], d["code"]) for d in file.diagnostics()]
    client.configure({"larkParser": "earley"})
    assert file.diagnostics() == []


def test_a_format_can_be_turned_off_and_on(client):
    file = client.open("%%\n‸s: missing ;\n", ".y")
    assert "undefined-symbol" in file.codes()
    client.configure({"formats": {"bison": False}})
    assert (file.codes(), file.ask("hover")) == ([], None)
    client.configure({})
    assert "undefined-symbol" in file.codes()


def test_a_bad_setting_is_named_and_the_others_apply(client):
    client.configure({"defaultParser": 7, "codeLens": False})
    assert "grammarLang.defaultParser must be" in client.wait_for("window/showMessage")["message"]
    assert client.open("S -> a\n").ask("codeLens") == []


@pytest.mark.parametrize(
    "bad", [7, "x", [1], {"formats": 1}, {"inlayHints": 1}, {"formats": {"lark": "no"}}]
)
def test_bad_settings_count_as_the_defaults(bad):
    settings, [complaint] = read_settings(bad)
    assert settings == Settings()
    assert "must be" in complaint
