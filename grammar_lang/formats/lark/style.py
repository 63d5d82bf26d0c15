"""How Lark spells a rule."""

from grammar_lang.formats.style import Style

STYLE = Style(
    "lark",
    sign=":",
    epsilon="",
    quote='"',
    group=("(", ")"),
    optional=("", "?"),
    star=("", "*"),
    plus=("", "+"),
    directive=("// grammar-lang: ", ""),
)
