"""Checks the names in an ANTLR file, and notes those that no rule of the model will hold."""

import re
from collections.abc import Iterator

from grammar_lang.formats.antlr.bodies import Command, Definition
from grammar_lang.formats.antlr.modules import Table
from grammar_lang.model.graphs import components
from grammar_lang.model.phrases import did_you_mean, listing
from grammar_lang.model.rules import Group, Ref, Repeat, refs_in
from grammar_lang.model.spans import Span
from grammar_lang.model.symbols import Symbol, terminal

EOF = "EOF"

_ATTRIBUTE = re.compile(r"(?<!\\)\$(\w+)(::)?")
# Every rule has these attributes, and they hide a rule of the same name.
_PREDEFINED = {"ctx", "parser", "start", "stop", "text"}


def check_names(table: Table) -> None:
    draft = table.draft
    for token in table.file.declared:
        draft.mention(terminal(token.text), token.span, defines=True)
    for definition in table.file.definitions:
        if definition.is_token:
            draft.mention(*definition.name, defines=True)
            _check_token(table, definition)
        elif definition.code:
            _mention_attributes(table, definition)
    _check_left_recursion(table)


def refs_of(definition: Definition) -> Iterator[Ref]:
    """Every symbol in a rule, with the members of each `~` in its place."""
    for ref in refs_in(definition.alternatives):
        yield from definition.negated.get(ref.span, (ref,))


def is_name(spelling: str) -> bool:
    return spelling[0] not in "'[.~" and spelling != EOF


def _check_token(table: Table, definition: Definition) -> None:
    draft = table.draft
    for (name, is_token), span in refs_of(definition):
        if not is_name(name):
            continue
        if name in table.known:
            draft.mention(table.known[name], span)
            if not is_token:
                draft.report(f"{name} is a parser rule, and a token can only use tokens", span)
        elif not table.lacks_rules:
            draft.undefined(name, span, "is not defined")
    for commands in definition.commands.values():
        for command in commands:
            _check_command(table, command)


def _check_command(table: Table, command: Command) -> None:
    if not command.argument or command.argument.kind == "number":
        return
    _, name, span = command.argument
    if command.name == "type" and name in table.known:
        table.draft.mention(table.known[name], span)
    elif command.name == "type" and name != EOF and not table.lacks_tokens:
        table.draft.undefined(name, span, "is not a token")
    elif command.name in ("mode", "pushMode") and not (name in table.modes or table.lacks_rules):
        hint = did_you_mean(name, sorted(table.modes))
        table.draft.report(f"{name} is not a mode{hint}", span, "undefined-symbol")


def _check_left_recursion(table: Table) -> None:
    tokens = [definition for definition in table.file.definitions if definition.is_token]
    number = {token.name.symbol: index for index, token in enumerate(tokens)}
    firsts = [[number[s] for s in _first_symbols(token) if s in number] for token in tokens]
    for group in map(sorted, components(firsts)):
        if group[1:] or group[0] in firsts[group[0]]:
            names = listing([tokens[index].name.symbol.name for index in group])
            message = (
                f"{names} {'are' if group[1:] else 'is'} left-recursive, which a token cannot be\n"
                "A parser rule can, and its name starts with a small letter."
            )
            table.draft.report(message, tokens[group[0]].name.span, "left-recursion")


def _first_symbols(definition: Definition) -> Iterator[Symbol]:
    """Those that only optional parts come before."""
    pending = list(definition.alternatives)
    while pending:
        for item in pending.pop().items:
            inner = item.item if isinstance(item, Repeat) else item
            if isinstance(inner, Ref):
                yield inner.symbol
            elif isinstance(inner, Group):
                pending += inner.alternatives
            if not isinstance(item, Repeat) or item.least:
                break


def _mention_attributes(table: Table, definition: Definition) -> None:
    """`$expr.text` in an action names a symbol of its rule, and `$block::x` any rule."""
    used = {ref.symbol.name for ref in (definition.name, *refs_of(definition))}
    used -= definition.labels | _PREDEFINED
    for code in definition.code:
        for found in _ATTRIBUTE.finditer(table.draft.text, *code.span):
            if (found[1] in used or found[2]) and found[1] in table.known:
                table.draft.mention(table.known[found[1]], Span(*found.span(1)))
