"""The value that a section defines."""

from grammar_lang.formats.document import (
    AutomatonSection,
    Document,
    GrammarSection,
    PushdownSection,
    RegexSection,
    Section,
)
from grammar_lang.model.errors import NotApplicableError
from grammar_lang.model.values import Kind, Value, kind_of


def value_of(document: Document, section: Section) -> Value:
    """Raises `GrammarLangError` if the section has no value."""
    match section:
        case GrammarSection():
            return section.grammar
        case AutomatonSection():
            return section.automaton
        case PushdownSection():
            return section.pushdown
        case RegexSection():
            return section.regex
    raise NotApplicableError(f"{section.name} has no value")


def kind_of_section(document: Document, section: Section) -> Kind:
    return kind_of(value_of(document, section))
