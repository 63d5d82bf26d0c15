import json

import pytest

from tests.support.editing import block


def test_a_warning_is_shown_under_its_source(cli):
    status, out, _ = cli("check", "-", stdin="%allow chomsky-type\nE -> E + a | a\n")
    assert status == 1
    assert out.startswith(
        block("""
            <stdin>:2:6: warning[left-recursion]: E is left-recursive: E ⇒ E + a
             2 | E -> E + a | a
               |      ^^^^^
        """).rstrip(" ")
    )
    assert out.endswith("1 warning in 1 file\n")


def test_information_alone_is_a_success(cli):
    status, out, _ = cli("check", "-", stdin="S -> a S | b\n")
    assert (status, out.splitlines()[-1]) == (0, "No errors or warnings in 1 file")


def test_json_counts_from_one(cli, tmp_path):
    (path := tmp_path / "g.txt").write_text(
        "%allow chomsky-type\nS -> é | S 😀\n", encoding="utf-8"
    )
    [found] = json.loads(cli("check", path, "--format", "json").out)
    assert found.pop("message").startswith("S is left-recursive")
    assert found == {
        "file": str(path),
        "line": 2,
        "column": 10,
        "end_line": 2,
        "end_column": 13,
        "severity": "warning",
        "code": "left-recursion",
    }


def test_a_github_annotation_is_one_line(cli):
    text = "%allow chomsky-type\nS -> S % | a\n"
    [line] = cli("check", "-", "--format", "github", stdin=text).out.splitlines()
    assert line.startswith("::warning file=<stdin>,line=2,col=6,endLine=2,endColumn=9,title=left")
    assert "S %25%0A" in line


def test_options_choose_the_parser_the_object_and_the_start(cli):
    assert cli("check", "-", "--parser", "lalr", stdin="S -> S a | b").status == 0
    assert cli("check", "-", "--name", "B", stdin="S -> S a | b\n%grammar B\nT -> b").status == 0
    assert "S cannot be reached" in cli("check", "-", "--start", "T", stdin="S -> a T\nT -> b").out


def test_a_folder_is_searched_and_a_bad_file_does_not_stop_the_rest(cli, tmp_path):
    (tmp_path / "a.grammar").write_bytes(b"\x00\x01\x02\x03\x89PNG\x00\x00")
    (tmp_path / "b.y").write_text("%%\ns: 'a' ;\n")
    (tmp_path / "notes.md").write_text("S -> S")
    status, out, err = cli("check", tmp_path)
    assert (status, out.splitlines()[-1]) == (2, "No errors or warnings in 1 file")
    assert "a.grammar" in err


@pytest.mark.parametrize("command", ["check", "analyze"])
@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        (None, [], "o such file"),
        (b"\x7fELF\x02\x01\x01\x00\x00\x00\x00", [], "binary"),
        (b"S -> \xff", ["--encoding", "utf-8"], "utf-8"),
        (b"S -> a", ["--encoding", "klingon"], "klingon"),
    ],
)
def test_an_unreadable_file_gets_one_line(cli, tmp_path, command, content, flags, cause):
    if content:
        (tmp_path / "g.grammar").write_bytes(content)
    status, out, err = cli(command, tmp_path / "g.grammar", *flags)
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert cause in err


def test_control_characters_do_not_reach_the_terminal(cli):
    assert "\x1b" not in cli("check", "-", stdin="S -> S '\x1b[2J' | a\n").out
