"""Picks the hover for a place in a document."""

from grammar_lang.formats.document import Directive, Document, GrammarSection
from grammar_lang.ide.hovers.examples import example_hover
from grammar_lang.ide.hovers.grammars import grammar_hover
from grammar_lang.ide.hovers.hover import Hover
from grammar_lang.ide.hovers.machines import machine_hover
from grammar_lang.ide.navigation import name_at


def is_costly(document: Document, offset: int) -> bool:
    """Whether the hover here may run a test, which takes as long as the test does."""
    section = document.section_at(offset)
    return any(found.span.holds(offset) for found in document.assertions) or any(
        found.span.holds(offset)
        for found in ((*section.examples, *section.directives) if section else ())
        if not isinstance(found, Directive) or found.name in ("accept", "reject")
    )


def hover(document: Document, offset: int) -> Hover | None:
    section = document.section_at(offset)
    if section is None:
        return None
    found = example_hover(document, section, offset)
    if found is None and isinstance(section, GrammarSection):
        name = name_at(document, offset)
        symbol = name.occurrence if name and name.section else None
        found = grammar_hover(document, section, offset, symbol)
    return found or machine_hover(document, section, offset)
