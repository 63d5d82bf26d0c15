"""A LaTeX document for pdflatex. Tables are fitted to the page here, so none runs off it."""

from collections.abc import Iterable, Iterator

from grammar_lang.report.page import (
    Block,
    Cell,
    Code,
    Heading,
    Listing,
    Page,
    Paragraph,
    Table,
    text_of,
)
from grammar_lang.report.render.characters import lines_of, wrapped
from grammar_lang.report.render.grid import Panel, Row, panels
from grammar_lang.report.render.tex import extra_width, tex

_WIDTH = 96
"""Fixed-width characters across the page."""
_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[T1]{fontenc}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\usepackage[margin=2cm]{geometry}
\usepackage{amssymb,longtable,xcolor}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\LTleft}{0pt}
\setlength{\LTpre}{2ex}
\setlength{\LTpost}{1ex}
\renewcommand{\arraystretch}{1.15}
\raggedright
\frenchspacing
"""
_HEADINGS = ("section", "subsection", "subsubsection")
_MARKS = {
    "new": r"\textcolor{green!45!black}{\underline{%s}}",
    "conflict": r"{\fboxsep1pt\colorbox{red!15}{\textcolor{red!70!black}{%s}}}",
    "muted": r"\textcolor{gray}{%s}",
}


def render(page: Page) -> str:
    title = rf"{{\LARGE\bfseries {tex(page.title)}\par}}\medskip"
    body = render_blocks(page.blocks)
    return f"{_PREAMBLE}\\begin{{document}}\n\n{title}\n\n{body}\n\n\\end{{document}}\n"


def render_blocks(blocks: Iterable[Block]) -> str:
    """The body alone. It needs T1 fonts and the packages amssymb, longtable and xcolor."""
    return "\n\n".join(map(_block, blocks))


def _block(block: Block) -> str:
    match block:
        case Heading():
            return rf"\{_HEADINGS[min(block.level, 3) - 1]}*{{{tex(block.text)}}}"
        case Paragraph():
            return "".join(map(_part, block.parts))
        case Listing():
            return "\n".join([r"{\small\ttfamily\parskip0pt\smallskip", *_listing(block), "}"])
        case Table():
            fitted = panels(block, _room_for(block))
            return "\n".join(line for panel in fitted for line in _panel(panel, block))


def _part(part: str | Code) -> str:
    pieces = [
        r"\allowbreak ".join(map(tex, _long_words_cut(line))) for line in lines_of(text_of(part))
    ]
    text = "\\par\n".join(pieces)
    return rf"{{\ttfamily {text}}}" if isinstance(part, Code) else text


def _long_words_cut(line: str) -> list[str]:
    if max(map(len, line.split(" "))) <= 60:
        return [line]
    return [line[start : start + 20] for start in range(0, len(line), 20)]


def _listing(listing: Listing) -> Iterator[str]:
    for entry in listing.lines:
        for line in lines_of(text_of(entry)):
            for piece in wrapped(line, _WIDTH - 2 - min(extra_width(line), _WIDTH // 2), "    "):
                yield rf"\mbox{{\quad {tex(piece, keep_spaces=True)}}}\par"


def _room_for(table: Table) -> int:
    rows = ("".join(map(text_of, row)) for row in (table.columns, *table.rows))
    return _WIDTH - min(max(map(extra_width, rows)), _WIDTH // 2)


def _panel(panel: Panel, table: Table) -> Iterator[str]:
    count = len(panel.widths)
    yield r"{\small\ttfamily"
    yield rf"\begin{{longtable}}{{{'|l' * count}|}}"
    if table.caption:
        for line in wrapped(table.caption, _WIDTH):
            yield rf"\multicolumn{{{count}}}{{@{{}}l}}{{\rlap{{\rmfamily\itshape {tex(line)}}}}}\\"
    yield r"\hline"
    if any(table.columns):
        yield from _row(panel.header)
        yield r"\hline"
    yield r"\endhead"
    yield r"\hline\endfoot"
    is_ruled = panel.has_tall_rows
    for index, row in enumerate(panel.rows):
        if index and is_ruled:
            yield r"\hline"
        yield from _row(row)
    yield r"\end{longtable}}"


def _row(row: Row) -> Iterator[str]:
    for cells in row:
        yield " & ".join(map(_cell, cells)) + r" \\"


def _cell(cell: Cell) -> str:
    text = tex(cell.text, keep_spaces=True)
    return _MARKS[cell.mark] % text if cell.mark and text else text
