"""Writes a recogniser in C."""

import re
from collections.abc import Iterable, Sequence

from grammar_lang.model.letters import LAST_CODE_POINT, Letters
from grammar_lang.regular.lexer import SPACES
from grammar_lang.report.codegen import c_runtime as runtime
from grammar_lang.report.codegen.plan import (
    MAX_DEPTH,
    Call,
    DescentParser,
    DfaRecogniser,
    Expect,
    Fail,
    Function,
    Preface,
)
from grammar_lang.report.codegen.writer import (
    Writer,
    described,
    filled,
    identifiers,
    indented,
    printable,
    program,
)

_ESCAPES = {"\n": "\\n", "\t": "\\t", "\r": "\\r", "\\": "\\\\"}


class CWriter(Writer):
    OR, AND, END = " || ", " && ", ";"

    def parser(self, plan: DescentParser) -> str:
        self._tokens = _constants("T_", plan.tokens)
        self._functions = list(
            identifiers("parse_", (f.name for f in plan.functions), only_ascii=True)
        )
        names = ["NULL", "NULL", '"the end"', *(_string(described([t])) for t in plan.tokens)]
        declarations = [
            *filled("enum token { ", ["NONE", "SKIP", "END", *self._tokens.values()], ", ", " };"),
            *filled("static const char *const NAMES[] = {", names, ", ", "};"),
        ]
        is_recursive = any(function.is_recursive for function in plan.functions)
        return self._program(
            plan.preface,
            declarations,
            runtime.LOOKAHEAD,
            *self._scanner(plan),
            runtime.PARSER,
            runtime.DEPTH.format(most=MAX_DEPTH) * is_recursive,
            [f"static void {name}(void);" for name in self._functions],
            *map(self._function, self._functions, plan.functions),
            runtime.RECOGNISE_BY_PARSER.format(
                start=self._functions[0], counters="end" + " = depth" * is_recursive
            ),
        )

    def recogniser(self, plan: DfaRecogniser) -> str:
        dfa = plan.dfa
        self._symbols = _constants("W_", dfa.alphabet.letters.words)
        finals = (str(int(verdict)) for verdict in dfa.verdicts)
        read = ["long symbol = next_character(&offset);"]
        words: list[Sequence[str] | str] = []
        if self._symbols:
            first, *others = self._symbols.values()
            codes = [f"{first} = 0x{LAST_CODE_POINT + 1:X}", *others]
            remark = self.comment("Longer symbols have codes that no character has.")
            words = [[remark, *filled("enum { ", codes, ", ", " };")], *_words(self._symbols)]
            read = ["long symbol = next_word(&offset);", "if (symbol < 0) " + read[0][5:]]
        if plan.dividers:
            read.append(f"if ({self.member_of(plan.dividers)}) continue;")
        return self._program(
            plan.preface,
            *words,
            [
                f"enum {{ START = {dfa.start} }};",
                *filled("static const char FINAL[] = {", finals, ", ", "};"),
            ],
            self.step(dfa, plan.states),
            runtime.RECOGNISE_BY_DFA.format(read="\n".join(indented(read, 2))),
        )

    def set_declarations(self) -> list[str]:
        lines = []
        for letters, name in self.sets.items():
            ends = [f"0x{point:X}" for pair in letters.ranges for point in pair]
            lines += filled(f"static const long {name}[] = {{", [*ends, "-1"], ", ", "};")
        return lines

    def comment(self, text: str) -> str:
        # A backslash keeps apart what would end the comment, open another or be a trigraph.
        safe = re.sub(r"\*(?=/)|/(?=\*)|\?(?=\?)", r"\g<0>\\", printable(text))
        return f"/* {safe} */"

    def symbol(self, symbol: str) -> str:
        if len(symbol) > 1:
            return self._symbols[symbol]
        if symbol in _ESCAPES or (symbol.isascii() and symbol.isprintable()):
            return "'\\''" if symbol == "'" else f"'{_ESCAPES.get(symbol, symbol)}'"
        return f"0x{ord(symbol):X}" + f" {self.comment(symbol)}" * symbol.isprintable()

    def in_range(self, low: int, high: int) -> str:
        return f"(symbol >= {self.symbol(chr(low))} && symbol <= {self.symbol(chr(high))})"

    def guarded(self, condition: str, statement: str) -> list[str]:
        is_bracketed = condition.startswith("(") and self.OR not in condition
        return [f"if {condition if is_bracketed else f'({condition})'} {statement}"]

    def switch_step(self, cases: list[tuple[int, str, list[str]]]) -> list[str]:
        lines = []
        for state, remark, code in cases:
            lines += [f"case {state}:{remark}", *indented([*code, "break;"])]
        body = ["switch (state) {", *lines, "}"] if cases else ["(void)state, (void)symbol;"]
        return _step([*body, "return -1;"])

    def table_step(self, columns: list[str], rows: list[tuple[list[int], str]]) -> list[str]:
        if not columns:
            return self.switch_step([])
        table = (f"{{{', '.join(map(str, row))}}},  {self.comment(note)}" for row, note in rows)
        return [
            *[f"static const int TABLE[][{len(columns)}] = {{", *indented(table), "};", ""],
            *["static int column_of(long symbol) {", *indented([*columns, "return -1;"]), "}", ""],
            *_step(
                [
                    "int column = column_of(symbol);",
                    "return column < 0 ? -1 : TABLE[state][column];",
                ]
            ),
        ]

    def simple(self, statement: Expect | Call | Fail) -> str:
        if isinstance(statement, Call):
            return f"{self._functions[statement.function]}()"
        if isinstance(statement, Expect):
            return f"expect({self._tokens[statement.token]})"
        return f"fail({_string(described(statement.expected))})"

    def loop(self, tokens: Sequence[str], body: list[str]) -> list[str]:
        return [*self._looking_at("while", tokens), *indented(body), "}"]

    def either(self, tokens: Sequence[str], then: list[str], otherwise: list[str]) -> list[str]:
        rest = ["} else {", *indented(otherwise)] if otherwise else []
        return [*self._looking_at("if", tokens), *indented(then), *rest, "}"]

    def switch(
        self, cases: list[tuple[Sequence[str], list[str]]], otherwise: list[str]
    ) -> list[str]:
        lines = ["switch (token) {"]
        for tokens, body in cases:
            lines += [f"case {self._tokens[token]}:" for token in tokens]
            lines += indented([*body, "break;"])
        return [*lines, "default:", *indented(otherwise or ["break;"]), "}"]

    def _looking_at(self, keyword: str, tokens: Sequence[str]) -> list[str]:
        tests = (f"token == {self._tokens[token]}" for token in tokens)
        return filled(f"{keyword} (", tests, self.OR, ") {")

    def _scanner(self, plan: DescentParser) -> list[Sequence[str] | str]:
        if plan.scanner is None:
            return [
                *_words(self._tokens),
                runtime.SCAN_TERMINALS.format(is_space=self.member_of(SPACES)),
            ]
        dfa, names = plan.scanner
        spelled = ["NONE", *("SKIP" if name is None else self._tokens[name] for name in names)]
        ends = (spelled[verdict] for verdict in dfa.verdicts)
        tables = [
            f"enum {{ START = {dfa.start} }};",
            *filled("static const enum token TOKENS[] = {", ends, ", ", "};"),
        ]
        return [tables, self.step(dfa), runtime.SCAN_BY_DFA]

    def _function(self, name: str, function: Function) -> list[str]:
        body = self.statements(function.body)
        body = ["enter();", *body, "leave();"] if function.is_recursive else body
        comments = map(self.comment, function.rule)
        return [*comments, f"static void {name}(void) {{", *indented(body), "}"]

    def _program(self, preface: Preface, *parts: Sequence[str] | str) -> str:
        if preface.empty_signs:
            is_sign = self.condition(Letters.of(*preface.empty_signs))
            parts += (runtime.EMPTY_SIGN.format(is_sign=is_sign, is_space=self.member_of(SPACES)),)
        emptying = "    if (stands_for_empty()) length = 0;" * bool(preface.empty_signs)
        sets = self.set_declarations()
        return program(
            runtime.HEAD,
            self.heading(preface),
            runtime.INPUT,
            runtime.IS_IN * bool(sets),
            sets,
            *parts,
            program(runtime.ACCEPTS, emptying, runtime.MAIN, gap=0),
            gap=1,
        )


