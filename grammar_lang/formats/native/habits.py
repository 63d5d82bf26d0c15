"""`ambiguous-notation` for shorthands of books and slides that the language reads literally."""

import re
from collections.abc import Iterator
from itertools import pairwise

from grammar_lang.formats.directives import newline_of
from grammar_lang.formats.native.notation import is_wordlike
from grammar_lang.formats.native.ranges import ranges
from grammar_lang.formats.native.rule_lines import final_mark
from grammar_lang.formats.native.section_reading import Reading, doubt
from grammar_lang.formats.native.signs import ARROW
from grammar_lang.formats.native.spelling import name_key, quote
from grammar_lang.formats.native.vocabulary import CUSTOMARY
from grammar_lang.model.diagnostic import Diagnostic, Fix
from grammar_lang.model.rules import Ref
from grammar_lang.model.spans import Edit, Span
from grammar_lang.model.symbols import terminal

_NEXT_SIGN = re.compile(rf"[ \t]*+({ARROW}|::=)")


def habits(reading: Reading) -> Iterator[Diagnostic]:
    """At most one of each kind, but for ranges."""
    searches = [_two_rules_on_a_line, _leading_bar, _double_bar, _odd_one_out, _rule_as_title]
    if not reading.terminals_are_set:
        yield from ranges(reading)
        searches += [_slash_for_bar, _epsilon_among_symbols, _number_after_rule, _foreign_operator]
        searches += [_hash_before_prose, _symbols_in_quotes, _full_stop]
    for search in (*searches, _mixed_angle_brackets):
        if found := next(search(reading), None):
            yield found


def _two_rules_on_a_line(reading: Reading) -> Iterator[Diagnostic]:
    code, vocabulary = reading.layout.code, reading.vocabulary
    if reading.terminals_are_set or not any(map(_NEXT_SIGN.match, vocabulary.known)):
        return
    gaps, signs = [], []
    for rule in reading.typed:
        for before, name in pairwise(rule.right):
            sign = _NEXT_SIGN.match(code, name.end, rule.end)
            gap = reading.layout.text[before.end : name.start]
            if sign and gap.isspace() and name.kind in ("word", "angle") and before.kind != "bar":
                is_new = (
                    vocabulary.is_lone_capital(name.name) and name.name not in vocabulary.defined
                )
                if gap != " " or is_new or before.text == ".":
                    gaps.append(Span(before.end, name.start))
                    signs.append(Span(*sign.span(1)))
    if signs:
        arrow = signs[0].of(code)
        yield doubt(
            f"This {arrow} is read as a terminal, but it may begin a second rule",
            signs[0],
            reading.as_terminal(arrow, [sign for sign in signs if sign.of(code) == arrow]),
            Fix("Give each rule its own line", tuple(Edit(gap, newline_of(code)) for gap in gaps)),
        )


def _hash_before_prose(reading: Reading) -> Iterator[Diagnostic]:
    """After one space `#` is a terminal, but here a word follows that is used nowhere else."""
    code = reading.layout.code
    for before, mark, _ in reading.neighbours("#"):
        if before and before.end < mark.start:
            rest = re.compile(r"[^\r\n|]*(?![^\r\n])").match(code, mark.end)
            words = rest[0].split() if rest else []
            uses = [reading.bare_terminals.get(word, ()) for word in words if is_wordlike(word)]
            if any(len(refs) == 1 and refs[0].symbol.name not in CUSTOMARY for refs in uses):
                yield doubt(
                    "This # is read as a terminal; a comment needs two spaces before its #",
                    mark.span,
                    reading.as_terminal("#", [mark.span]),
                    Fix("Make it a comment", (Edit(Span(mark.start, mark.start), " "),)),
                )


def _symbols_in_quotes(reading: Reading) -> Iterator[Diagnostic]:
    """In `string -> " chars "` the quotes are likely to be terminals themselves."""
    defined = reading.vocabulary.defined
    padded = [text for text in reading.vocabulary.known if text[1:2] == text[-2:-1] == " "]
    for _, quoted, _ in reading.neighbours(*padded):
        inside = quoted.text[1:-1]
        if quoted.kind == "quoted" and any(word.strip("<>") in defined for word in inside.split()):
            marks = Edit(quoted.span, f"{quote(quoted.text[0])}{inside}{quote(quoted.text[-1])}")
            yield doubt(
                f"{quoted.text} is read as one terminal, but each quote may be a terminal",
                quoted.span,
                reading.by_declaring("Read it as one terminal", quoted.name),
                reading.by_quoting("Read each quote as a terminal", [marks]),
            )


def _full_stop(reading: Reading) -> Iterator[Diagnostic]:
    """The last rule of a list ends the sentence that the list is part of."""
    stops, mark = reading.bare_terminals.get(".", ()), final_mark(reading.typed[-1])
    if len(stops) == 1 and mark and mark.span == stops[0].span and not reading.verdict.final:
        is_glued = not reading.layout.code[mark.start - 1].isspace()
        if is_glued and not any(_odd_one_out(reading)):
            yield doubt(
                "This . is read as a terminal, because the other rules do not end in one",
                mark.span,
                reading.by_declaring("Read . as a terminal", "."),
                Fix("Remove the .", (Edit(mark.span, ""),)),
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
