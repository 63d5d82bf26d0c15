"""How Bison spells a rule."""

from grammar_lang.formats.style import Style

STYLE = Style(
    "bison",
    sign=":",
    terminator=" ;",
    epsilon="%empty",
    directive=("/* grammar-lang: ", " */"),
)
