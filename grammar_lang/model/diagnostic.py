"""Findings about a text, as plain data that can cross a process boundary."""

from typing import Literal, NamedTuple, TypeAlias, get_args

from grammar_lang.model.spans import Edit, Span

Severity: TypeAlias = Literal["error", "warning", "information", "hint"]
SEVERITIES: tuple[Severity, ...] = get_args(Severity)


class Related(NamedTuple):
    """Another place that is involved."""

    span: Span
    message: str


class Fix(NamedTuple):
    """A quick fix that is cheap enough to work out with its diagnostic.

    A `safe` one loses nothing and takes no decision for the user, so `source.fixAll` applies it.
    """

    title: str
    edits: tuple[Edit, ...]
    preferred: bool = False
    safe: bool = False


class Diagnostic(NamedTuple):
    """`message` is plain text. Its first line stands alone; later lines give the evidence.

    `faded` is text that can go without a change of meaning. `subjects` names the symbols or
    states concerned, so that an action can tell what to cure.
    """

    code: str
    severity: Severity
    message: str
    span: Span
    related: tuple[Related, ...] = ()
    fixes: tuple[Fix, ...] = ()
    faded: bool = False
    subjects: tuple[str, ...] = ()
