"""Writes a recogniser in Python."""

from collections.abc import Sequence

from grammar_lang.model.letters import Letters
from grammar_lang.regular.lexer import SPACES
from grammar_lang.report.codegen import python_runtime as runtime
from grammar_lang.report.codegen.plan import (
    MAX_DEPTH,
    Call,
    DescentParser,
    DfaRecogniser,
    Expect,
    Fail,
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


class PythonWriter(Writer):
    OR, AND, END = " or ", " and ", ""

    def parser(self, plan: DescentParser) -> str:
        self._methods = list(
            identifiers("parse_", (f.name for f in plan.functions), only_ascii=False)
        )
        constants = ['END = ""', "SKIP = None"]
        step: list[str] = []
        if plan.scanner is None:
            terminals = map(_string, sorted(plan.tokens, key=len, reverse=True))
            constants += filled("TERMINALS = [", terminals, ", ", "]")
        else:
            dfa, names = plan.scanner
            spelled = ["SKIP" if name is None else _string(name) for name in names]
            ends = (f"{s}: {spelled[v - 1]}" for s, v in enumerate(dfa.verdicts) if v)
            constants += [f"START = {dfa.start}", *filled("TOKENS = {", ends, ", ", "}")]
            step = self.step(dfa)
        methods = [runtime.PARSER]
        for name, function in zip(self._methods, plan.functions, strict=True):
            body = [
                *map(self.comment, function.rule),
                *(self.statements(function.body) or ["pass"]),
            ]
            methods += ["", *indented([f"def {name}(self):", *indented(body)])]
        return self._program(
            plan.preface,
            constants,
            step,
            runtime.SCAN_TERMINALS if plan.scanner is None else runtime.SCAN_BY_DFA,
            methods,
            runtime.RECOGNISE_BY_PARSER.format(start=self._methods[0]),
            _main(plan.preface, is_recursive=True),
        )

    def recogniser(self, plan: DfaRecogniser) -> str:
        dfa = plan.dfa
        step = self.step(dfa, plan.states)
        finals = [str(state) for state, verdict in enumerate(dfa.verdicts) if verdict]
        constants = [f"START = {dfa.start}"]
        constants += filled("FINAL = {", finals, ", ", "}") if finals else ["FINAL = set()"]
        if self.words:
            words = map(_string, sorted(self.words, key=len, reverse=True))
            constants += filled("WORDS = [", words, ", ", "]")
        symbol = runtime.LONGEST_SYMBOL if self.words else "text[offset]"
        is_read = "not symbol.isspace()"
        if plan.dividers != SPACES or any(map(str.isspace, self.words)):
            constants += filled("SKIPPED = [", map(_string, plan.dividers), ", ", "]")
            is_read = "symbol not in SKIPPED"
        return self._program(
            plan.preface,
            constants,
            step,
            runtime.RECOGNISE_BY_DFA.format(symbol=symbol, is_read=is_read),
            _main(plan.preface, is_recursive=False),
        )

    def comment(self, text: str) -> str:
        return f"# {printable(text)}"

    def symbol(self, symbol: str) -> str:
        return _string(symbol)

    def in_range(self, low: int, high: int) -> str:
        test = f"{_string(chr(low))} <= symbol <= {_string(chr(high))}"
        return f"(len(symbol) == 1 and {test})" if self.words else test

    def guarded(self, condition: str, statement: str) -> list[str]:
        return [f"if {condition}:", *indented([statement])]

    def switch_step(self, cases: list[tuple[int, str, list[str]]]) -> list[str]:
        lines = ["match state:"] * bool(cases)
        for state, remark, code in cases:
            lines += indented([f"case {state}:{remark}", *indented(code)])
        return _step([*lines, "return -1"])

    def table_step(self, columns: list[str], rows: list[tuple[list[int], str]]) -> list[str]:
        table = (f"[{', '.join(map(str, row))}],  {self.comment(remark)}" for row, remark in rows)
        return [
            *["TABLE = [", *indented(table), "]", "", ""],
            *["def column_of(symbol):", *indented([*columns, "return -1"]), "", ""],
            *_step(
                ["column = column_of(symbol)", "return TABLE[state][column] if column >= 0 else -1"]
            ),
        ]

    def simple(self, statement: Expect | Call | Fail) -> str:
        if isinstance(statement, Call):
            return f"self.{self._methods[statement.function]}()"
        if isinstance(statement, Expect):
            return f"self.expect({_string(statement.token)})"
        return f"self.fail({_string(described(statement.expected))})"

    def loop(self, tokens: Sequence[str], body: list[str]) -> list[str]:
        return [*_looking_at("while", tokens), *indented(body)]

    def either(self, tokens: Sequence[str], then: list[str], otherwise: list[str]) -> list[str]:
        rest = ["else:", *indented(otherwise)] if otherwise else []
        return [*_looking_at("if", tokens), *indented(then), *rest]

    def switch(
        self, cases: list[tuple[Sequence[str], list[str]]], otherwise: list[str]
    ) -> list[str]:
        lines = []
        for tokens, body in cases:
            head = filled("case (", map(_string, tokens), " | ", "):")
            lines += head if head[1:] else [f"case {' | '.join(map(_string, tokens))}:"]
            lines += indented(body)
        lines += ["case _:", *indented(otherwise)] if otherwise else []
        return ["match self.token:", *indented(lines)]

    def _program(self, preface: Preface, constants: list[str], *parts: Sequence[str] | str) -> str:
        imports = ["import sys", *["from bisect import bisect_right"] * bool(self.sets)]
        for letters, name in self.sets.items():
            constants += filled(f"{name} = [", _bounds(letters), ", ", "]")
        top = program(runtime.HEAD, self.heading(preface), imports, constants, gap=1)
        return program(top, runtime.REJECTED, runtime.IS_IN * bool(self.sets), *parts, gap=2)


def _main(preface: Preface, *, is_recursive: bool) -> str:
    signs = ", ".join(map(_string, preface.empty_signs))
    parts = [
        runtime.READ,
        f'    if text.strip() in [{signs}]:\n        text = ""' * bool(signs),
        f"    sys.setrecursionlimit({MAX_DEPTH:_})" * is_recursive,
        runtime.DECIDE,
        runtime.TOO_DEEP * is_recursive,
        runtime.ACCEPT,
    ]
    return program(*parts, gap=0)


def _step(body: list[str]) -> list[str]:
    summary = '"""The next state, or -1 if there is no move."""'
    return ["def step(state, symbol):", *indented([summary, *body])]


def _looking_at(keyword: str, tokens: Sequence[str]) -> list[str]:
    if len(tokens) == 1:
        return [f"{keyword} self.token == {_string(tokens[0])}:"]
    return filled(f"{keyword} self.token in (", map(_string, tokens), ", ", "):")


def _bounds(letters: Letters) -> list[str]:
    return [f"0x{point:X}" for low, high in letters.ranges for point in (low, high + 1)]


def _string(text: str) -> str:
    return repr(text) if '"' in text else f'"{repr(text)[1:-1]}"'
