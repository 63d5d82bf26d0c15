"""Terminals and nonterminals."""

from typing import NamedTuple

EPSILON = "ε"
"""How the empty string is shown. It is no symbol: an empty right side is `()`."""


class Symbol(NamedTuple):
    """A name without quotes or angle brackets. A terminal may share a nonterminal's name."""

    name: str
    is_terminal: bool


def terminal(name: str) -> Symbol:
    return Symbol(name, True)


def nonterminal(name: str) -> Symbol:
    return Symbol(name, False)


END = terminal("")
"""The end of input, shown as `$`. No terminal that a user writes has the empty name."""
