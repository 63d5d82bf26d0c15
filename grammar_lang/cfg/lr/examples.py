"""Examples for conflicts: a sentence with two trees if one is found, or else two continuations."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from typing import NamedTuple

from grammar_lang.cfg.lr.ambiguity import ambiguity_search
from grammar_lang.cfg.lr.causes import Cause, Clash, causes
from grammar_lang.cfg.lr.completions import completions
from grammar_lang.cfg.lr.items import COMPLETE
from grammar_lang.cfg.lr.prefixes import prefixes
from grammar_lang.cfg.lr.readings import Reading
from grammar_lang.cfg.lr.table import METHODS, LRTable, lr_table
from grammar_lang.cfg.shortest import shortest
from grammar_lang.model.budget import Budget
from grammar_lang.model.errors import LimitExceededError
from grammar_lang.model.grammar import Grammar
from grammar_lang.model.graphs import bits
from grammar_lang.model.memo import memoized
from grammar_lang.model.runs import Tree
from grammar_lang.model.symbols import Symbol

# The search for two trees gets more steps in a larger grammar, so that a small file stays quick.
_SEARCH_STEPS = 12_000
_SEARCH_STEPS_PER_ITEM = 100
_MOST_SEARCH_STEPS = 150_000
_MOST_EXAMPLES = 12
_SHARE_OF_ONE_SEARCH = 20
_LEAST_STEPS = 300
_PATH_STEPS = 600_000
_MAX_SIZE = 200_000


class Ambiguity(NamedTuple):
    """One sentence, as the rival item of a clash reads it and as its reduction does."""

    clash: Clash
    readings: tuple[Reading, Reading]

    @property
    def sentence(self) -> tuple[Symbol, ...]:
        symbols = self.readings[0].items.table.symbols
        return tuple(symbols[terminal] for terminal in self.readings[0].sentence)

    @property
    def trees(self) -> tuple[Tree, Tree]:
        return self.readings[0].tree(), self.readings[1].tree()


class Example(NamedTuple):
    """`prefix` is a shortest input after which the parser must choose, on seeing `lookahead`.

    `readings` are of the rival item and of the reduction. If `is_ambiguous`, they are of one
    sentence. Otherwise they agree up to the lookahead, unless a stronger method would not have
    the conflict: `cured_by` then names the weakest such.
    """

    clash: Clash
    prefix: tuple[int, ...]
    lookahead: int
    readings: tuple[Reading, Reading]
    is_ambiguous: bool = False
    cured_by: str | None = None


def ambiguities(grammar: Grammar) -> list[Ambiguity]:
    """For each cause of LALR(1) conflicts, a sentence with two trees, where one is found."""
    found = sentences_with_two_trees(lr_table(grammar, "lalr"))
    return [first for first, *_ in found.values()]


@memoized
def sentences_with_two_trees(table: LRTable) -> dict[Cause, list[Ambiguity]]:
    """The causes take turns, and each search has a share of what is left of the budget."""
    found: dict[Cause, list[Ambiguity]] = {cause: [] for cause in causes(table)}
    turns = [(cause, clash) for cause, clash in _turns(table) if _possible_cells(table, clash)]
    steps = _SEARCH_STEPS + _SEARCH_STEPS_PER_ITEM * len(table.items.after)
    steps = min(steps, _MOST_SEARCH_STEPS)
    most = steps // _SHARE_OF_ONE_SEARCH
    for done, (cause, clash) in enumerate(turns):
        if steps < 0:
            break
        # A cause's first sentence is worth more than all its others.
        waiting = len(found) - done if done < len(found) else len(turns) - done
        budget = Budget(max(_LEAST_STEPS, min(most, 3 * steps // (waiting + 2))), "steps")
        with suppress(LimitExceededError):
            search = ambiguity_search(table.split.lr0 if table.split else table.automaton)
            readings = search.find(clash.rival, clash.reduction, budget)
            if readings and _is_usable(readings) and clash.lookaheads >> readings[0].lookahead & 1:
                found[cause].append(Ambiguity(clash, readings))
            budget.spend(min(readings[0].size, _MAX_SIZE) // 8 if readings else 0)
        steps -= budget.spent
    return {cause: sorted(group, key=_clarity) for cause, group in found.items() if group}


@memoized
def examples(table: LRTable) -> dict[Cause, list[Example]]:
    """For each cause, the ambiguous examples first. Past the budget, a cause has none."""
    witnesses = {
        found.clash[:2]: found
        for group in sentences_with_two_trees(table).values()
        for found in group
    }
    found: dict[Cause, list[Example]] = {cause: [] for cause in causes(table)}
    budget = Budget(_PATH_STEPS, "steps")
    with suppress(LimitExceededError):
        for cause, clash in _turns(table):
            if example := _example(table, clash, witnesses.get(clash[:2]), budget):
                found[cause].append(example)
    for group in found.values():
        group.sort(key=lambda one: (not one.is_ambiguous, bool(one.cured_by), _clarity(one)))
    return found


def shown_clash(cause: Cause, found: Sequence[Example]) -> Clash:
    """The one that stands for its cause, given the cause's examples."""
    return found[0].clash if found else cause.clashes[0]


def _turns(table: LRTable) -> Iterator[tuple[Cause, Clash]]:
    for turn in range(_MOST_EXAMPLES):
        yield from ((c, c.clashes[turn]) for c in causes(table) if turn < len(c.clashes))


