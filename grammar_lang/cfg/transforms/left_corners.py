"""The left-corner transformation (Rosenkrantz and Lewis, 1970), whose result is polynomial.

A new nonterminal A/X derives what is left of an A that has begun with X.
"""

from grammar_lang.cfg.transforms.useless import drop_unused
from grammar_lang.cfg.transforms.workbench import Workbench, followed_by
from grammar_lang.model.grammar import Production
from grammar_lang.model.symbols import Symbol


def by_left_corners(bench: Workbench) -> None:
    """Let each rule of a reduced grammar start with a terminal, and the new ones with those."""
    rules = dict(bench.rules)
    needed = {*bench.roots, *(s for own in rules.values() for p in own for s in p.rhs[1:])}
    bench.copied |= dict.fromkeys(rules)
    for goal in (head for head in rules if head in needed):
        corners = _left_corners(rules, goal)
        rests = {corner: bench.fresh(goal, "rest") for corner in corners}
        new: dict[Symbol, list[Production]] = {goal: [], **{rest: [] for rest in rests.values()}}
        for production in (p for corner in corners for p in rules[corner]):
            head = goal
            if production.rhs and production.rhs[0] in rules:
                head = rests[production.rhs[0]]
                production = production._replace(rhs=production.rhs[1:])
            if production.head == goal:
                new[head].append(production)
            if production.rhs:
                new[head] += followed_by([production], rests[production.head])
        # A/A has no production unless A is left-recursive.
        unusable = () if new[rests[goal]] else (rests[goal],)
        for head, productions in new.items():
            bench.put(head, (p for p in productions if not p.rhs or p.rhs[-1] not in unusable))
    drop_unused(bench, bench.roots)
    bench.record(
        "Go by left corners",
        "Substitution would grow too fast. Instead a new A/X derives the rest of an A that has "
        "begun with X: B → a β gives A → a β A/B, and B → X β gives A/X → β A/B.",
    )


def _left_corners(rules: dict[Symbol, tuple[Production, ...]], goal: Symbol) -> list[Symbol]:
    corners, seen = [goal], {goal}
    for corner in corners:
        for production in rules[corner]:
            if production.rhs and production.rhs[0] in rules and production.rhs[0] not in seen:
                seen.add(production.rhs[0])
                corners.append(production.rhs[0])
    return corners
