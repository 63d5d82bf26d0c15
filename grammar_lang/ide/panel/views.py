"""Fills each tab of the panel."""

from collections.abc import Iterator, Sequence
from typing import Any

from grammar_lang.cfg.classes import TITLES
from grammar_lang.formats.document import Document, GrammarSection, Section
from grammar_lang.ide.drawing import pictures_for
from grammar_lang.ide.explaining import explain, topics_for
from grammar_lang.ide.objects import kind_of_section, value_of
from grammar_lang.ide.panel.stepping import run_view
from grammar_lang.ide.panel.view import Query, blocks_data, picture_data
from grammar_lang.ide.profile import profile
from grammar_lang.ide.running import METHODS
from grammar_lang.ide.tables import TABLE_METHODS, section_table
from grammar_lang.model.diagnostic import SEVERITIES, Diagnostic
from grammar_lang.model.errors import GrammarLangError
from grammar_lang.model.grammar import Grammar
from grammar_lang.model.phrases import capitalized
from grammar_lang.report.page import Block, Code, Heading, Listing, paragraph

_MOST_PROBLEMS = 30
_METHOD_TITLES = {"auto": "Any method", "pushdown": "Pushdown", "earley": "Earley", **TITLES}
_INCOMPLETE = "It has errors, and what is shown is about the rest of it."


def view_of(
    document: Document, section: Section, query: Query, diagnostics: Sequence[Diagnostic]
) -> dict[str, Any]:
    """A refusal becomes the view's `problem`, so that the panel keeps its controls."""
    view: dict[str, Any] = {
        "name": section.name,
        "objects": [{"name": other.name, "span": other.name_span} for other in document.sections],
        "choices": [],
        "choice": "",
        "problem": "" if section.is_complete else _INCOMPLETE,
        "picture": None,
        "run": None,
    }
    is_overview = query.tab == "overview"
    blocks = list(_problems(document, section, diagnostics)) if is_overview else []
    try:
        choices = _choices(document, section, query.tab)
        choice = query.choice if query.choice in choices else _default(section, query.tab, choices)
        view["choices"] = [{"name": name, "title": title} for name, title in choices.items()]
        view["choice"] = choice
        match query.tab:
            case "overview":
                blocks += profile(document, section, with_table=False).blocks
            case "diagram":
                view["picture"] = picture_data(document, section, choice, query)
            case "tables":
                blocks.append(section_table(document, section, choice))
            case "steps":
                page = explain(document, section, choice, input=query.input, other=query.other)
                blocks += page.blocks
            case "run":
                blocks, view["picture"], view["run"] = run_view(document, section, query, choice)
    except GrammarLangError as error:
        view["problem"] = f"{capitalized(str(error)).rstrip('.')}."
    return view | blocks_data(blocks, query.pages)


def _choices(document: Document, section: Section, tab: str) -> dict[str, str]:
    if tab == "diagram":
        return pictures_for(document, section)
    kind = kind_of_section(document, section)
    if tab == "steps":
        return {topic.name: topic.title for topic in topics_for(kind)}
    value = value_of(document, section)
    if tab == "overview" or not isinstance(value, Grammar) or not value.is_context_free:
        return {"auto": ""}
    return {name: _METHOD_TITLES[name] for name in (METHODS if tab == "run" else TABLE_METHODS)}


def _default(section: Section, tab: str, choices: dict[str, str]) -> str:
    if tab == "tables" and isinstance(section, GrammarSection) and section.parser in choices:
        return section.parser
    return next(iter(choices))


def _problems(
    document: Document, section: Section, diagnostics: Sequence[Diagnostic]
) -> Iterator[Block]:
    own = [
        found
        for found in diagnostics
        if document.section_at(found.span.start) is section and found.code != "chomsky-type"
    ]
    own.sort(key=lambda found: SEVERITIES.index(found.severity))
    if own:
        yield Heading("Problems")
    for found in own[:_MOST_PROBLEMS]:
        summary, *evidence = found.message.split("\n")
        line = Code(f"line {document.lines.number(found.span.start) + 1}", found.span)
        yield paragraph(line, f" {capitalized(found.severity)}: {summary}")
        if evidence:
            yield Listing(tuple(evidence))
    if len(own) > _MOST_PROBLEMS:
        yield paragraph(f"The editor lists {len(own) - _MOST_PROBLEMS:,} more.")
    if own:
        yield Heading("Summary")
