"""What a generated program does, whatever its language."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from grammar_lang.model.letters import Letters
from grammar_lang.regular.numbering import Dfa

DfaStyle: TypeAlias = Literal["switch", "table"]

MAX_DEPTH = 100_000
"""Calls in progress, past which a parser gives up in good order and does not overflow its stack."""


class Expect(NamedTuple):
    token: str


class Call(NamedTuple):
    """Of the function with this index."""

    function: int


class Branch(NamedTuple):
    """What to do when the next token is one of `tokens`."""

    tokens: tuple[str, ...]
    body: "tuple[Statement, ...]"


class Fail(NamedTuple):
    expected: tuple[str, ...]


class Choice(NamedTuple):
    branches: tuple[Branch, ...]
    otherwise: "tuple[Statement, ...]"


class While(NamedTuple):
    tokens: tuple[str, ...]
    body: "tuple[Statement, ...]"


Statement: TypeAlias = Expect | Call | Fail | Choice | While


class Function(NamedTuple):
    """`name` is the nonterminal's, and `rule` the lines of its rule, for a comment."""

    name: str
    rule: tuple[str, ...]
    body: tuple[Statement, ...]
    is_recursive: bool


class Preface(NamedTuple):
    """What a program says of itself, and does to its input before it begins.

    An input that is one of `empty_signs` stands for the empty one.
    """

    name: str
    notes: tuple[str, ...]
    empty_signs: tuple[str, ...]


class Scanner(NamedTuple):
    """A lexer's DFA, whose verdict n means `tokens[n - 1]`. None is text to skip."""

    dfa: Dfa
    tokens: tuple[str | None, ...]


class DescentParser(NamedTuple):
    """The first function is the start's. With no `scanner`, each token matches its own name."""

    preface: Preface
    tokens: tuple[str, ...]
    functions: tuple[Function, ...]
    scanner: Scanner | None


class DfaRecogniser(NamedTuple):
    """`states` are names for comments. `dividers` are characters that are skipped."""

    preface: Preface
    dfa: Dfa
    states: Sequence[str]
    dividers: Letters
