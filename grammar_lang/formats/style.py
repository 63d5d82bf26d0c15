"""How a section spells its rules, so that new text can look like the author's."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

Notation: TypeAlias = Literal[
    "plain", "compact", "ebnf", "bison", "lark", "antlr", "bnf", "iso", "w3c", "wirth", "abnf"
]
Affixes: TypeAlias = tuple[str, str]
"""What is written before and after an item, with any padding: `("[ ", " ]")`, `("", "?")`."""


@dataclass(frozen=True)
class Style:
    """A reader fills this in from the text. Alignment and line breaks are left to the spans.

    An operator that the notation lacks is None. An affix whose second part is a closing bracket
    groups its body by itself. `terminator` has its leading space, if any: `" ;"`. `directive` is
    what goes around `%parser lalr` to make it a line of this format.
    """

    notation: Notation
    sign: str = "->"
    bar: str = "|"
    separator: str = " "
    terminator: str = ""
    epsilon: str = "ε"
    angle_names: bool = False
    quote: str = "'"
    group: Affixes | None = None
    optional: Affixes | None = None
    star: Affixes | None = None
    plus: Affixes | None = None
    directive: Affixes = ("", "")