def _constants(prefix: str, names: Sequence[str]) -> dict[str, str]:
    return dict(zip(names, identifiers(prefix, names, only_ascii=True), strict=True))


def _words(constants: dict[str, str]) -> Iterable[Sequence[str] | str]:
    rows = [
        f"{{{_string(word)}, {len(_bytes(word))}, {constants[word]}}},"
        for word in sorted(constants, key=len, reverse=True)
    ]
    head = "static const struct word { const char *text; size_t size; long value; } WORDS[] = {"
    return [head, *indented([*rows, "{NULL, 0, 0}"]), "};"], runtime.LONGEST_WORD


def _step(body: list[str]) -> list[str]:
    summary = "/* The next state, or -1 if there is no move. */"
    return [summary, "static int step(int state, long symbol) {", *indented(body), "}"]


def _string(text: str) -> str:
    def spelled(character: str) -> str:
        if character in _ESCAPES or character.isprintable():
            return '\\"' if character == '"' else _ESCAPES.get(character, character)
        return "".join(f"\\{byte:03o}" for byte in _bytes(character))

    # Two question marks could begin a trigraph.
    return '"' + re.sub(r"(?<=\?)\?", r"\\?", "".join(map(spelled, text))) + '"'


def _bytes(text: str) -> bytes:
    return text.encode(errors="surrogatepass")
