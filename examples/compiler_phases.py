"""Takes an assignment through a compiler's phases, and prints each.

    python examples/compiler_phases.py "cost := (price + tax) * 0.98"

grammar_lang does the lexing and parsing. The rest is what a program built on it looks like.
"""

import sys
from collections.abc import Iterator
from typing import NamedTuple

import grammar_lang

GRAMMAR = grammar_lang.read(r"""
%token NAME = [a-z]+
%token NUMBER = [0-9]+(\.[0-9]+)?

assignment ::= NAME ":=" sum
sum        ::= product { "+" product }
product    ::= factor { "*" factor }
factor     ::= NAME | NUMBER | "(" sum ")"
""").grammar()

SLOTS = 6
OPERATIONS = {"+": "Add", "*": "Mpy"}


class Node(NamedTuple):
    """An operator with its two operands, or a name or a constant with none."""

    label: str
    operands: tuple["Node", ...] = ()
    height: int = 0

    def __str__(self) -> str:
        return f"({f' {self.label} '.join(map(str, self.operands))})" if self.height else self.label


class Instruction(NamedTuple):
    """For a machine with one accumulator. `=1` is a constant, and `$1` a temporary."""

    operation: str
    operand: str


def main(source: str) -> int:
    parse = GRAMMAR.parse(source)
    if parse.tree is None:
        print(f"At offset {parse.stopped_at}: {parse.message}", file=sys.stderr)
        return 1
    # The target, and then the operands from the right, as the code will meet them.
    target, *operands = (token.text for token in parse.tokens if token.name == "NAME")
    try:
        table = symbol_table([target, *reversed(operands)])
    except OverflowError as error:
        print(error, file=sys.stderr)
        return 1
    expression = syntax_tree(parse.tree.children[-1])
    code = [*translate(expression), Instruction("Store", target)]

    show("Tokens", *(f"{token.name:7}{token.text}" for token in parse.tokens))
    show("Symbol table", *(f"{slot}: {name or '-'}" for slot, name in enumerate(table)))
    show("Parse tree", *str(parse.tree).splitlines())
    show("Syntax tree", f"{target} := {expression}")
    show("Code", listed(code))
    steps = []
    while improved := improve(code):
        rule, code = improved
        steps += [f"{rule}:", f"  {listed(code)}"]
    show("Peephole rules", *steps or ["None applies."])
    show("Result", listed(code))
    return 0


def symbol_table(names: list[str]) -> list[str | None]:
    """A name goes to the sum of its letters' numbers, and on retry i to that sum + i + 2."""
    table: list[str | None] = [None] * SLOTS
    for name in names:
        total = sum(ord(letter) - ord("a") + 1 for letter in name)
        probes = [total % SLOTS, *((total + retry + 2) % SLOTS for retry in range(1, SLOTS + 1))]
        slot = next((slot for slot in probes if table[slot] in (None, name)), None)
        if slot is None:
            raise OverflowError(f"The symbol table has no room for {name}")
        table[slot] = name
    return table


def syntax_tree(tree: grammar_lang.Tree) -> Node:
    """Drop the brackets and the chains of single children, and group operators to the left."""
    if token := tree.token:
        return Node(f"={token.text}" if token.name == "NUMBER" else token.text)
    first, *rest = (child for child in tree.children if child.symbol not in ("(", ")"))
    left = syntax_tree(first)
    for operator, right in zip(rest[::2], map(syntax_tree, rest[1::2]), strict=True):
        left = Node(operator.symbol, (left, right), 1 + max(left.height, right.height))
    return left


def translate(node: Node) -> Iterator[Instruction]:
    """Code that leaves the node's value in the accumulator.

    The right operand waits in a temporary named for the node's height, which nothing below uses.
    """
    if not node.operands:
        yield Instruction("Load", node.label)
        return
    left, right = node.operands
    yield from translate(right)
    yield Instruction("Store", f"${node.height}")
    yield from translate(left)
    yield Instruction(OPERATIONS[node.label], f"${node.height}")


def improve(code: list[Instruction]) -> tuple[str, list[Instruction]] | None:
    """Apply the first peephole rule that fits, and say what it did.

    `translate` reads each stored temporary just once, so no rule can lose a value still needed.
    """
    windows = list(enumerate(zip(code, code[1:], code[2:], strict=False)))
    for at, (first, second, _) in windows:
        if first.operation == "Store" and second == ("Load", first.operand):
            return f"Drop {listed([first, second])}", code[:at] + code[at + 2 :]
    for at, (first, second, third) in windows:
        # Add and Mpy commute. Swapping pays only where it lets the rule above apply.
        is_commuting = second.operation == "Load" and third.operation in OPERATIONS.values()
        if is_commuting and first == ("Store", third.operand):
            swapped = second._replace(operand=third.operand), third._replace(operand=second.operand)
            return f"Swap {listed([second, third])}", [*code[: at + 1], *swapped, *code[at + 3 :]]
    for at, (first, second, third) in windows:
        if (first.operation, second.operation, third.operation) == ("Load", "Store", "Load"):
            rest = code[at + 2 :]
            use = [later.operand for later in rest].index(second.operand)
            rest[use] = rest[use]._replace(operand=first.operand)
            return f"Use {first.operand} for {second.operand}", code[:at] + rest
    return None


def listed(code: list[Instruction]) -> str:
    return ", ".join(map(" ".join, code))


def show(phase: str, *lines: str) -> None:
    print(phase, *lines, sep="\n  ", end="\n\n")


if __name__ == "__main__":
    sys.exit(main(" ".join(sys.argv[1:]) or "cost := (price + tax) * 0.98"))
