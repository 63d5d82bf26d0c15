"""The small document model that worked steps are written in. All its strings are plain text."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from grammar_lang.model.spans import Span


class Code(NamedTuple):
    """Symbols or rules inside a sentence. `span` is their source, for click-through."""

    text: str
    span: Span | None = None


class Cell(NamedTuple):
    """A table cell with more than text. Lines of `text` are shown one below the other."""

    text: str
    mark: Literal["new", "conflict", "muted"] | None = None
    span: Span | None = None


class Heading(NamedTuple):
    text: str
    level: int = 1


class Paragraph(NamedTuple):
    parts: tuple[str | Code, ...]


class Listing(NamedTuple):
    """Lines in a fixed-width font: rules, a derivation, equations."""

    lines: tuple[str | Code, ...]


class Table(NamedTuple):
    """The first cell of a row names it. `rows` may be a lazy sequence, as it is shown in pages.

    A `Step.cell` of the method `key` names a row and a column of this table.
    """

    columns: tuple[str, ...]
    rows: Sequence[Sequence[str | Cell]]
    caption: str = ""
    key: str = ""


Block: TypeAlias = Heading | Paragraph | Listing | Table


class Page(NamedTuple):
    title: str
    blocks: tuple[Block, ...]


def paragraph(*parts: str | Code) -> Paragraph:
    return Paragraph(parts)


def text_of(part: str | Code | Cell) -> str:
    return part if isinstance(part, str) else part.text
