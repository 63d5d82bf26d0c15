"""A finite automaton as its transition table."""

from collections.abc import Collection

from grammar_lang.model.automaton import Automaton, Transition
from grammar_lang.model.phrases import counted
from grammar_lang.model.spans import NOWHERE
from grammar_lang.model.symbols import EPSILON
from grammar_lang.regular.naming import show_set
from grammar_lang.regular.numbering import is_deterministic, numbered, state_numbers
from grammar_lang.regular.printing import show_label
from grammar_lang.regular.running import METHOD
from grammar_lang.report.page import Cell, Table
from grammar_lang.report.steps.lazy_rows import LazyRows, Row

LEGEND = "→ start, * final"


def transition_table(automaton: Automaton) -> Table:
    """The object's own table, which the steps of a run point into."""
    return constructed_table(automaton)._replace(key=METHOD)


def constructed_table(
    automaton: Automaton, title: str = "Transitions", new: Collection[str] = ()
) -> Table:
    """A row for each state, with what it stands for. The `new` states are marked."""
    nfa, index = numbered(automaton), state_numbers(automaton)
    labels = [*map(show_label, nfa.alphabet.classes), *[EPSILON] * any(nfa.empty)]
    is_dfa, has_notes = is_deterministic(automaton), bool(automaton.notes)
    starts = set(nfa.starts)

    def cell(moves: list[Transition]) -> str | Cell:
        if not moves:
            return Cell("–" if is_dfa else "∅", "muted")
        targets = sorted({move.target for move in moves}, key=index.__getitem__)
        return Cell(
            targets[0] if is_dfa else show_set(targets),
            "new" if any(target in new for target in targets) else None,
            None if moves[0].span == NOWHERE else moves[0].span,
        )

    def row(number: int) -> Row:
        state = automaton.states[number]
        columns: list[list[Transition]] = [[] for _ in labels]
        for move in automaton.leaving(state):
            for column in [-1] if move.on is None else nfa.alphabet.classes_in(move.on):
                columns[column].append(move)
        return (
            Cell(state, "new") if state in new else state,
            role(number in starts, number in nfa.finals),
            *map(cell, columns),
            *[automaton.notes.get(state, "")] * has_notes,
        )

    return Table(
        ("State", "", *labels, *["Stands for"] * has_notes),
        LazyRows(len(automaton.states), row),
        f"{title} ({LEGEND})",
    )


def role(is_start: bool, is_final: bool) -> str:
    return "→" * is_start + "*" * is_final


def size_of(automaton: Automaton) -> str:
    """`7 states, 3 of them final`."""
    states, finals = len(automaton.states), len(automaton.finals)
    if states == 1:
        return f"1 state, which is {'final' if finals else 'not final'}"
    return f"{counted(states, 'state')}, {f'{finals:,}' if finals else 'none'} of them final"
