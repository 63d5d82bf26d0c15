"""Grammars and oracles for the LR tests: Bison, the textbook's construction, and a tree check."""

import os
import random
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from grammar_lang.cfg.derivations import preorder
from grammar_lang.cfg.usefulness import is_empty
from grammar_lang.model.grammar import PrecedenceLevel
from grammar_lang.model.symbols import terminal
from tests.support.grammars import random_grammar

needs_bison = pytest.mark.skipif(not shutil.which("bison"), reason="bison is not installed")


def random_grammars(seeds):
    """Those with a sentence, in two sizes."""
    for seed in seeds:
        size = {"nonterminals": 6, "terminals": "abcde", "longest": 4} if seed % 2 else {}
        if not is_empty(subject := random_grammar(seed, **size)):
            yield seed, subject


def with_random_precedence(subject, seed):
    rng = random.Random(seed)
    ranked = [symbol for symbol in (*subject.terminals, terminal("u")) if rng.random() < 0.8]
    rng.shuffle(ranked)
    levels, left = [], list(ranked)
    while left:
        size = rng.randint(1, 2)
        kind = rng.choice(["left", "right", "nonassoc", "precedence"])
        levels.append(PrecedenceLevel(kind, tuple(left[:size])))
        del left[:size]
    productions = tuple(
        production._replace(prec=rng.choice(ranked) if ranked and rng.random() < 0.3 else None)
        for production in subject.productions
    )
    return replace(subject, productions=productions, precedence=tuple(levels))


def as_bison(subject):
    lines = [f"%token {symbol.name}" for symbol in subject.terminals]
    lines += [f"%{kind} {' '.join(s.name for s in same)}" for kind, same, _ in subject.precedence]
    lines.append("%%")
    for (head,), rhs, _, prec in subject.productions:
        mark = f" %prec {prec.name}" if prec else ""
        lines.append(f"{head.name}: {' '.join(symbol.name for symbol in rhs)}{mark};")
    return "\n".join(lines) + "\n"


def bison_figures(text, folder, method="lalr"):
    """The states, shift/reduce conflicts and reduce/reduce conflicts in Bison's report."""
    (folder / "g.y").write_text(text)
    kind = {"lalr": "lalr", "lr1": "canonical-lr"}[method]
    # An empty skeleton saves the time of writing a parser.
    command = ["bison", "-Wnone", "-v", f"-Flr.type={kind}", "-S", os.devnull, "g.y"]
    subprocess.run(command, cwd=folder, check=True, env={**os.environ, "LC_ALL": "C"}, timeout=60)
    report = (folder / "g.output").read_text()
    counts = (re.findall(rf"(\d+) {kind}/reduce", report) for kind in ("shift", "reduce"))
    return len(re.findall(r"(?m)^State \d+$", report)), *(sum(map(int, c)) for c in counts)


def leaves(subject, tree):
    """The sentence of a tree, after checking that each node applies its production."""
    assert tree.symbol in subject.roots
    found = []
    for node in preorder(tree):
        if node.symbol.is_terminal:
            found.append(node.symbol.name)
        else:
            children = tuple(child.symbol for child in node.children)
            assert subject.productions[node.production - 1].sides == ((node.symbol,), children)
    return tuple(found)


class Textbook:
    """The canonical collection as sets of (production, dot, lookahead), with no cleverness.

    It takes a grammar with no useless symbol. Production 0 is S' → S, and `$` is the end.
    """

    def __init__(self, subject):
        self.rules = [("S'", (subject.start.name,))]
        self.rules += [(p.head.name, tuple(s.name for s in p.rhs)) for p in subject.productions]
        self.terminals = {symbol.name for symbol in subject.terminals} | {"$"}
        self.firsts = {head: set() for head, _ in self.rules} | {t: {t} for t in self.terminals}
        size = None
        while size != (size := sum(map(len, self.firsts.values()))):
            for head, body in self.rules:
                self.firsts[head] |= self.first(body)
        self.states = [self.closure({(0, 0, "$")})]
        self.moves = {}
        for state in self.states:
            for symbol in {self.after(item) for item in state} - {None}:
                moved = {(p, dot + 1, a) for p, dot, a in state if self.after((p, dot)) == symbol}
                target = self.moves[state, symbol] = self.closure(moved)
                if target not in self.states:
                    self.states.append(target)

    def first(self, symbols):
        found = {""}
        for symbol in symbols:
            if "" in found:
                found = found - {""} | self.firsts[symbol]
        return found

    def after(self, item):
        return (*self.rules[item[0]][1], None)[item[1]]

    def closure(self, kernel):
        found, pending = set(kernel), list(kernel)
        while pending:
            production, dot, lookahead = item = pending.pop()
            following = self.first((*self.rules[production][1][dot + 1 :], lookahead))
            heads = [p for p, (head, _) in enumerate(self.rules) if head == self.after(item)]
            added = {(p, 0, terminal) for p in heads for terminal in following} - found
            found |= added
            pending += added
        return frozenset(found)

    def item_sets(self, method):
        """The weaker methods merge states by core, and SLR and LR(0) then widen the lookaheads."""
        if method == "lr1":
            return set(self.states)
        merged, follow = {}, {}
        for state in self.states:
            merged.setdefault(frozenset(item[:2] for item in state), set()).update(state)
            for production, _, lookahead in state:
                follow.setdefault(self.rules[production][0], set()).add(lookahead)
        if method == "lalr":
            return set(map(frozenset, merged.values()))
        if method == "lr0":
            follow = dict.fromkeys(follow, self.terminals) | {"S'": {"$"}}
        return {
            frozenset((p, dot, a) for p, dot in core for a in follow[self.rules[p][0]])
            for core in merged
        }

    def row(self, state):
        """ACTION as a set of (terminal, "shift" or a production). Reducing by 0 accepts."""
        shifts = {(self.after(item), "shift") for item in state}
        reductions = {(item[2], item[0]) for item in state if self.after(item) is None}
        return frozenset(action for action in shifts | reductions if action[0] in self.terminals)
