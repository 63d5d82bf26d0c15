"""What text ANTLR's tokens match, and how its lexer moves between modes."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple

from grammar_lang.formats.antlr.bodies import Command
from grammar_lang.formats.antlr.inexact import DEEPEST_RECURSION
from grammar_lang.formats.antlr.literals import is_string, set_of, text_of
from grammar_lang.formats.antlr.modules import Entry
from grammar_lang.formats.antlr.names import EOF, is_name
from grammar_lang.formats.antlr.properties import letters_with
from grammar_lang.formats.antlr.resolving import Resolver, token_name
from grammar_lang.formats.antlr.syntax import DEFAULT_MODE
from grammar_lang.formats.common.patterns import NOTHING, any_case, regex_of, text_regex
from grammar_lang.formats.common.reluctance import Lazy, plain_regex
from grammar_lang.model.budget import Budget
from grammar_lang.model.letters import Letters
from grammar_lang.model.regex import Atom, Loop, Regex, TokenRule
from grammar_lang.model.rules import Alternative, Ref
from grammar_lang.model.runs import Token
from grammar_lang.model.spans import Span
from grammar_lang.regular.lexer import Lexer, Scan
from grammar_lang.regular.overlaps import empty_tokens
from grammar_lang.regular.trees import Descent, descend

_MOST_STEPS = 2_000_000
_MOST_EMPTY_TOKENS = 100
_END = "\ufdd0"
"""One of the code points that Unicode sets aside for a program's own use."""


class _Option(NamedTuple):
    rule: TokenRule
    mode: str = DEFAULT_MODE
    commands: Sequence[Command] = ()


class ModalLexer:
    """The longest match among the current mode's rules, and then the first.

    To `scan`, it `marks_end` of the input with a character for `EOF`. Otherwise `EOF` is ε.
    """

    def __init__(self, resolver: Resolver, *, marks_end: bool) -> None:
        self._end = text_regex(_END * marks_end)
        self._characters = Letters.of(_END * marks_end).complement()
        self.resolver = resolver
        self.entries = resolver.table.entries
        self._budget = Budget(_MOST_STEPS, "steps", outcome="building the tokens takes more than")
        self._open: Counter[str] = Counter()
        self._lexers: dict[str, tuple[Lexer, list[_Option]]] = {}

    def token_rules(self) -> list[TokenRule]:
        return [option.rule for option in self._options]

    def scan(self, text: str) -> Scan:
        tokens: list[Token] = []
        marked = text + _END
        modes, start, at, stalls = [DEFAULT_MODE], 0, 0, 0
        while at < len(text):
            lexer, options = self._lexer(modes[-1])
            ends = lexer.longest_at(marked, at)
            # A token may be empty, so as to change the mode when nothing else matches.
            stalls = 0 if ends else stalls + 1
            if 0 < stalls < _MOST_EMPTY_TOKENS:
                ends = {i: at for i, option in enumerate(options) if _is_fallback(option)}
            if not ends:
                break
            winner = max(ends, key=ends.__getitem__)
            (name, _, _), _, commands = options[winner]
            at = min(ends[winner], len(text))
            _change_mode(modes, commands)
            if name is not None:
                tokens.append(Token(name, text[start:at], Span(start, at)))
            if not any(command.name == "more" for command in commands):
                start = at
        return Scan(tuple(tokens), start if start < len(text) else None)

    def _lexer(self, mode: str) -> tuple[Lexer, list[_Option]]:
        if mode not in self._lexers:
            options = [option for option in self._options if option.mode == mode]
            # A token that only the program makes, such as INDENT, can be typed as its name.
            made = {option.rule.name for option in self._options}
            names = (token.name for token in self.resolver.visible_tokens())
            typed = [_Option(TokenRule(n, text_regex(n))) for n in names if n not in made]
            options += typed
            self._lexers[mode] = Lexer([option.rule for option in options]), options
        return self._lexers[mode]

    @cached_property
    def _options(self) -> list[_Option]:
        options = []
        table = self.resolver.table
        for (name, _), (text, span) in self.resolver.literals.items():
            regex = text_regex(text, any_case) if table.ignores_case else text_regex(text)
            options.append(_Option(TokenRule(name, regex, span)))
        for entry in self.entries.values():
            if entry.definition.is_token and not entry.definition.is_fragment:
                options += self._options_of(entry)
        return options

    def _options_of(self, entry: Entry) -> Iterator[_Option]:
        definition, origin, _ = entry
        groups: dict[tuple[Command, ...], list[Alternative]] = {}
        for alternative in definition.alternatives:
            commands = tuple(definition.commands.get(alternative.span, ()))
            groups.setdefault(commands, []).append(alternative)
        for commands, alternatives in groups.items():
            regex = plain_regex(descend(self._regex(entry, alternatives)))
            rule = TokenRule(token_name(definition, commands), regex, origin or definition.span)
            yield _Option(rule, definition.mode, commands)

    def _regex(self, entry: Entry, alternatives: Sequence[Alternative]) -> Descent[Regex]:
        lazy = entry.definition.lazy
        of_ref = partial(self._of_ref, entry)
        return regex_of(alternatives, of_ref, lambda item: Lazy if item.span in lazy else Loop)

    def _of_ref(self, entry: Entry, ref: Ref) -> Descent[Regex]:
        self._budget.spend()
        name = ref.symbol.name
        if name == EOF:
            return self._end
        if is_string(name):
            text = text_of(name)
            return text_regex(text, any_case) if entry.ignores_case else text_regex(text)
        if name in (".", "~"):
            members = entry.definition.negated.get(ref.span, ())
            return Atom(self._characters - Letters.union(_letters(entry, m) for m in members))
        if not is_name(name):
            return Atom(_letters(entry, ref))
        used = self.entries.get(name)
        if not used or not used.definition.is_token or self._open[name] >= DEEPEST_RECURSION:
            return NOTHING
        self._open[name] += 1
        regex = yield self._regex(used, used.definition.alternatives)
        self._open[name] -= 1
        return regex


def _letters(entry: Entry, ref: Ref) -> Letters:
    if ref.symbol.name[0] not in "'[":
        return Letters()
    letters, properties = set_of(ref.symbol.name)
    letters = any_case(letters) if entry.ignores_case else letters
    return Letters.union((letters, *map(letters_with, properties)))


def _is_fallback(option: _Option) -> bool:
    changes_mode = any(command.name.lower().endswith("mode") for command in option.commands)
    return changes_mode and bool(empty_tokens([option.rule]))


def _change_mode(modes: list[str], commands: Sequence[Command]) -> None:
    for name, argument in commands:
        if name == "popMode" and modes[1:]:
            modes.pop()
        elif argument and name in ("mode", "pushMode"):
            mode = DEFAULT_MODE if argument.text == "0" else argument.text
            modes[len(modes) - (name == "mode") :] = [mode]
