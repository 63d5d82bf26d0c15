"""Gathers the rules of an ANTLR file, of its imports and of its `tokenVocab` into one table."""

import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from grammar_lang.formats.antlr.bodies import Definition
from grammar_lang.formats.antlr.literals import is_string, text_of
from grammar_lang.formats.antlr.scanner import STRING
from grammar_lang.formats.antlr.syntax import AntlrFile, head_of
from grammar_lang.formats.common.draft import Draft
from grammar_lang.formats.common.imports import MOST_IMPORTS, pass_on_errors, refuse_more_imports
from grammar_lang.formats.common.tokens import Token
from grammar_lang.formats.document import Location
from grammar_lang.model.rules import Ref
from grammar_lang.model.spans import Span
from grammar_lang.model.symbols import Symbol, terminal

_NUMBERED = re.compile(rf"^(?:(\w+)|({STRING}))[ \t]*=[ \t]*([0-9]+)", re.MULTILINE)


class Entry(NamedTuple):
    """`origin` is the import in the main file that leads to the definition, if one does."""

    definition: Definition
    origin: Span | None
    ignores_case: bool


class Table:
    """`entries` are in ANTLR's order, in which the first definition of a name is the one.

    `known` also has the tokens that are only declared and the rules that have an error. `aliases`
    has the token that each literal stands for. If `lacks_tokens` or `lacks_rules`, a file is
    missing that could define any.
    """

    def __init__(self, file: AntlrFile) -> None:
        self.file = file
        self.draft = file.draft
        self.entries: dict[str, Entry] = {}
        self.known: dict[str, Symbol] = {}
        self.aliases: dict[str, Symbol] = {}
        self.modes: set[str] = set()
        self.lacks_tokens = self.lacks_rules = file.has_lost_header
        self._path = self.draft.source.path if self.draft.source else None
        self.ignores_case = _says_yes(file.options, otherwise=False)
        self._seen = {self._path}
        self._add(file, None, None, ignores_case=False)
        for definition, _, _ in self.entries.values():
            if literal := _sole_literal(definition):
                self.aliases.setdefault(literal, definition.name.symbol)

    def _add(
        self, file: AntlrFile, path: Path | None, origin: Span | None, *, ignores_case: bool
    ) -> None:
        ignores_case = _says_yes(file.options, ignores_case)
        self.modes.update(file.modes)
        for definition in file.definitions:
            (name, _), span = definition.name
            if name not in self.known:
                own_case = _says_yes(definition.options, ignores_case)
                self.entries[name] = Entry(definition, origin, own_case)
                self._know(definition.name, path)
            elif not origin:
                self.draft.redefinition(name, span, self.entries[name].definition.name.span)
        for head in filter(None, map(head_of, file.broken)):
            self._know(Ref(Symbol(head.text, head.kind == "token"), head.span), path)
        for name_token in file.imports:
            if not self._include(name_token.text, origin or name_token.span, ignores_case):
                self.lacks_tokens = self.lacks_rules = True
                self.draft.is_complete = False
                self._report_missing(name_token.text, origin or name_token.span)
        if (vocabulary := file.options.get("tokenVocab")) and self._is_root(path, origin):
            self._vocabulary(vocabulary.text.strip("'"), origin or vocabulary.span)
        for token in file.declared:
            self._know(Ref(terminal(token.text), token.span), path)

    def _is_root(self, path: Path | None, origin: Span | None) -> bool:
        """ANTLR ignores the options of an imported grammar, but not those of a vocabulary."""
        own = self.file.options.get("tokenVocab")
        return not path or (own is not None and own.span == origin)

    def _know(self, name: Ref, path: Path | None) -> None:
        if name.symbol.name not in self.known:
            self.known[name.symbol.name] = name.symbol
            if path:
                self.draft.external(name.symbol, Location(path, name.span))

    def _include(
        self, name: str, origin: Span, ignores_case: bool, *, tokens: bool = False
    ) -> bool:
        for path in self._places(f"{name}.g4"):
            if path in self._seen:
                return True
            if len(self._seen) > MOST_IMPORTS:
                refuse_more_imports(self.draft, origin)
                return True
            if (text := self.draft.load(path)) is not None:
                self._seen.add(path)
                file = _imported(text, tokens)
                pass_on_errors(self.draft, file.draft, path, origin)
                self._add(file, path, origin, ignores_case=ignores_case)
                return True
        return False

    def _vocabulary(self, name: str, origin: Span) -> None:
        # A combined grammar `X` also writes the vocabulary `XLexer`.
        for stem in dict.fromkeys((name, name.removesuffix("Lexer"))):
            is_own = self._path is not None and stem == self._path.stem
            if not is_own and self._include(stem, origin, False, tokens=True):
                return
        for path in self._places(f"{name}.tokens"):
            if (text := self.draft.load(path)) is not None:
                self._read_numbers(text, path)
                return
        self.lacks_tokens = True
        self._report_missing(name, origin)

    def _read_numbers(self, text: str, path: Path) -> None:
        lines = list(_NUMBERED.finditer(text))
        names = {line[3]: terminal(line[1]) for line in lines if line[1]}
        for line in lines:
            if line[1]:
                self.known.setdefault(line[1], names[line[3]])
            elif line[3] in names:
                try:
                    self.aliases[text_of(line[2])] = names[line[3]]
                except ValueError as error:
                    self.lacks_tokens = True
                    span = self.file.options["tokenVocab"].span
                    self.draft.report(f"{path.name}: {error}", span, severity="warning")

    def _places(self, name: str) -> Iterator[Path]:
        """Beside the file, and where ANTLR's Maven plugin keeps imports."""
        if self._path and re.fullmatch(r"\w+\.\w+", name):
            yield self._path.parent / name
            yield from (up / "imports" / name for up in self._path.parents if up.name == "antlr4")

    def _report_missing(self, name: str, origin: Span) -> None:
        # A warning, since a build may name another folder with -lib.
        message = f"{name}.g4 was not found beside this file, so what it defines is not checked"
        self.draft.report(message, origin, "undefined-symbol", "warning")


@lru_cache(maxsize=16)
def _imported(text: str, only_tokens: bool) -> AntlrFile:
    """A lexer stays the same while its parser is being typed."""
    file = AntlrFile(Draft(text))
    if only_tokens:
        file.definitions = [definition for definition in file.definitions if definition.is_token]
    return file


def _says_yes(options: dict[str, Token], otherwise: bool) -> bool:
    value = options.get("caseInsensitive")
    return value.text.strip("'") == "true" if value else otherwise


def _sole_literal(definition: Definition) -> str | None:
    if definition.is_token and not definition.is_fragment:
        match [alternative.items for alternative in definition.alternatives]:
            case [(Ref(Symbol(spelling, _), _),)] if is_string(spelling):
                return text_of(spelling)
    return None
