"""The left-corner transformation (Rosenkrantz and Lewis, 1970), whose result is polynomial.

A new nonterminal A/X derives what is left of an A that has begun with X.
"""

from collections.abc import Iterable

from grammar_lang.cfg.transforms.useless import erase
from grammar_lang.cfg.transforms.workbench import Workbench, followed_by
from grammar_lang.model.grammar import Production
from grammar_lang.model.symbols import Symbol


def by_left_corners(bench: Workbench, members: Iterable[Symbol]) -> None:
    """Let no member start with a member. This adds an ε-rule only in place of a unit rule.

    A member that only ever starts other members is then of no use, and goes.
    """
    rules = {member: bench.of(member) for member in members}
    needed = set(bench.roots)
    for head, own in bench.rules.items():
        needed.update(symbol for p in own for symbol in p.rhs[head in rules :])
    goals = [member for member in rules if member in needed] or list(rules)[-1:]
    bench.copied |= dict.fromkeys(rules)
    for member in rules:
        bench.put(member, ())
    for goal in goals:
        _derive_upwards(bench, rules, goal)
    erase(bench, [goal for goal in goals if not bench.of(goal)])
    bench.record(
        "Go by left corners",
        "Substitution would grow too fast. Instead a new A/X derives the rest of an A that has "
        "begun with X: B → a β gives A → a β A/B, and B → X β gives A/X → β A/B. A/A may be empty.",
    )


def _derive_upwards(
    bench: Workbench, rules: dict[Symbol, tuple[Production, ...]], goal: Symbol
) -> None:
    corners = [goal]
    rests = {goal: bench.fresh(goal, "rest")}
    new: dict[Symbol, list[Production]] = {goal: [], rests[goal]: []}
    for production in (p for corner in corners for p in rules[corner]):
        head = goal
        if production.rhs and (lead := production.rhs[0]) in rules:
            if lead not in rests:
                corners.append(lead)
                rests[lead] = bench.fresh(goal, "rest")
            head, production = rests[lead], production._replace(rhs=production.rhs[1:])
        own = new.setdefault(head, [])
        own += [production] * (production.head == goal)
        own += followed_by([production], rests[production.head])
    # Beside ε, which is written out above, A/A derives nothing unless A is left-recursive.
    unusable = () if new[rests[goal]] else (rests[goal],)
    for head, productions in new.items():
        bench.put(head, (p for p in productions if not p.rhs or p.rhs[-1] not in unusable))
