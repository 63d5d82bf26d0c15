"""The objects that a file can define."""

from typing import Literal, TypeAlias

from grammar_lang.model.automaton import Automaton
from grammar_lang.model.grammar import Grammar
from grammar_lang.model.pushdown import Pushdown
from grammar_lang.model.regex import Regex

Value: TypeAlias = Grammar | Automaton | Regex | Pushdown
Kind: TypeAlias = Literal["grammar", "automaton", "regex", "pushdown"]


def kind_of(value: Value) -> Kind:
    if isinstance(value, Grammar):
        return "grammar"
    if isinstance(value, Automaton):
        return "automaton"
    return "pushdown" if isinstance(value, Pushdown) else "regex"
