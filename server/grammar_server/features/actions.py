"""Code actions. Where the client allows it, a costly edit is worked out on resolve."""

from collections.abc import Sequence
from typing import get_args

from lsprotocol import types
from pygls.exceptions import JsonRpcInvalidParams

from grammar_lang.ide.action import ActionKind
from grammar_lang.ide.assists import diagnostics_near
from grammar_lang.model.diagnostic import Diagnostic
from grammar_lang.model.phrases import capitalized
from grammar_lang.model.spans import Span
from grammar_server import jobs
from grammar_server.conversion import target_of, to_diagnostic
from grammar_server.features.commands import SHOW_NOTE
from grammar_server.open_file import OpenFile
from grammar_server.server import GrammarServer, outdated

_DEEP_FIXES_SECONDS = 1.0


def register(server: GrammarServer) -> None:
    options = types.CodeActionOptions(list(get_args(ActionKind)), resolve_provider=True)
    server.feature(types.TEXT_DOCUMENT_CODE_ACTION, options)(code_actions)
    server.feature(types.CODE_ACTION_RESOLVE)(resolve)


async def code_actions(
    server: GrammarServer, params: types.CodeActionParams
) -> list[types.CodeAction] | None:
    if not (file := server.file(params.text_document.uri)):
        return None
    if params.context.diagnostics:
        # One of them may be a deep one, carried over an edit without its fixes.
        await server.publisher.settled(file, _DEEP_FIXES_SECONDS)
    selection = file.positions.span(params.range)
    only: Sequence[str] = params.context.only or ()
    is_lazy = "edit" in _resolvable(server)
    near = _near(server, file, selection)
    offers = await server.in_worker(
        file, jobs.offers, file.snapshot, selection, near, only, is_lazy
    )
    return [
        _convert(server, file, selection, offer)
        for offer in offers
        if not offer.disabled or server.can("text_document.code_action.disabled_support")
    ]


async def resolve(server: GrammarServer, action: types.CodeAction) -> types.CodeAction:
    if action.edit or action.disabled:
        return action
    match action.data:
        case {"uri": str(uri), "version": version, "start": int(start), "end": int(end)}:
            file, selection = server.file(uri), Span(start, end)
        case _:
            raise JsonRpcInvalidParams("This code action is not one of grammar-lang's")
    if not file or file.version != version:
        raise outdated()
    near = _near(server, file, selection)
    outcome = await server.in_worker(
        file, jobs.perform, file.snapshot, selection, near, action.kind or "", action.title
    )
    action.edit = server.edit((target_of(file), outcome.edits))
    if "command" in _resolvable(server):
        action.command = _show(outcome.note)
    elif outcome.note:
        server.tell(capitalized(outcome.note))
    return action


def _near(server: GrammarServer, file: OpenFile, selection: Span) -> list[Diagnostic]:
    return diagnostics_near(file.document, selection, server.publisher.current(file))


def _resolvable(server: GrammarServer) -> Sequence[str]:
    return server.can("text_document.code_action.resolve_support.properties") or ()


def _convert(
    server: GrammarServer, file: OpenFile, selection: Span, offer: jobs.Offer
) -> types.CodeAction:
    action = types.CodeAction(
        title=offer.title,
        kind=offer.kind,
        diagnostics=[to_diagnostic(file, offer.cures)] if offer.cures else None,
        is_preferred=offer.preferred or None,
    )
    if offer.disabled:
        action.disabled = types.CodeActionDisabled(capitalized(offer.disabled))
    elif offer.outcome:
        action.edit = server.edit((target_of(file), offer.outcome.edits))
        action.command = _show(offer.outcome.note)
    else:
        action.data = {"uri": file.uri, "version": file.version, **selection._asdict()}
    return action


def _show(note: str) -> types.Command | None:
    if not note:
        return None
    arguments = [{"message": capitalized(note)}]
    return types.Command(title="Show the result", command=SHOW_NOTE, arguments=arguments)
