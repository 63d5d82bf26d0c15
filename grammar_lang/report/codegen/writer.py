"""What the writers share: the shape of a parser's functions, and of a DFA's `step`."""

import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import ClassVar

from grammar_lang.model.budget import check_cancelled
from grammar_lang.model.letters import Letters
from grammar_lang.model.phrases import listing
from grammar_lang.regular.lexer import SPACES
from grammar_lang.regular.numbering import Dfa, by_target
from grammar_lang.report.codegen.plan import (
    Branch,
    Call,
    Choice,
    DescentParser,
    DfaRecogniser,
    DfaStyle,
    Expect,
    Fail,
    Preface,
    Statement,
    While,
)

_WIDTH = 76
_MOST_TESTS = 3


class Writer(ABC):
    """Writes one program. Code is built as lists of lines, none of which holds a user's line end.

    `sets` are the large sets of characters that the conditions written so far refer to.
    """

    OR: ClassVar[str]
    AND: ClassVar[str]
    END: ClassVar[str]
    """What ends a simple statement."""

    def __init__(self, style: DfaStyle) -> None:
        self.style = style
        self.sets: dict[Letters, str] = {}
        self.words: tuple[str, ...] = ()

    @abstractmethod
    def parser(self, plan: DescentParser) -> str: ...

    @abstractmethod
    def recogniser(self, plan: DfaRecogniser) -> str: ...

    @abstractmethod
    def comment(self, text: str) -> str: ...

    @abstractmethod
    def symbol(self, symbol: str) -> str:
        """The constant for an input symbol of a DFA."""

    @abstractmethod
    def in_range(self, low: int, high: int) -> str: ...

    @abstractmethod
    def guarded(self, condition: str, statement: str) -> list[str]: ...

    @abstractmethod
    def switch_step(self, cases: list[tuple[int, str, list[str]]]) -> list[str]:
        """`step`, from each state that has moves: its number, a remark and its code."""

    @abstractmethod
    def table_step(self, columns: list[str], rows: list[tuple[list[int], str]]) -> list[str]:
        """`step`, from the code that finds a symbol's column, and each row with a remark."""

    @abstractmethod
    def simple(self, statement: Expect | Call | Fail) -> str: ...

    @abstractmethod
    def loop(self, tokens: Sequence[str], body: list[str]) -> list[str]: ...

    @abstractmethod
    def either(self, tokens: Sequence[str], then: list[str], otherwise: list[str]) -> list[str]: ...

    @abstractmethod
    def switch(
        self, cases: list[tuple[Sequence[str], list[str]]], otherwise: list[str]
    ) -> list[str]: ...

    def heading(self, preface: Preface) -> list[str]:
        return [self.comment(text) for text in (f"Recognises {preface.name}.", *preface.notes)]

    def step(self, dfa: Dfa, states: Sequence[str] = ()) -> list[str]:
        """The function from a state and a symbol to the next state, or to -1."""
        self.words = dfa.alphabet.letters.words
        remarks = [f"  {self.comment(name)}" for name in states] or [""] * len(dfa.rows)
        if self.style == "table":
            letters = range(len(dfa.alphabet.classes))
            rows = [[row.get(letter, -1) for letter in letters] for row in dfa.rows]
            columns = self._returns(enumerate(dfa.alphabet.classes))
            numbered = [f"{n}: {states[n]}" if states else str(n) for n in range(len(rows))]
            return self.table_step(columns, list(zip(rows, numbered, strict=True)))
        cases = []
        for state, row in enumerate(dfa.rows):
            labels = ((target, dfa.alphabet.union(on)) for target, on in by_target(row).items())
            cases += [(state, remarks[state], self._returns(labels))] if row else []
        return self.switch_step(cases)

    def condition(self, letters: Letters) -> str:
        """Whether the variable `symbol` is one of the letters."""
        characters = Letters(letters.ranges)
        tests = self._tests(characters)
        if len(tests) > _MOST_TESTS:
            tests = [self.member_of(characters)]
        others = characters.complement()
        if 0 < len(others) <= _MOST_TESTS and not self.words:
            return self.AND.join(f"symbol != {self.symbol(other)}" for other in others)
        return self.OR.join([*tests, *(f"symbol == {self.symbol(w)}" for w in letters.words)])

    def member_of(self, characters: Letters) -> str:
        """The same by way of a named set."""
        name = "SPACES" if characters == SPACES else f"SET_{len(self.sets) + 1}"
        return f"is_in(symbol, {self.sets.setdefault(characters, name)})"

    def statements(self, body: Iterable[Statement]) -> list[str]:
        lines: list[str] = []
        for statement in body:
            match statement:
                case While(tokens, inner):
                    lines += self.loop(tokens, self.statements(inner))
                case Choice((Branch(tokens, inner),), otherwise):
                    lines += self.either(tokens, self.statements(inner), self.statements(otherwise))
                case Choice(branches, otherwise):
                    cases: list[tuple[Sequence[str], list[str]]] = [
                        (tokens, self.statements(inner)) for tokens, inner in branches
                    ]
                    lines += self.switch(cases, self.statements(otherwise))
                case _:
                    lines.append(self.simple(statement) + self.END)
        return lines

    def _tests(self, characters: Letters) -> list[str]:
        if len(characters) <= _MOST_TESTS:
            return [f"symbol == {self.symbol(character)}" for character in characters]
        return [
            f"symbol == {self.symbol(chr(low))}" if low == high else self.in_range(low, high)
            for low, high in characters.ranges[: _MOST_TESTS + 1]
        ]

    def _returns(self, labels: Iterable[tuple[int, Letters]]) -> list[str]:
        check_cancelled()
        return [
            line
            for value, letters in labels
            for line in self.guarded(self.condition(letters), f"return {value}{self.END}")
        ]


