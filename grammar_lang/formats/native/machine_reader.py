"""Reads the sections that are no grammars: `%automaton`, `%pushdown`, `%regex` and `%let`."""

import re
from bisect import bisect_left
from functools import lru_cache

from grammar_lang.formats.document import LetSection, Mark, Occurrence
from grammar_lang.formats.native.layout import Block, BlockReading, Heading, Layout
from grammar_lang.formats.native.let_syntax import read_call
from grammar_lang.formats.native.regex_letters import UnreadableError
from grammar_lang.formats.native.regex_syntax import Plus, read_regex
from grammar_lang.formats.native.typed_machine import TypedRegex
from grammar_lang.model.diagnostic import Diagnostic, Fix
from grammar_lang.model.spans import LINE_END, Edit, Lines, Span

_PLUS = re.compile(r"(?<![^\r\n])[ \t]*%plus[ \t]+(union|repeat)\b")


def read_machine(layout: Layout, block: Block, heading: Heading) -> BlockReading:
    # The readers of transitions are loaded on demand: they bring a Lark parser of their own.
    if block.kind == "automaton":
        from grammar_lang.formats.native.automaton_reader import read_automaton

        return read_automaton(layout, block, heading)
    if block.kind == "pushdown":
        from grammar_lang.formats.native.pushdown_reader import read_pushdown

        return read_pushdown(layout, block, heading)
    return (_read_regex if block.kind == "regex" else _read_let)(layout, block, heading)


def _read_let(layout: Layout, block: Block, heading: Heading) -> BlockReading:
    mentions: list[Occurrence] = []
    marks: list[Mark] = []
    call, problems = None, []
    try:
        if heading.body.start < heading.body.end:
            call = read_call(layout.code, heading.body, mentions, marks)
    except UnreadableError as error:
        problems.append(error.diagnostic)
    section = LetSection(
        name=heading.name,
        name_span=heading.name_span,
        span=block.span,
        mentions=tuple(mentions),
        is_complete=call is not None,
        call=call,
    )
    return BlockReading(section, tuple(problems), tuple(marks))


def _read_regex(layout: Layout, block: Block, heading: Heading) -> BlockReading:
    problems: list[Diagnostic] = []
    alphabet = None
    if any(directive.name == "alphabet" for directive in block.directives):
        from grammar_lang.formats.native.machine_words import Words

        words = Words(layout, block)
        alphabet = words.alphabet
        problems += words.problems
    plus = _plus_for(layout, block) if "+" in heading.body.of(layout.code) else None
    reading = read_regex(layout.code, heading.body, plus=plus, alphabet=alphabet)
    if heading.body.start < heading.body.end:
        problems += reading.problems
    if reading.guessed_plus:
        problems.append(_doubt_plus(layout, heading, *reading.guessed_plus))
    section = TypedRegex(
        name=heading.name,
        name_span=heading.name_span,
        span=block.span,
        is_complete=reading.is_complete,
        regex=reading.regex,
        alphabet=alphabet,
    )
    return BlockReading(section, tuple(problems), reading.marks)


def _plus_for(layout: Layout, block: Block) -> Plus | None:
    """A `%plus` holds from there on, and for the regex above it, unless they head their regexes."""
    settings, are_headings = _plus_lines(layout.code)
    after = bisect_left(settings, block.span.start, key=lambda setting: setting.start(1))
    chosen = settings[after - 1] if after else None
    is_below = after < len(settings) and settings[after].start(1) < block.span.end
    if is_below and not (chosen and are_headings):
        chosen = settings[after]
    return None if chosen is None else "union" if chosen[1] == "union" else "repeat"


@lru_cache(maxsize=1)
def _plus_lines(code: str) -> tuple[list[re.Match[str]], bool]:
    settings = list(_PLUS.finditer(code))
    above = code[: settings[0].start()] if settings else ""
    return settings, "%regex" not in above or not "".join(LINE_END.split(above)[-2:]).strip()


def _doubt_plus(layout: Layout, heading: Heading, plus: Span, taken: Plus) -> Diagnostic:
    line_end = LINE_END.search(layout.code, heading.body.end)
    at = line_end.start() if line_end else len(layout.code)
    newline = line_end[0] if line_end else Lines(layout.code).newline
    fixes = tuple(
        Fix(title, (Edit(Span(at, at), f"{newline}%plus {value}"),))
        for title, value in (("Read + as union", "union"), ("Read + as one or more", "repeat"))
    )
    message = "This + is read as union, as many books write it, and not as one or more"
    if taken == "repeat":
        message = "This + is read as one or more, and not as union, as many books write it"
        fixes = fixes[::-1]
    return Diagnostic("ambiguous-notation", "warning", message, plus, fixes=fixes)
