"""Removing ε-rules."""

from collections.abc import Iterator

from grammar_lang.cfg.transforms.augmenting import add_start
from grammar_lang.cfg.transforms.bnf import to_bnf
from grammar_lang.cfg.transforms.nonempty import nullable_symbols
from grammar_lang.cfg.transforms.normal_forms import needless_epsilon_rules
from grammar_lang.cfg.transforms.useless import erase
from grammar_lang.cfg.transforms.workbench import String, Workbench, too_large
from grammar_lang.model.budget import MAX_PRODUCTIONS, check_cancelled
from grammar_lang.model.grammar import Production
from grammar_lang.model.symbols import Symbol


def remove_epsilon(bench: Workbench, *, keep_start: bool = False) -> None:
    """Write each production with and without each nullable symbol, and drop the ε-rules.

    If ε is a sentence, a new start S' → S | ε keeps it. With `keep_start`, a start that is on no
    right side keeps it by itself.
    """
    if not any(needless_epsilon_rules(bench.grammar)):
        return
    to_bnf(bench)
    nullable = nullable_symbols(bench.grammar)
    used = {symbol for production in bench.grammar.productions for symbol in production.rhs}
    keepers = set()
    for root in (root for root in bench.roots if root in nullable):
        has_own = any(not production.rhs for production in bench.of(root))
        if root not in used and (keep_start or has_own or root != bench.roots[0]):
            keepers.add(root)
        else:
            start = add_start(bench, root)
            bench.put(start, [*bench.of(start), Production((start,), ())])
            keepers.add(start)
    nullable = nullable_symbols(bench.grammar)

    def variants(production: Production) -> Iterator[Production]:
        head, rhs = production.head, production.rhs
        for shorter in _omissions(bench, production, nullable):
            is_new_loop = shorter == (head,) != rhs
            if not is_new_loop and (shorter or head in keepers):
                yield production._replace(rhs=shorter)

    heads = list(bench.rules)
    bench.copied |= dict.fromkeys(head for head in heads if head in nullable)
    bench.rewrite(variants)
    erase(bench, [head for head in heads if not bench.of(head)])
    reason = "Write each production with and without each nullable symbol, and drop the ε-rules."
    if keepers:
        reason += " The empty string stays a sentence through a start that is on no right side."
    bench.record("Remove ε-rules", reason, "nullable")


def _omissions(bench: Workbench, production: Production, nullable: set[Symbol]) -> list[String]:
    """The right side less each choice of its nullable symbols, the longest first."""
    if nullable.isdisjoint(production.rhs):
        return [production.rhs]
    strings: list[String] = [()]
    for symbol in production.rhs:
        check_cancelled()
        endings = ((symbol,), ()) if symbol in nullable else ((symbol,),)
        strings = list(dict.fromkeys(string + end for string in strings for end in endings))
        if len(strings) > MAX_PRODUCTIONS:
            count = sum(symbol in nullable for symbol in production.rhs)
            name = bench.show(bench.ancestor(production.head))
            raise too_large(
                f"an alternative of {name} has {count} nullable symbols, "
                "and needs a copy for each choice among them"
            )
        bench.spend(len(strings) * (1 + len(strings[0]) // 64))
    return sorted(strings, key=len, reverse=True)
