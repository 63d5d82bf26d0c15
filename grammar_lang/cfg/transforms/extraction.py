"""Giving a part of a rule a rule of its own."""

from collections import Counter
from collections.abc import Iterator, Sequence

from grammar_lang.cfg.transforms.workbench import String, Workbench
from grammar_lang.model.errors import NotApplicableError
from grammar_lang.model.grammar import Grammar, Production
from grammar_lang.model.symbols import Symbol

_LONGEST_SOUGHT = 12


def extract(bench: Workbench, string: String, name: str = "") -> None:
    """Let a new nonterminal stand for this string of symbols, wherever it is."""
    users = [p for p in bench.grammar.productions if any(True for _ in places(p.rhs, string))]
    if not users:
        raise NotApplicableError(f"no alternative has {bench.original.show_all(string)}")
    new = bench.fresh(users[0].head, "part", name=name)

    def shortened(production: Production) -> list[Production]:
        rhs = production.rhs
        for start in reversed(list(places(rhs, string))):
            rhs = (*rhs[:start], new, *rhs[start + len(string) :])
        return [production._replace(rhs=rhs)]

    bench.rewrite(shortened)
    bench.put(new, [Production((new,), string)])
    bench.record("Extract", f"{bench.show(new)} stands for {bench.original.show_all(string)}.")


def extract_most_repeated(bench: Workbench, name: str = "") -> None:
    if string := _most_repeated(bench.grammar):
        extract(bench, string, name)


def extract_one(bench: Workbench, production: Production, start: int, end: int) -> None:
    """Let a new nonterminal stand for `rhs[start:end]`, in this production alone."""
    new, rhs = bench.fresh(production.head, "part"), production.rhs
    shortened = production._replace(rhs=(*rhs[:start], new, *rhs[end:]))
    bench.rewrite(lambda other: [shortened if other == production else other])
    bench.put(new, [Production((new,), rhs[start:end])])


def extract_alternatives(bench: Workbench, productions: Sequence[Production]) -> None:
    """Move some alternatives of one nonterminal to a new one, which takes their place."""
    head, moved = productions[0].head, set(productions)
    new = bench.fresh(head, "part")
    bench.put(head, (Production((head,), (new,)) if p in moved else p for p in bench.of(head)))
    bench.put(new, productions)


def _most_repeated(grammar: Grammar) -> String:
    """The string of symbols whose extraction shortens the alternatives most; ε if none repeats."""
    counts: Counter[String] = Counter()
    for rhs in (p.rhs for p in grammar.productions if p.head not in grammar.helpers):
        free_from: dict[String, int] = {}
        for start in range(len(rhs)):
            for end in range(start + 2, min(len(rhs), start + _LONGEST_SOUGHT) + 1):
                if free_from.get(string := rhs[start:end], 0) <= start:
                    free_from[string] = end
                    counts[string] += 1
    repeated = [string for string, count in counts.items() if count > 1]
    return max(repeated, key=lambda s: (counts[s] - 1) * len(s), default=())


def places(rhs: Sequence[Symbol], string: String) -> Iterator[int]:
    """Where the string starts, without overlaps."""
    start = 0
    while start + len(string) <= len(rhs):
        if rhs[start] == string[0] and tuple(rhs[start : start + len(string)]) == string:
            yield start
            start += len(string)
        else:
            start += 1
