"""The light bulb, and transformations by name."""

from collections.abc import Iterator, Sequence
from functools import cache, partial

from grammar_lang.formats.document import Document, Section
from grammar_lang.ide.action import Action, Cursor, Options, Outcome, Transformation
from grammar_lang.ide.discovery import discover
from grammar_lang.ide.objects import kind_of_section
from grammar_lang.model.diagnostic import Diagnostic
from grammar_lang.model.errors import GrammarLangError, NotApplicableError
from grammar_lang.model.phrases import did_you_mean, listing
from grammar_lang.model.spans import Span
from grammar_lang.model.values import Kind


@cache
def transformations() -> tuple[Transformation, ...]:
    return discover("grammar_lang.ide.actions", Transformation)


def transformation(name: str, kind: Kind) -> Transformation:
    """The transformation of that name for that kind of object."""
    named = [found for found in transformations() if found.name == name]
    if not named:
        known = (found.name for found in transformations())
        raise GrammarLangError(f"there is no transformation {name}{did_you_mean(name, known)}")
    for found in named:
        if kind in found.on:
            return found
    kinds = listing([other for found in named for other in found.on], "or")
    raise NotApplicableError(f"{name} needs an object of kind {kinds}, not {kind}")


def transform(document: Document, section: Section, name: str, options: Options) -> Outcome:
    """The edits that carry out a transformation on one object of a document."""
    chosen = transformation(name, kind_of_section(document, section))
    check_options(chosen, options)
    return chosen.edit(document, section, options)


def check_options(chosen: Transformation, options: Options) -> None:
    choices = {option.name: option.choices for option in chosen.options}
    for key, value in options.items():
        if key not in choices:
            raise GrammarLangError(f"{chosen.name} has no option {key}")
        if choices[key] and value not in choices[key]:
            allowed = listing(choices[key], "or")
            raise GrammarLangError(f"the {key} of {chosen.name} is {allowed}, not {value}")


def actions_at(
    document: Document, selection: Span, diagnostics: Sequence[Diagnostic]
) -> list[Action]:
    """What can be done at a selection, given the document's diagnostics. Quick fixes first."""
    here = [found for found in diagnostics if found.span.touches(selection)]
    actions = [
        Action(fix.title, "quickfix", partial(Outcome, fix.edits), found, fix.preferred)
        for found in here
        for fix in found.fixes
    ]
    if section := document.section_at(selection.start):
        actions += _offers(Cursor(document, section, selection, here))
    by_title: dict[str, Action] = {}
    for action in sorted(actions, key=lambda a: (a.kind != "quickfix", not a.preferred)):
        by_title.setdefault(action.title, action)
    return list(by_title.values())


def _offers(cursor: Cursor) -> Iterator[Action]:
    try:
        kind = kind_of_section(cursor.document, cursor.section)
    except GrammarLangError:
        return
    for candidate in transformations():
        if kind in candidate.on:
            try:
                yield from candidate.offer(cursor)
            except GrammarLangError:
                # It does not apply here, or cannot tell within its budget: no entry.
                continue
