"""`ambiguous-notation` for shorthands of books and slides that the language reads literally."""

import re
from collections.abc import Iterator
from itertools import pairwise

from grammar_lang.formats.directives import newline_of
from grammar_lang.formats.native.rule_lines import final_mark
from grammar_lang.formats.native.section_reading import Reading, doubt
from grammar_lang.formats.native.signs import ARROW
from grammar_lang.formats.native.spelling import name_key, quote
from grammar_lang.model.diagnostic import Diagnostic, Fix
from grammar_lang.model.rules import Ref
from grammar_lang.model.spans import Edit, Span
from grammar_lang.model.symbols import terminal

_HINT_OF_RANGE = re.compile(r"\.\.|[…⋯]|\. \. |[aA01]['\"]? ?[-–] ?['\"]?[zZfF79]")
_RANGE = r"""(?x)
    \[ (?P<class> (?:[^\W_]-[^\W_] | \w)*? (?:a-[zf]|A-[ZF]|[01]-[79]) (?:[^\W_]-[^\W_] | \w)* ) \]
  | (?<![\w'"]) (?P<quote>['"]?) (?P<first>[^\W_]) (?P=quote)
    (?: [\s|,]* (?:\.{2,} | […⋯] | \.\ \.\ \.) [\s|,]* | (?P<dash> \ ?[-–]\ ? ) )
    (?P=quote) (?P<last>[^\W_]) (?P=quote) (?![\w'"])
"""
_DASHED = ("az", "AZ", "af", "09", "19", "07")


def habits(reading: Reading) -> Iterator[Diagnostic]:
    """At most one of each kind, but for ranges."""
    searches = [_two_rules_on_a_line, _leading_bar, _double_bar, _odd_one_out, _rule_as_title]
    if not reading.terminals_are_set:
        yield from _ranges(reading)
        searches += [_slash_for_bar, _epsilon_among_symbols, _number_after_rule, _foreign_operator]
    for search in (*searches, _mixed_angle_brackets):
        if found := next(search(reading), None):
            yield found


def _ranges(reading: Reading) -> Iterator[Diagnostic]:
    if not _HINT_OF_RANGE.search(reading.code):
        return
    pattern, code = re.compile(_RANGE), reading.layout.code
    for rule in reading.typed:
        quoted = [lexeme.span for lexeme in rule.right if lexeme.kind in ("quoted", "angle")]
        for match in pattern.finditer(code, rule.sign.end, rule.end):
            span = Span(*match.span())
            letters = _letters_of(match)
            if letters and not any(other.covers(span) for other in quoted):
                end = rule.final.start if rule.final else rule.end
                before, after = code[rule.sign.end : span.start], code[span.end : end]
                is_whole = before.rstrip()[-1:] in "|" and after.lstrip()[:1] in "|"
                yield doubt(
                    f"{' '.join(match[0].split())} is read as it stands, and not as a range",
                    span,
                    *_write_out(reading, span, letters, is_whole, match["quote"] or ""),
                    reading.by_declaring("Read it as it stands"),
                )
                break


def _letters_of(match: re.Match[str]) -> str:
    if match["class"]:
        pairs = [(part[0], part[-1]) for part in re.findall(r".-.|.", match["class"])]
    else:
        first, last = match["first"], match["last"]
        is_alike = first.isdigit() == last.isdigit() and first.isupper() == last.isupper()
        is_range = first + last in _DASHED if match["dash"] else 1 < ord(last) - ord(first) < 64
        pairs = [(first, last)] if is_alike and is_range else []
    return "".join(chr(c) for a, b in pairs for c in range(ord(a), min(ord(b), ord(a) + 64) + 1))


def _write_out(
    reading: Reading, span: Span, letters: str, is_whole: bool, mark: str
) -> Iterator[Fix]:
    vocabulary = reading.vocabulary
    is_ebnf = vocabulary.notation == "ebnf"
    is_bare = not (mark or is_ebnf) and not any(
        letter in vocabulary.defined or vocabulary.is_lone_capital(letter) for letter in letters
    )
    text = " | ".join(letter if is_bare else quote(letter, mark or "'") for letter in letters)
    title = f"Write out {letters[0]} to {letters[-1]}"
    if is_whole or is_ebnf:
        edits = (Edit(span, text if is_whole else f"( {text} )"),)
        yield Fix(title, edits) if is_bare else reading.by_quoting(title, edits)


