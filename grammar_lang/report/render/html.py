"""HTML: a self-contained page, or a fragment with no style or script for an editor's panel.

Whatever has a span carries it as `data-start` and `data-end`. In a table with a `data-key`, a
`Step.cell` is the `td` with that `data-column` in the `tr` with that `data-row`.
"""

from collections.abc import Iterable
from html import escape
from importlib.resources import files

from grammar_lang.model.spans import NOWHERE, Span
from grammar_lang.report.page import Block, Cell, Code, Heading, Listing, Page, Paragraph, Table
from grammar_lang.report.render.characters import lines_of, visible
from grammar_lang.report.render.grid import cells_of

_LONG_CELL = 36


def render(page: Page) -> str:
    title = escape(visible(page.title))
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
{style_sheet()}</style>
</head>
<body>
<main>
<h1>{title}</h1>
{render_blocks(page.blocks)}
</main>
</body>
</html>
"""


def render_blocks(blocks: Iterable[Block], page_size: int | None = None) -> str:
    """A fragment. Tables show their first `page_size` rows; `render_rows` gives the others.

    A table's `data-block` is its index among the blocks, and `data-rows` its number of rows.
    """
    return "\n".join(_block(block, index, page_size) for index, block in enumerate(blocks))


def render_rows(table: Table, start: int = 0, count: int | None = None) -> str:
    """The `tr` elements of `count` rows from `start`. No other row of the table is worked out."""
    stop = len(table.rows) if count is None else min(start + count, len(table.rows))
    return "\n".join(_row(table, index) for index in range(max(start, 0), stop))


def style_sheet() -> str:
    """The CSS for fragments. Its colours are variables, which a host may set to its theme's."""
    return files(__package__).joinpath("page.css").read_text(encoding="utf-8")


def source_attributes(span: Span | None) -> str:
    if span is None or span == NOWHERE:
        return ""
    return f' data-start="{span.start}" data-end="{span.end}"'


def _block(block: Block, index: int, page_size: int | None) -> str:
    match block:
        case Heading():
            level = min(block.level + 1, 6)
            return f"<h{level}>{_text(block.text)}</h{level}>"
        case Paragraph():
            return f"<p>{''.join(_part(part, 'code') for part in block.parts)}</p>"
        case Listing():
            lines = "\n".join(_part(line, "span") for line in block.lines)
            return f"<pre><code>{lines}</code></pre>"
        case Table():
            return _table(block, index, page_size)


def _part(part: str | Code, tag: str) -> str:
    if isinstance(part, str):
        return _text(part)
    return f"<{tag}{source_attributes(part.span)}>{_text(part.text)}</{tag}>"


def _table(table: Table, index: int, page_size: int | None) -> str:
    key = f' data-key="{escape(table.key)}"' if table.key else ""
    caption = f"<figcaption>{_text(table.caption)}</figcaption>" if table.caption else ""
    columns = "".join(f'<th scope="col">{_text(column)}</th>' for column in table.columns)
    header = f"<thead><tr>{columns}</tr></thead>\n" if any(table.columns) else ""
    return (
        f'<figure>{caption}<div class="table" tabindex="0">'
        f'<table data-block="{index}" data-rows="{len(table.rows)}"{key}>\n'
        f"{header}<tbody>\n{render_rows(table, 0, page_size)}\n</tbody></table></div></figure>"
    )


def _row(table: Table, index: int) -> str:
    cells = cells_of(table.rows[index], max(len(table.columns), 1))
    keys = [f' data-column="{_key(column)}"' for column in table.columns] if table.key else []
    keys += [""] * (len(cells) - len(keys))
    name = f' data-row="{_key(cells[0].text)}"' if table.key else ""
    others = (_cell("td", cell, key) for cell, key in zip(cells[1:], keys[1:], strict=True))
    first = _cell("th", cells[0], ' scope="row"')
    return f"<tr{name}>{first}{''.join(others)}</tr>"


def _cell(tag: str, cell: Cell, attributes: str) -> str:
    is_long = len(cell.text) > _LONG_CELL and max(map(len, lines_of(cell.text))) > _LONG_CELL
    if classes := " ".join(filter(None, (cell.mark, "long" * is_long))):
        attributes += f' class="{classes}"'
    return f"<{tag}{attributes}{source_attributes(cell.span)}>{_text(cell.text)}</{tag}>"


def _key(name: str) -> str:
    return escape(visible(name))


def _text(text: str) -> str:
    return "<br>".join(escape(line, quote=False) for line in lines_of(text))
