"""Grouping the operators of a tree by the order of their alternatives, as ANTLR does.

In a directly left-recursive rule, an earlier alternative binds tighter (Parr, Harwell and Fisher,
"Adaptive LL(*) parsing", 2014). The operands and operators stay in order, and only regroup.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from grammar_lang.cfg.derivations import preorder
from grammar_lang.model.grammar import Grammar
from grammar_lang.model.runs import Tree


def regrouped(grammar: Grammar, tree: Tree, right_associative: Collection[int]) -> Tree:
    """`right_associative` are production numbers, from 1. The others group to the left."""
    recursive = {p.head for p in grammar.productions if len(p.rhs) > 1 and p.rhs[0] == p.head}
    nodes = list(preorder(tree))
    pieces = {node: _piece(node) for node in nodes if node.symbol in recursive}
    operands = {end for piece in pieces.values() for end in (piece.left, piece.right)}
    done: dict[Tree, Tree] = {}
    for node in reversed(nodes):
        if node not in pieces:
            children = tuple([done[child] for child in node.children])
            done[node] = Tree(node.symbol, children, node.production, node.token)
        elif node not in operands:
            done[node] = _climb(_in_order(node, pieces), done, right_associative)
    return done[tree]


class _Piece(NamedTuple):
    """A node as an operator: `middle` is what lies between the operands that it has at its ends."""

    node: Tree
    left: Tree | None
    middle: tuple[Tree, ...]
    right: Tree | None


def _piece(node: Tree) -> _Piece:
    children = node.children
    left, right = (
        children[end] if len(children) > 1 and children[end].symbol == node.symbol else None
        for end in (0, -1)
    )
    return _Piece(node, left, children[bool(left) : len(children) - bool(right)], right)


def _in_order(root: Tree, pieces: dict[Tree, _Piece]) -> Iterator[_Piece]:
    pending: list[Tree | _Piece | None] = [root]
    while pending:
        task = pending.pop()
        if isinstance(task, Tree):
            pending += pieces[task].right, pieces[task], pieces[task].left
        elif task:
            yield task


def _climb(
    pieces: Iterator[_Piece], done: dict[Tree, Tree], right_associative: Collection[int]
) -> Tree:
    # Each operator that still lacks its right operand, with its children so far, and the last
    # production that binds tightly enough to be part of that operand.
    waiting: list[tuple[Tree, tuple[Tree, ...], int]] = []
    operand: tuple[Tree, ...] = ()

    def close(operand: tuple[Tree, ...]) -> tuple[Tree, ...]:
        node, children, _ = waiting.pop()
        return (Tree(node.symbol, children + operand, node.production),)

    for node, left, middle, right in pieces:
        number = node.production or 0
        while left and waiting and number > waiting[-1][2]:
            operand = close(operand)
        children, operand = (*operand, *(done[child] for child in middle)), ()
        if right:
            waiting.append((node, children, number - (number not in right_associative)))
        else:
            operand = (Tree(node.symbol, children, node.production),)
    while waiting:
        operand = close(operand)
    return operand[0]
