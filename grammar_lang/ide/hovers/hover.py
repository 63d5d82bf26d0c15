"""A hover, before it is rendered for a client."""

from typing import NamedTuple

from grammar_lang.model.spans import Span
from grammar_lang.report.page import Block


class Hover(NamedTuple):
    span: Span
    blocks: tuple[Block, ...]