def indented(lines: Iterable[str], levels: int = 1) -> list[str]:
    return ["    " * levels + line if line else line for line in lines]


def filled(before: str, items: Iterable[str], joint: str, after: str) -> list[str]:
    """The items on one line if they fit, and else on indented lines between the two ends."""
    items = list(items)
    if len(line := before + joint.join(items) + after) <= _WIDTH:
        return [line]
    lines = [items[0]]
    for item in items[1:]:
        if len(lines[-1] + joint + item) <= _WIDTH:
            lines[-1] += joint + item
        else:
            lines[-1] += joint.rstrip()
            lines.append(item)
    return [before.rstrip(), *indented(lines), after.lstrip()]


def printable(text: str) -> str:
    """With escapes for the characters that could end a comment or hide what it says."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def described(tokens: Sequence[str]) -> str:
    """For an error message: `id, '+' or '('`."""
    return listing([t if t.isidentifier() else f"'{t}'" for t in tokens], "or") or "nothing"


def identifiers(prefix: str, names: Iterable[str], *, only_ascii: bool) -> Iterator[str]:
    """A distinct identifier for each name: `E_prime` for `E'`, and `plus_sign` for `+`."""
    taken: dict[str, int] = {}
    for name in names:
        text = unicodedata.normalize("NFKC", re.sub("(?<=.)['′’]", "_prime", name))
        usable = "".join(
            c if f"_{c}".isidentifier() and (c.isascii() or not only_ascii) else "_" for c in text
        ).strip("_")
        if not usable:
            spelled = "_".join(unicodedata.name(character, "character") for character in name[:3])
            usable = re.sub(r"\W", "_", spelled.lower()) if name[3:] == "" else "symbol"
        wanted = unique = unicodedata.normalize("NFKC", prefix + usable)
        while unique in taken:
            taken[wanted] += 1
            unique = f"{wanted}_{taken[wanted]}"
        taken[unique] = 1
        yield unique


def program(*parts: Sequence[str] | str, gap: int) -> str:
    """The parts that are not empty, with `gap` blank lines between them."""
    texts = (part.strip("\n") if isinstance(part, str) else "\n".join(part) for part in parts)
    return ("\n" * (gap + 1)).join(filter(None, texts)) + "\n"