def _two_rules_on_a_line(reading: Reading) -> Iterator[Diagnostic]:
    code, vocabulary = reading.layout.code, reading.vocabulary
    signs = re.compile(rf"[ \t]*+({ARROW}|::=)")
    if not any(signs.match(text) for text in vocabulary.known):
        return
    for rule in reading.typed:
        for before, name in pairwise(rule.right):
            sign = signs.match(code, name.end, rule.end)
            gap = code[before.end : name.start]
            is_apart = len(gap) > 1 or gap == "\t" or before.text == "."
            is_new = vocabulary.is_lone_capital(name.name) and name.name not in vocabulary.defined
            if sign and name.kind in ("word", "angle") and gap and (is_apart or is_new):
                if before.kind not in ("bar", "break") and not reading.terminals_are_set:
                    new_line = Edit(Span(name.start, name.start), newline_of(code))
                    if reading.layout.text[before.end : name.start].isspace():
                        new_line = new_line._replace(span=Span(before.end, name.start))
                    yield doubt(
                        f"This {sign[1]} is read as a terminal, but it may begin a second rule",
                        Span(*sign.span(1)),
                        reading.as_terminal(sign[1], [Span(*sign.span(1))]),
                        Fix(f"Start a new line at {name.text}", (new_line,)),
                    )


def _leading_bar(reading: Reading) -> Iterator[Diagnostic]:
    """Yacc means an empty alternative by it, and many other tools mean nothing."""
    if reading.lines.sign == "colon":
        return
    for rule in reading.typed:
        if len(rule.right) > 1 and rule.right[0].text == "|":
            gap = reading.layout.text[rule.sign.end : rule.right[0].start]
            if gap.isspace() and ("\n" in gap or "\r" in gap):
                yield doubt(
                    "This first | is read as following an empty alternative",
                    rule.right[0].span,
                    Fix("Write the ε", (Edit(Span(rule.sign.end, rule.sign.end), " ε"),)),
                    Fix("Remove the |", (Edit(rule.right[0].span, " "),)),
                )


def _double_bar(reading: Reading) -> Iterator[Diagnostic]:
    if "||" not in reading.code:
        return
    for before, bar, after in reading.neighbours("|"):
        if before and after and after.text == "|" and after.start == bar.end:
            span = Span(bar.start, after.end)
            yield doubt(
                "|| is read as two bars around an empty alternative, but it may be a terminal",
                span,
                Fix("Write the ε", (Edit(span, "| ε |"),)),
                Fix("Write the terminal '||'", (Edit(span, "'||'"),)),
            )


def _slash_for_bar(reading: Reading) -> Iterator[Diagnostic]:
    """With one production for each nonterminal, the grammar would have one sentence at most."""
    slashes = reading.bare_terminals.get("/")
    if slashes and "|" not in reading.vocabulary.known:
        productions = sum(len(rule.alternatives) for rule in reading.rules)
        if productions == len(reading.vocabulary.defined):
            yield doubt(
                "/ is read as a terminal, but it may divide alternatives",
                slashes[0].span,
                reading.by_declaring("Read / as a terminal", "/"),
                Fix("Change each / to |", tuple(Edit(ref.span, "|") for ref in slashes)),
            )


def _epsilon_among_symbols(reading: Reading) -> Iterator[Diagnostic]:
    if next(_slash_for_bar(reading), None):
        return
    for name in "εϵ":
        for ref in reading.bare_terminals.get(name, ()):
            yield doubt(
                f"This {name} is read as a terminal, because it is not a whole alternative",
                ref.span,
                reading.as_terminal(name, [ref.span]),
                Fix(f"Remove the {name}", (Edit(ref.span, ""),)),
            )


def _number_after_rule(reading: Reading) -> Iterator[Diagnostic]:
    if "(" not in reading.vocabulary.known:
        return
    numbers = [
        Span(match.start(1), match.end())
        for match in re.compile(r"(?<=\S)[ \t]+(\(\d+\))(?=[ \t]*(?:[\r\n]|\Z))").finditer(
            reading.layout.code, reading.typed[0].start, reading.typed[-1].end
        )
    ]
    if [span.of(reading.layout.code) for span in numbers[:2]] == ["(1)", "(2)"]:
        yield doubt(
            "(1) is read as part of the rule, but it may be its number",
            numbers[0],
            reading.by_declaring("Read it as part of the rule"),
            Fix(
                "Make the numbers comments",
                tuple(Edit(span, f"/* {span.of(reading.layout.code)} */") for span in numbers),
            ),
        )


