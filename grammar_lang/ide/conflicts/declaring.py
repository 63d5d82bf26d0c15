"""Quick fixes that declare precedence, offered only if the new text has lost the conflict."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from grammar_lang.cfg.lr.causes import Cause, causes
from grammar_lang.cfg.lr.ranking import Level, Proposal, customary_rank, proposals
from grammar_lang.cfg.lr.table import LRTable
from grammar_lang.cfg.lr.yacc import Verdict, settle
from grammar_lang.formats.directives import line_after, line_before
from grammar_lang.formats.document import Document, GrammarSection, lr_grammar
from grammar_lang.formats.reading import reread
from grammar_lang.model.budget import check_cancelled
from grammar_lang.model.diagnostic import Fix
from grammar_lang.model.grammar import Grammar, PrecedenceLevel, Production
from grammar_lang.model.graphs import bits
from grammar_lang.model.phrases import listing
from grammar_lang.model.rules import refs_in
from grammar_lang.model.spans import Edit, Span, apply_edits
from grammar_lang.model.symbols import Symbol

_DIVIDER = re.compile(r"^[ \t]*(%%)", re.MULTILINE)
_CHARACTERS_TO_REREAD = 600_000
_MOST_REREADINGS = 20
_MOST_LINES_IN_A_TITLE = 3


class Declarer:
    """Each fix costs a reading of the file, so in a long one only the first causes get theirs."""

    def __init__(self, document: Document, section: GrammarSection, table: LRTable) -> None:
        self.document, self.section, self.table = document, section, table
        self.rereadings = min(_MOST_REREADINGS, 1 + _CHARACTERS_TO_REREAD // len(document.text))

    def fixes(self, cause: Cause, also: Sequence[Edit] = ()) -> Iterator[Fix]:
        """With the edits in `also`, which must leave the productions alone."""
        if self.document.format not in ("grammar", "bison") or not self.section.rules:
            return
        is_first = True
        for proposal in proposals(self.table.items, cause):
            lines = [level for level in proposal.levels if level.terminals]
            edits = (*also, *self._declarations(lines), *self._marks(proposal))
            if (lines or proposal.marked) and self._settles(edits, cause):
                yield Fix(self._title(lines, proposal), edits, preferred=is_first)
                if proposal.marked:
                    return
                is_first = False

    def _title(self, lines: list[Level], proposal: Proposal) -> str:
        parts = [", then ".join(map(self._summary, lines))] if lines else []
        if len(lines) > _MOST_LINES_IN_A_TITLE:
            operators = [self._spell(symbol) for line in lines for symbol in line.terminals]
            return f"Declare the customary precedence, loosest first: {' '.join(operators)}"
        if marks := dict.fromkeys(f"%prec {self._spell(name)}" for _, name in proposal.marked):
            parts.append(listing(list(marks)))
        return f"Declare {', with '.join(parts)}"

    def _summary(self, line: Level) -> str:
        peer = next((symbol for rank, symbol, _ in self._ranked if rank == line.rank), None)
        if peer is None:
            return self._line(line)
        return f"{' '.join(map(self._spell, line.terminals))} like {self._spell(peer)}"

    def _declarations(self, lines: list[Level]) -> Iterator[Edit]:
        """Each goes where custom puts it among the levels that the file has."""
        text, present = self.document.text, self.section.grammar.precedence
        for line in lines:
            peer = next((level for rank, _, level in self._ranked if rank == line.rank), None)
            tighter = next((level for rank, _, level in self._ranked if rank > line.rank), None)
            if peer:
                words = "".join(f" {self._spell(symbol)}" for symbol in line.terminals)
                yield Edit(Span(peer.span.end, peer.span.end), words)
            elif present and (tighter or line.rank < 0):
                below = tighter if tighter and line.rank >= 0 else present[0]
                yield line_before(text, below.span.start, self._line(line))
            elif present:
                end = present[-1].span.end
                yield line_after(text, self.document.comments, end, self._line(line))
            else:
                yield line_before(text, self._top(), self._line(line))

    def _top(self) -> int:
        """Where the first declaration belongs: above the rules, and in Bison above the `%%`."""
        first = self.section.rules[0].span.start
        if self.document.format != "bison":
            return first
        dividers = [found.start(1) for found in _DIVIDER.finditer(self.document.text, 0, first)]
        comments = self.document.comments
        return max(
            (d for d in dividers if not any(c.start < d < c.end for c in comments)), default=0
        )

    def _marks(self, proposal: Proposal) -> Iterator[Edit]:
        for production, name in proposal.marked:
            end = self._end_of_symbols(production)
            yield Edit(Span(end, end), f" %prec {self._spell(name)}")

    def _end_of_symbols(self, production: Production) -> int:
        """Yacc has `%prec` before the action."""
        for rule in self.section.rules_of(production.head):
            for items, span, _, attachments in rule.alternatives:
                if span == production.span and items and attachments == ("an action",):
                    return items[-1].span.end
        return production.span.end

    def _line(self, level: Level) -> str:
        return f"%{level.associativity} {' '.join(map(self._spell, level.terminals))}"

    def _spell(self, symbol: Symbol) -> str:
        span = self._first_uses.get(symbol)
        return span.of(self.document.text) if span else symbol.name

    @cached_property
    def _ranked(self) -> list[tuple[int, Symbol, PrecedenceLevel]]:
        """The declared operators that have a customary rank."""
        return [
            (rank, symbol, level)
            for level in self.section.grammar.precedence
            for symbol in level.terminals
            if (rank := customary_rank(symbol)) is not None
        ]

    @cached_property
    def _first_uses(self) -> dict[Symbol, Span]:
        refs = [ref for rule in self.section.rules for ref in refs_in(rule.alternatives)]
        return dict(reversed(refs))

    def _settles(self, edits: Sequence[Edit], cause: Cause) -> bool:
        """Whether the edits settle this cause, and decide nothing of another sort on the side."""
        if not self.rereadings:
            return False
        self.rereadings -= 1
        check_cancelled()
        grammar = self._grammar_after(edits)
        if grammar is None:
            return False
        for other in causes(self.table):
            # A dangling ending is shifted anyway.
            harmless = {None, "shift"} if other.shape == "dangling" else {None}
            is_unrelated = other.shifts and other.shape != cause.shape
            if is_unrelated and not harmless.issuperset(self._verdicts(grammar, other)):
                return False
        return None not in self._verdicts(grammar, cause)

    def _grammar_after(self, edits: Sequence[Edit]) -> Grammar | None:
        """None unless the new text has the same productions, and so the same automaton."""
        document = self.document
        edited = reread(document, apply_edits(document.text, edits))
        if len(edited.problems) > len(document.problems):
            return None
        if len(edited.sections) != len(document.sections):
            return None
        section = edited.sections[document.sections.index(self.section)]
        if not isinstance(section, GrammarSection):
            return None
        before, after = self.table.items.source, lr_grammar(section)
        is_same = [p.sides for p in before.productions] == [p.sides for p in after.productions]
        return after if is_same and before.roots == after.roots else None

    def _verdicts(self, grammar: Grammar, cause: Cause) -> Iterator[Verdict | None]:
        items = self.table.items
        for clash in cause.clashes:
            number = items.numbers[items.production_of[clash.reduction]]
            for terminal in bits(clash.lookaheads):
                lookahead = items.table.symbols[terminal]
                yield settle(grammar, grammar.productions[number - 1], lookahead)
