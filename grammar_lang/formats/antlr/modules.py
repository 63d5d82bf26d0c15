"""Gathers the rules of an ANTLR file, of its imports and of its `tokenVocab` into one table."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Literal, NamedTuple

from grammar_lang.formats.antlr.bodies import Definition
from grammar_lang.formats.antlr.literals import is_string, text_of
from grammar_lang.formats.antlr.scanner import STRING
from grammar_lang.formats.antlr.syntax import AntlrFile, head_of
from grammar_lang.formats.common.draft import Draft
from grammar_lang.formats.common.imports import MOST_IMPORTS, pass_on_errors, refuse_more_imports
from grammar_lang.formats.common.tokens import Token
from grammar_lang.formats.document import Link, Location
from grammar_lang.model.rules import Ref, refs_in
from grammar_lang.model.spans import Span
from grammar_lang.model.symbols import Symbol, terminal

_Role = Literal["root", "import", "vocabulary"]

_NUMBERED = re.compile(rf"^(?:(\w+)|({STRING}))[ \t]*=[ \t]*([0-9]+)", re.MULTILINE)


class Entry(NamedTuple):
    """`origin` is the import in the main file that leads to the definition, if one does."""

    definition: Definition
    origin: Span | None
    ignores_case: bool


class _Context(NamedTuple):
    """How a file comes in. Of a `vocabulary`, only the tokens count."""

    path: Path | None
    origin: Span | None
    ignores_case: bool
    role: _Role


class Table:
    """`entries` are in ANTLR's order, in which the first definition of a name is the one.

    `known` also has the tokens that are only declared and the rules that have an error. `aliases`
    has the token that each literal stands for. If `lacks_tokens` or `lacks_rules`, a file is
    missing that could define any. If it `implies_tokens`, a rule may use any literal.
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
        self.implies_tokens = file.kind != "parser"
        self._seen = {self._path}
        self._add(file, _Context(None, None, self.ignores_case, "root"))
        if file.name and self._is_a_part():
            self._add_importer(file.name)
        for definition, _, _ in self.entries.values():
            if literal := _sole_literal(definition):
                self.aliases.setdefault(literal, definition.name.symbol)

    def _add(self, file: AntlrFile, context: _Context) -> None:
        path, origin, ignores_case, role = context
        ignores_case = _says_yes(file.options, ignores_case)
        self.modes.update(file.modes)
        self.implies_tokens |= file.kind == "grammar" and role != "import"
        for definition in file.definitions:
            (name, is_token), span = definition.name
            if name in self.known and not origin:
                self.draft.redefinition(name, span, self.entries[name].definition.name.span)
            elif name not in self.known and (is_token or role != "vocabulary"):
                own_case = _says_yes(definition.options, ignores_case)
                self.entries[name] = Entry(definition, origin, own_case)
                self._know(definition.name, path)
        for head in filter(None, map(head_of, file.broken)):
            self._know(Ref(Symbol(head.text, head.kind == "token"), head.span), path)
        for _, name, span in file.imports:
            inner: _Role = "vocabulary" if role == "vocabulary" else "import"
            if not self._include(name, _Context(None, origin or span, ignores_case, inner)):
                self.lacks_tokens = self.lacks_rules = True
                self.draft.is_complete = False
                self._report_missing(name, origin or span)
        # ANTLR ignores the options of an imported grammar.
        if (vocabulary := file.options.get("tokenVocab")) and role != "import":
            self._vocabulary(vocabulary.text.strip("'"), origin or vocabulary.span)
        for token in file.declared:
            self._know(Ref(terminal(token.text), token.span), path)

    def _know(self, name: Ref, path: Path | None) -> None:
        if name.symbol.name not in self.known:
            self.known[name.symbol.name] = name.symbol
            if path:
                self.draft.external(name.symbol, Location(path, name.span))

    def _include(self, name: str, context: _Context) -> bool:
        """Whether there is such a file."""
        assert context.origin
        for path in self._places(f"{name}.g4"):
            if path in self._seen:
                return True
            if len(self._seen) > MOST_IMPORTS:
                refuse_more_imports(self.draft, context.origin)
                return True
            if (text := self.draft.load(path)) is not None:
                self._seen.add(path)
                is_vocabulary = context.role == "vocabulary"
                self.draft.links.append(Link(path, "terminal" if is_vocabulary else None))
                file = _parsed(text)
                pass_on_errors(self.draft, file.draft, path, context.origin)
                self._add(file, context._replace(path=path))
                return True
        return False

    def _is_a_part(self) -> bool:
        """Whether the file cannot stand alone, and may be written for another to import."""
        if self.file.kind == "parser" and "tokenVocab" not in self.file.options:
            return True
        return any(
            name[0].isalpha() and name != "EOF" and name not in self.known
            for definition in self.file.definitions
            for (name, _), _ in refs_in(definition.alternatives)
        )

    def _add_importer(self, name: Token) -> None:
        source = self.draft.source
        if source is None:
            return
        statement = re.compile(rf"\bimport\b[^;]{{0,2000}}\b{re.escape(source.path.stem)}\s*[,;]")
        for path in sorted(islice(source.path.parent.glob("*.g4"), MOST_IMPORTS)):
            text = None if path in self._seen else source.load(path)
            imports = _parsed(text).imports if text and statement.search(text) else ()
            if any(imported.text == source.path.stem for imported in imports):
                self._include(path.stem, _Context(None, name.span, False, "root"))
                return

    def _vocabulary(self, name: str, origin: Span) -> None:
        # A combined grammar `X` also writes the vocabulary `XLexer`.
        for stem in dict.fromkeys((name, name.removesuffix("Lexer"))):
            is_own = self._path is not None and stem == self._path.stem
            if not is_own and self._include(stem, _Context(None, origin, False, "vocabulary")):
                return
        for path in self._places(f"{name}.tokens"):
            if (text := self.draft.load(path)) is not None:
                self._read_numbers(text)
                return
        self.lacks_tokens = True
        self._report_missing(name, origin)

    def _read_numbers(self, text: str) -> None:
        lines = list(_NUMBERED.finditer(text))
        names = {line[3]: terminal(line[1]) for line in lines if line[1]}
        for line in lines:
            if line[1]:
                self.known.setdefault(line[1], terminal(line[1]))
            elif line[3] in names:
                with suppress(ValueError):
                    self.aliases[text_of(line[2])] = names[line[3]]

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
def _parsed(text: str) -> AntlrFile:
    """A lexer stays the same while its parser is being typed."""
    return AntlrFile(Draft(text))


def _says_yes(options: dict[str, Token], otherwise: bool) -> bool:
    value = options.get("caseInsensitive")
    return value.text.strip("'") == "true" if value else otherwise


def _sole_literal(definition: Definition) -> str | None:
    if definition.is_token and not definition.is_fragment:
        match [alternative.items for alternative in definition.alternatives]:
            case [(Ref(Symbol(spelling, _), _),)] if is_string(spelling):
                return text_of(spelling)
    return None