def _foreign_operator(reading: Reading) -> Iterator[Diagnostic]:
    """Where the other terminals are quoted, a bare `-` or `{3}` belongs to another EBNF."""
    if reading.vocabulary.notation != "ebnf":
        return
    for before, minus, after in reading.neighbours("-"):
        if before and after and after.kind == "quoted" and before.kind != "bar":
            message = "This - is read as a terminal; exceptions can be written in .ebnf files only"
            yield doubt(message, minus.span, reading.as_terminal("-", [minus.span]))
    for before, brace, _ in reading.neighbours("{"):
        count = re.compile(r"\{\d+(?:,\d*)?\}").match(reading.layout.code, brace.start)
        if count and before and before.end == brace.start:
            message = f"{count[0]} is read as a repetition of its digits, and not as a count"
            yield doubt(message, Span(*count.span()), reading.by_declaring("Read it as it stands"))


def _odd_one_out(reading: Reading) -> Iterator[Diagnostic]:
    """One rule that lacks its final mark turns those of all the others into terminals."""
    rules = [rule for rule in reading.typed if rule.right and not rule.final]
    lacking = [rule for rule in rules if not final_mark(rule)]
    if len(lacking) != 1 or len(rules) < 2 or reading.terminals_are_set:
        return
    ended = [rule for rule in rules if rule is not lacking[0]]
    marks = list(filter(None, map(final_mark, ended)))
    mark, code = marks[0], reading.layout.code
    is_spaced = code[mark.start - 1].isspace()
    is_usual = reading.lines.sign in ("arrow", "bnf") and reading.vocabulary.notation != "ebnf"
    is_natural = is_usual and (is_spaced or (mark.text != "," and len(marks) == 1))
    if not is_natural and len(reading.uses.get(terminal(mark.text), ())) == len(marks):
        end, head = lacking[0].end, lacking[0].left[0].text
        added = Edit(Span(end, end), " " * is_spaced + mark.text)
        yield doubt(
            f"This {mark.text} is read as a terminal, because the rule for {head} ends without one",
            mark.span,
            reading.by_declaring(f"Read {mark.text} as a terminal", mark.text),
            Fix(f"End the rule for {head} with {mark.text}", (added,)),
        )


def _rule_as_title(reading: Reading) -> Iterator[Diagnostic]:
    """A first rule with a mistyped sign would be skipped, and the start symbol with it."""
    code, first = reading.layout.code, reading.lines.rules[0]
    sign = reading.typed[0].sign.of(code)
    for title in reading.lines.titles:
        if title.end > first.start:
            return
        lexemes = reading.lexer.cut(*title)
        if len(lexemes) < 3 or lexemes[0].kind not in ("word", "angle") or "{" in title.of(code):
            continue
        head, second = lexemes[:2]
        is_used = any(symbol.name == head.name for symbol in reading.uses)
        is_lost = is_used and name_key(head.name) not in reading.vocabulary.defined
        is_signed = second.kind == "marks" and second.text[0] in "-=:>~–—"
        if any(lexeme.kind == "bar" for lexeme in lexemes) or (is_signed and is_lost):
            place = second.span if is_signed else Span(head.end, head.end)
            yield doubt(
                f"This line is read as a title, because it has no {sign}",
                title,
                Fix("Make it a comment", (Edit(Span(title.start, title.start), "# "),)),
                Fix("Make it a rule", (Edit(place, sign if is_signed else f" {sign}"),)),
            )


def _mixed_angle_brackets(reading: Reading) -> Iterator[Diagnostic]:
    """`List<type>` under a bare `type`, and a bare `term` among angle names."""
    code = reading.layout.code
    if "<" not in reading.code:
        return

    def is_angled(ref: Ref) -> bool:
        return not code[ref.span.start].isalnum() and code[ref.span.start] != "_"

    heads = {rule.head: is_angled(rule.lhs[0]) for rule in reading.rules if len(rule.lhs) == 1}
    if len(set(heads.values())) != 1:
        return
    for symbol, has_angles in heads.items():
        for ref in reading.uses.get(symbol, ()):
            name = symbol.name
            if has_angles and not is_angled(ref):
                yield doubt(
                    f"{name} is read as <{name}>, but it may be a terminal",
                    ref.span,
                    Fix(f"Write <{name}>", (Edit(ref.span, f"<{name}>"),)),
                    reading.as_terminal(name, [ref.span]),
                )
            elif is_angled(ref) and not has_angles and code[ref.span.start] == "<":
                yield doubt(
                    f"<{name}> is read as the nonterminal {name}, but < and > may be terminals",
                    ref.span,
                    Fix(
                        f"Write {name}",
                        (Edit(ref.span, f" {name} " if _is_glued(code, ref) else name),),
                    ),
                    reading.by_quoting(
                        "Read < and > as terminals", [Edit(ref.span, f"< {name} >")]
                    ),
                )


def _is_glued(code: str, ref: Ref) -> bool:
    return code[ref.span.start - 1].isalnum() or code[ref.span.end : ref.span.end + 1].isalnum()