def _clarity(found: Ambiguity | Example) -> int:
    """The shortest is shown first, but operators stay in the order that they are written in."""
    if found.clash.shape == "operators":
        return -1
    return sum(reading.length for reading in found.readings)


def _is_usable(readings: tuple[Reading, Reading]) -> bool:
    """A shortest sentence can be exponential in the size of its grammar."""
    return all(reading.size <= _MAX_SIZE for reading in readings)


def _possible_cells(table: LRTable, clash: Clash, method: str = "lalr") -> dict[int, int]:
    """The cells of a clash that the table of a stronger `method`, with the same states, has too."""
    if list(METHODS).index(table.method) >= list(METHODS).index(method):
        return clash.cells
    items = table.items
    rows = lr_table(items.source, method, use_precedence=False).reductions
    cells = dict(clash.cells)
    for item in _complete(table, clash):
        cells = {
            s: terminals & rows[s][items.production_of[item]] for s, terminals in cells.items()
        }
    return {state: terminals for state, terminals in cells.items() if terminals}


def _complete(table: LRTable, clash: Clash) -> list[int]:
    return [item for item in (clash.rival, clash.reduction) if table.items.after[item] == COMPLETE]


def _example(
    table: LRTable, clash: Clash, witness: Ambiguity | None, budget: Budget
) -> Example | None:
    cells = _possible_cells(table, clash)
    wanted = [witness.readings[0].lookahead] if witness else bits(clash.lookaheads)
    for terminal in wanted:
        if path := _path(
            table, _states(cells, terminal), _complete(table, clash), terminal, budget
        ):
            readings = witness.readings if witness else _along(table, clash, path, terminal, budget)
            return _made(table, Example(clash, (), terminal, readings), path, budget)
    return _needless(table, clash, budget)


def _needless(table: LRTable, clash: Clash, budget: Budget) -> Example | None:
    """No one stack allows both actions, so each is shown where it is right."""
    weaker = (method for method in ("slr", "lalr") if not _possible_cells(table, clash, method))
    cured_by = next(weaker, "lr1")
    before = {"lr1": "lalr", "lalr": "slr", "slr": "lr0"}[cured_by]
    cells = _possible_cells(table, clash, before)
    terminal = next(bits(clash._replace(cells=cells).lookaheads))
    states = _states(cells, terminal)
    path = prefixes(table).path_to(min(states, key=prefixes(table).distance.__getitem__))
    rival, reduction = (_apart(table, item, states, path, terminal, budget) for item in clash[:2])
    example = Example(clash, (), terminal, (rival, reduction), cured_by=cured_by)
    return _made(table, example, path, budget)


def _apart(
    table: LRTable, item: int, states: list[int], path: list[int], terminal: int, budget: Budget
) -> Reading:
    """A reading in which `terminal` follows the item: in these states, or others, or not at all."""
    if table.items.after[item] == COMPLETE:
        production = table.items.production_of[item]
        anywhere = (s for s in table.states if production in table.reductions[s])
        own = _path(table, states, [item], terminal, budget)
        if own := own or _path(table, list(anywhere), [item], terminal, budget):
            return _reading(table, own, item, terminal, budget)
    reading = _reading(table, path, item, None, budget)
    return replace(reading, telling=min(2, len(reading.spine)))


def _along(
    table: LRTable, clash: Clash, path: list[int], terminal: int, budget: Budget
) -> tuple[Reading, Reading]:
    wanted = terminal if clash.shape == "reduce" else None
    one = _reading(table, path, clash.rival, wanted, budget)
    other = _reading(table, path, clash.reduction, terminal, budget)
    outwards_in = zip(reversed(one.spine), reversed(other.spine), strict=False)
    shared = sum(1 for _ in takewhile(lambda both: both[0] == both[1], outwards_in))
    one, other = (replace(r, telling=max(r.telling, len(r.spine) - shared)) for r in (one, other))
    return one, other


def _reading(
    table: LRTable, path: list[int], item: int, terminal: int | None, budget: Budget
) -> Reading:
    reading = completions(table.items).along(table.automaton, path, item, terminal, budget)
    assert reading, "the path was chosen so that the terminal can follow"
    return reading


def _path(
    table: LRTable, states: list[int], reductions: list[int], terminal: int, budget: Budget
) -> list[int] | None:
    """Lookaheads are worked out before precedence, so one may come by a move that it removed."""
    path = prefixes(table).path_for(states, reductions, terminal, budget)
    if path is None and table.plain and table.settled:
        return prefixes(table.plain).path_for(states, reductions, terminal, budget)
    return path


def _states(cells: dict[int, int], terminal: int) -> list[int]:
    return [state for state, terminals in cells.items() if terminals >> terminal & 1]


def _made(table: LRTable, example: Example, path: list[int], budget: Budget) -> Example | None:
    short, stack = shortest(table.items.grammar), prefixes(table).symbols(path)
    if not _is_usable(example.readings) or (short.length_of(stack) or 0) > _MAX_SIZE:
        return None
    budget.spend(sum(reading.size for reading in example.readings))
    one, other = example.readings
    # Two continuations of one stack can turn out to be the same.
    is_ambiguous = not example.cured_by and one.sentence == other.sentence
    return example._replace(prefix=tuple(short.terminals(stack)), is_ambiguous=is_ambiguous)
