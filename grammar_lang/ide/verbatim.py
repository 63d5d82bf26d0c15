"""Whether a place is in text that names no symbol: a comment, literal, pattern or action.

This looks only at what comes before the place, so that it also holds while the text is unclosed.
"""

import re

from grammar_lang.formats.common.tokens import C_COMMENT
from grammar_lang.formats.document import Document, Format


def _between(opener: str, closer: str) -> str:
    return rf"{opener}(?:[^{closer}\\\r\n]|\\.)*+(?:{closer}|(?P<open{ord(closer[-1])}>\\?\Z))"


_DOUBLE, _SINGLE = _between('"', '"'), _between("'", "'")
_UNESCAPED = r""""[^"]*+"|'[^']*+'|(?P<open>["'])"""
_PIECES: dict[Format, tuple[str, ...]] = {
    "grammar": (_DOUBLE, rf"(?<![\w'′’]){_SINGLE}"),
    "bison": (C_COMMENT, _DOUBLE, _SINGLE, r"%\{(?s:.*?)(?:%\}|(?P<open>\Z))|%%|[{}]"),
    "antlr": (C_COMMENT, _DOUBLE, _SINGLE, _between(r"\[", r"\]"), "[{}]"),
    "lark": (_DOUBLE, _between("/", "/")),
    "ebnf": (_UNESCAPED,),
    "abnf": (r'"[^"]*+"|(?P<open>")',),
}
_WITH_CODE = ("bison", "antlr")


def is_verbatim(document: Document, offset: int) -> bool:
    if document.format not in _PIECES:
        return True
    start = 0 if document.format in _WITH_CODE else document.lines.around(offset).start
    for comment in document.comments:
        if comment.start < offset <= comment.end:
            return True
        if document.format not in _WITH_CODE and start < comment.end < offset:
            start = comment.end
    depth = dividers = 0
    for piece in re.compile("|".join(_PIECES[document.format])).finditer(
        document.text, start, offset
    ):
        # The only named groups are those that match where a piece is still open.
        if piece.lastgroup:
            return True
        depth = max(depth + (piece[0] == "{") - (piece[0] == "}"), 0)
        dividers += piece[0] == "%%" and not depth
    return depth > 0 or dividers > 1
