"""`source.fixAll`: the fixes that lose no text, comment, sentence or precedence."""

from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher
from functools import partial

from grammar_lang.formats.document import Document, GrammarSection
from grammar_lang.formats.reading import reread
from grammar_lang.ide.action import Action, Assist, Cursor, Outcome
from grammar_lang.ide.assists import offers_at
from grammar_lang.ide.diagnose import quick_diagnostics
from grammar_lang.model.budget import check_cancelled
from grammar_lang.model.diagnostic import Diagnostic
from grammar_lang.model.errors import GrammarLangError
from grammar_lang.model.memo import memoized
from grammar_lang.model.spans import Edit, Span, apply_edits

# The preferred fix of each of these keeps the language. Removing a useless rule would too, but
# that rule may be work in progress; and an ambiguous notation is for its author to settle.
_LOSSLESS = ("duplicate-alternative", "left-recursion", "cycle", "ll1-conflict")
_MOST_ATTEMPTS = 200
_MOST_CHARACTERS = 2_000_000
_MOST_TO_TRY = 1_000


def fix_all(document: Document) -> Outcome:
    """Apply fixes one at a time, for as long as each leaves less to fix."""
    current = document
    tried: set[tuple[str, str]] = set()
    # Each attempt reads the text again, so a large file gets fewer.
    for _ in range(min(_MOST_ATTEMPTS, max(5, _MOST_CHARACTERS // (len(document.text) + 1)))):
        check_cancelled()
        found = next((d for d in _fixable(current) if (d.code, d.message) not in tried), None)
        if found is None:
            return Outcome(_line_edits(document, current))
        if after := _fixed(current, found):
            current = after
        else:
            tried.add((found.code, found.message))
    return Outcome(_line_edits(document, current), "there may be more to fix: run it again")


def _offer(cursor: Cursor) -> Iterator[Action]:
    if cursor.document.format != "jflap" and _may_help(cursor.document):
        title = "Apply every fix that loses nothing"
        yield Action(title, "source.fixAll", partial(fix_all, cursor.document))


@memoized
def _may_help(document: Document) -> bool:
    """Only a small file is fixed just to see."""
    found = _fixable(document)
    if len(document.text) > _MOST_TO_TRY:
        return bool(found)
    return any(_fixed(document, diagnostic) for diagnostic in found)


def _fixable(document: Document) -> list[Diagnostic]:
    found = [
        diagnostic
        for diagnostic in quick_diagnostics(document)
        if diagnostic.code in _LOSSLESS or any(fix.safe for fix in diagnostic.fixes)
    ]
    return sorted(found, key=lambda d: _LOSSLESS.index(d.code) if d.code in _LOSSLESS else -1)


def _fixed(document: Document, found: Diagnostic) -> Document | None:
    """None unless the fix leaves less to fix."""
    edits = next((fix.edits for fix in found.fixes if fix.safe), None)
    if edits is None:
        offers = offers_at(document, found.span, [found], simple=True)
        best = (a for a in offers if a.cures == found and a.preferred and not a.disabled)
        outcomes = (action.perform() for action in best)
        try:
            edits = next((done.edits for done in outcomes if not done.loses_precedence), ())
        except GrammarLangError:
            return None
    after = reread(document, apply_edits(document.text, edits))
    # The parser may come from a setting, which the text does not carry.
    sections = tuple(
        replace(new, parser=old.parser)
        if isinstance(old, GrammarSection) and isinstance(new, GrammarSection)
        else new
        for old, new in zip(document.sections, after.sections, strict=False)
    )
    after = replace(after, sections=sections)
    return after if _rank(after) < _rank(document) else None


def _rank(document: Document) -> tuple[int, ...]:
    """Lower is better. Removing left recursion may uncover conflicts, so it counts first."""
    codes = [found.code for found in _fixable(document)]
    recursions = codes.count("left-recursion") + codes.count("cycle")
    return recursions, codes.count("duplicate-alternative"), len(codes)


def _line_edits(before: Document, after: Document) -> tuple[Edit, ...]:
    """Edits to the lines that differ, so that the editor keeps its cursor and marks."""
    old = [*before.lines.starts, len(before.text)]
    new = [*after.lines.starts, len(after.text)]
    matcher = SequenceMatcher(
        a=[before.text[old[i] : old[i + 1]] for i in range(len(old) - 1)],
        b=[after.text[new[i] : new[i + 1]] for i in range(len(new) - 1)],
    )
    return tuple(
        Edit(Span(old[i], old[j]), after.text[new[k] : new[m]])
        for tag, i, j, k, m in matcher.get_opcodes()
        if tag != "equal"
    )


ASSIST = Assist(_offer, made_of_others=True)
