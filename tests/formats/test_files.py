import io
import os

import pytest

from grammar_lang.formats.files import decode, read_file, write_file
from grammar_lang.model.errors import GrammarLangError

TEXT = "S → aSb | ε\r\nT → é\r\n"


def decoded(data, encoding=None):
    return decode(io.BytesIO(data), "g", encoding)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_with_a_mark_is_written_back_the_same(encoding):
    data = f"\ufeff{TEXT}".encode(encoding)
    found = decoded(data)
    assert (found.text, found.problems, found.encode(TEXT)) == (TEXT, (), data)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_unicode_without_a_mark(encoding):
    assert decoded(TEXT.encode(encoding))[:2] == (TEXT, encoding)


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1252", "# Grammaire élémentaire\nS -> “début” S’\xa0| E × T"),
        ("cp1251", "# грамматика\nS -> aS | b"),
        ("cp1250", "wyrażenie -> składnik | część"),
        ("cp1253", "S -> aSb | ε"),
        ("koi8_r", "# грамматика\nS -> aS | b"),
        ("cp932", "# 文法の例\n式 -> 式 + 項"),
        ("gb18030", "S→aSb|ab"),
        ("gb18030", "# 文法示例\n表达式 -> 项"),
        ("cp949", "# 문법 예제\n식 -> 식 + 항"),
        ("big5", "S → aSb | ε"),
    ],
)
def test_a_code_page_is_guessed_and_named(encoding, text):
    found = decoded(text.encode(encoding))
    (warning,) = found.problems
    assert (found.text, warning.code) == (text, "guessed-encoding")
    assert f"read as {encoding}," in warning.message


def test_a_named_encoding_is_no_guess():
    found = decoded("S -> б".encode("cp1251"), "cp1251")
    assert (found.text, found.problems) == ("S -> б", ())
    with pytest.raises(GrammarLangError, match="has ε, which cp1251 cannot hold"):
        found.encode("S -> ε")


@pytest.mark.parametrize(
    ("data", "encoding", "message"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", None, "g: this is a binary file"),
        (TEXT.encode() + b"\xff", None, r"g: not valid UTF-8 \(byte 0xff on line 3\)"),
        (b"S -> \xe9", "ascii", r"g: not valid ascii \(byte 0xe9 on line 1\)"),
        (b"S -> a", "klingon", "g: there is no text encoding named klingon"),
    ],
)
def test_what_is_not_text(data, encoding, message):
    with pytest.raises(GrammarLangError, match=message):
        decoded(data, encoding)


def test_a_missing_file(tmp_path):
    with pytest.raises(GrammarLangError, match="No such file"):
        read_file(tmp_path / "none")


def test_writing_keeps_permissions_and_links(tmp_path):
    path, link = tmp_path / "g", tmp_path / "link"
    path.write_bytes(b"old")
    path.chmod(0o640)
    link.symlink_to(path)
    write_file(link, b"new")
    assert (path.read_bytes(), path.stat().st_mode & 0o777) == (b"new", 0o640)
    assert link.is_symlink()


def test_a_failed_write_leaves_everything_as_it_was(tmp_path, monkeypatch):
    def fail(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "g"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(GrammarLangError, match="not written: No space left"):
        write_file(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")
