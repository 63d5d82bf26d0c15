"""A workbench that knows what a section's file allows: which names, and which operators."""

import re
from dataclasses import replace

from grammar_lang.cfg.transforms.naming import Naming, naming_of
from grammar_lang.cfg.transforms.workbench import Workbench
from grammar_lang.formats.document import Document, GrammarSection
from grammar_lang.model.memo import memoized

_WORD = re.compile(r"[\w-]+['′’]*|\w['′’]*")
_JOINERS = {"bison": "_-", "lark": "_", "antlr": "_", "abnf": "-", "iso": "_- ", "w3c": "_-"}


def workbench_for(
    document: Document, section: GrammarSection, *, recording: bool = False
) -> Workbench:
    """What a half-typed rule mentions counts as used, so that nothing takes it for an orphan."""
    grammar = section.grammar
    if mentioned := [r.symbol for b in section.broken for r in b.refs if not r.symbol.is_terminal]:
        grammar = replace(grammar, entries=(*grammar.entries, *mentioned))
    operators = section.style.group is not None
    return Workbench(grammar, _naming(section, document), operators=operators, recording=recording)


@memoized
def _naming(section: GrammarSection, document: Document) -> Naming:
    style = section.style
    is_native = document.format in ("grammar", "jflap")
    joiners = "-_ " if style.angle_names else _JOINERS.get(style.notation, "_-")
    naming = naming_of(section.grammar, joiners=joiners, primes=is_native)
    reserved = {mention.name for mention in section.mentions}
    reserved.update(name for _, name in document.externals)
    for rule in section.broken:
        reserved.update(_WORD.findall(document.text, *rule.span))
    return replace(
        naming,
        reserved=frozenset(reserved),
        joiner=naming.joiner or ("_" if document.format == "lark" else ""),
        keeps_start=document.format == "lark",
        ignores_case=document.format == "abnf",
    )
