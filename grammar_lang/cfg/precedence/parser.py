"""The simple precedence parser: shift on ⋖ and ≐; on ⋗, reduce what lies above the last ⋖."""

from collections.abc import Sequence

from grammar_lang.cfg.precedence.faults import faults
from grammar_lang.cfg.precedence.relations import EQUAL, GREATER, LESS, relations
from grammar_lang.cfg.stacks import SHOWN_DEPTH
from grammar_lang.model.budget import check_cancelled
from grammar_lang.model.errors import NotApplicableError
from grammar_lang.model.grammar import Grammar
from grammar_lang.model.runs import Run, Step, Token, Tree
from grammar_lang.model.symbols import END, terminal


def parse_precedence(grammar: Grammar, tokens: Sequence[Token], *, trace: bool = True) -> Run:
    """A step's stack is `$ ⋖ ( ≐ R`, with the top last.

    The method sees only two symbols at a time, so it may stop some way past the first wrong token.
    """
    if fault := next(faults(grammar), None):
        raise NotApplicableError(f"this is not a simple precedence grammar: {fault.reason}")
    return _Parser(grammar, tuple(tokens), trace).run()


class _Parser:
    def __init__(self, grammar: Grammar, tokens: tuple[Token, ...], trace: bool) -> None:
        self.grammar, self.tokens, self.trace = grammar, tokens, trace
        self.relations = relations(grammar)
        self.table = self.relations.table
        self.numbers: dict[tuple[int, ...], int] = {}
        for number, body in enumerate(self.table.bodies, 1):
            self.numbers.setdefault(body, number)
        self.stack = [Tree(END)]
        self.signs = [""]
        self.position = 0
        self.steps: list[Step] = []
        self.rules: list[int] = []

    def run(self) -> Run:
        while True:
            check_cancelled()
            at_end = self.position == len(self.tokens)
            ahead = Tree(END)
            if not at_end:
                token = self.tokens[self.position]
                ahead = Tree(terminal(token.name), token=token)
            if at_end and len(self.stack) == 2 and self.stack[1].symbol == self.grammar.start:
                self._record("accept")
                return self._result(tree=self.stack[1])
            sign = self._sign(self.stack[-1], ahead)
            if not sign:
                return self._reject_pair(ahead)
            if sign != GREATER:
                self._record("shift", ahead, sign)
                self._push(ahead)
                self.position += 1
            elif failure := self._reduce(ahead):
                self._record(f"error, as {failure}", ahead, sign)
                return self._result(note=failure)

    def _sign(self, left: Tree, right: Tree) -> str:
        index = self.table.index
        if right.symbol not in index:
            return ""
        return "".join(self.relations.between(index[left.symbol], index[right.symbol]))

    def _push(self, tree: Tree) -> None:
        self.signs.append(self._sign(self.stack[-1], tree))
        self.stack.append(tree)

    def _reduce(self, ahead: Tree) -> str:
        """Reduce the handle, or say why there is none."""
        start = len(self.stack) - 1
        while self.signs[start] == EQUAL:
            start -= 1
        handle = tuple(self.stack[start:])
        number = self.numbers.get(tuple(self.table.index[tree.symbol] for tree in handle))
        if number is None:
            return f"no right side is {self.grammar.show_all(tree.symbol for tree in handle)}"
        if self.signs[start] != LESS:
            return self._unrelated(self.stack[start - 1], handle[0])
        production = self.grammar.productions[number - 1]
        if self.trace:
            action = f"reduce by {number}: {self.grammar.show_production(production)}"
            self._record(action, ahead, GREATER)
        del self.stack[start:], self.signs[start:]
        self._push(Tree(production.head, handle, number))
        self.rules.append(number)
        return ""

    def _reject_pair(self, ahead: Tree) -> Run:
        top = self.stack[-1]
        self._record(f"error, as {self._unrelated(top, ahead)}", ahead)
        row = self.table.index[top.symbol]
        related = [t for t in range(self.table.end + 1) if self.relations.between(row, t)]
        expected = [self.grammar.spell(self.table.symbols[number]) for number in related]
        if len(self.stack) == 2 and top.symbol == self.grammar.start and "$" not in expected:
            expected.append("$")
        return self._result(expected=tuple(expected))

    def _unrelated(self, left: Tree, right: Tree) -> str:
        show = self.grammar.show
        return f"no relation holds between {show(left.symbol)} and {show(right.symbol)}"

    def _record(self, action: str, ahead: Tree | None = None, sign: str = "") -> None:
        if not self.trace:
            return
        show = self.grammar.show
        shown = zip(self.signs[-SHOWN_DEPTH:], self.stack[-SHOWN_DEPTH:], strict=True)
        stack = ["…"] * (len(self.stack) > SHOWN_DEPTH)
        stack += [word for mark, tree in shown for word in (mark, show(tree.symbol)) if word]
        cell = (stack[-1], show(ahead.symbol)) if ahead else None
        if cell and sign:
            action = f"{cell[0]} {sign} {cell[1]}: {action}"
        self.steps.append(Step(self.position, action, tuple(stack), cell=cell))

    def _result(
        self, *, tree: Tree | None = None, expected: tuple[str, ...] = (), note: str = ""
    ) -> Run:
        stopped_at = None if tree else self.position
        steps, rules = tuple(self.steps), tuple(self.rules)
        return Run(
            "precedence", self.tokens, bool(tree), steps, rules, tree, stopped_at, expected, note
        )
