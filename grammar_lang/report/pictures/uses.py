"""The graph of which rule uses which."""

from collections.abc import Mapping

from grammar_lang.model.grammar import Grammar
from grammar_lang.model.graphs import reachable
from grammar_lang.model.spans import NOWHERE, Span
from grammar_lang.model.symbols import Symbol
from grammar_lang.report.pictures.neighbourhood import neighbourhood
from grammar_lang.report.pictures.picture import Edge, Node, Picture, node_id

_MOST_RULES = 50


def uses_graph(title: str, grammar: Grammar, spans: Mapping[str, Span], centre: Symbol) -> Picture:
    """What no root reaches is muted. A large grammar is cut to the part around `centre`."""
    symbols = [symbol for symbol in grammar.nonterminals if symbol not in grammar.helpers]
    index = {symbol: number for number, symbol in enumerate(symbols)}
    uses: list[dict[int, Span]] = [{} for _ in symbols]
    for lhs, rhs, span, _ in grammar.productions:
        for head in (grammar.owner(symbol) for symbol in lhs if not symbol.is_terminal):
            for symbol in rhs:
                if symbol in index and head in index:
                    uses[index[head]].setdefault(index[symbol], span)
    part = neighbourhood(uses, index[centre], _MOST_RULES)
    used = set(reachable(uses, (index[root] for root in grammar.roots)))
    ids = {number: node_id("rule", symbols[number].name) for number in part.shown}
    nodes = tuple(
        Node(
            id,
            grammar.show(symbols[number]),
            "box",
            spans.get(symbols[number].name, NOWHERE),
            mark=None if number in used else "muted",
            is_start=symbols[number] == grammar.start,
            is_cut=number in part.cut,
        )
        for number, id in ids.items()
    )
    edges = tuple(
        Edge(id, ids[target], span=span)
        for number, id in ids.items()
        for target, span in uses[number].items()
        if target in ids
    )
    return Picture(title, nodes, edges, note=part.note(len(symbols), "rules", grammar.show(centre)))
