"""How ANTLR spells a rule."""

from grammar_lang.formats.style import Style

STYLE = Style(
    "antlr",
    sign=":",
    terminator=" ;",
    epsilon="",
    group=("(", ")"),
    optional=("", "?"),
    star=("", "*"),
    plus=("", "+"),
    directive=("// grammar-lang: ", ""),
)
