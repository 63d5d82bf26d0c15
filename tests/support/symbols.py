"""Symbols that mean something in one output format or another, and must stay text in all."""

AWKWARD = (
    *("<script>", "</td>", "<!--", "&amp;", "&", '"', "'", "\\", "\\\\", "\\n", "\\N", "|", "\\|"),
    *("%", "_", "__x__", "`", "``x`", "*/", "*", "**", "*x*", "#", "# x", "$", "$x$", "~~x~~"),
    *("[x](y)", "![x](y)", "[x]: y", "[", "]", "{", "}", "^", "-", "---", "+", "1.", ">", "-->"),
    *("[bold]", "#quot;", "%%{init}%%", "end", "]]>", "\\end{document}"),
)
