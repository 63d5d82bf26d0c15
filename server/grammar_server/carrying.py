"""Keeps deep diagnostics in place across an edit until they are checked again, against flicker."""

from collections.abc import Iterable, Iterator

from grammar_lang.model.diagnostic import Diagnostic
from grammar_lang.model.spans import Span


def carried(diagnostics: Iterable[Diagnostic], old: str, new: str) -> Iterator[Diagnostic]:
    """Those whose own and related text the edit left alone, moved with it, without their fixes."""
    start = _common_length(old, new, min(len(old), len(new)), from_end=False)
    end = len(old) - _common_length(old, new, min(len(old), len(new)) - start, from_end=True)
    shift = len(new) - len(old)

    def is_kept(span: Span) -> bool:
        return span.end <= start or span.start >= end

    def moved(span: Span) -> Span:
        return span if span.end <= start else Span(span.start + shift, span.end + shift)

    for found in diagnostics:
        if is_kept(found.span) and all(is_kept(related.span) for related in found.related):
            yield found._replace(
                span=moved(found.span),
                related=tuple(other._replace(span=moved(other.span)) for other in found.related),
                fixes=(),
            )


def _common_length(one: str, other: str, most: int, *, from_end: bool) -> int:
    """By bisection, as comparing slices is far quicker than a loop over characters."""
    least = 0
    while least < most:
        length = (least + most + 1) // 2
        if one.endswith(other[-length:]) if from_end else one.startswith(other[:length]):
            least = length
        else:
            most = length - 1
    return least
