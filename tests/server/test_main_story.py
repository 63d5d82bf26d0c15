"""Warning, hover, fix: through pytest-lsp, which holds the server to VS Code's capabilities."""

import asyncio

import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from tests.support.lsp import PATIENCE, SERVER

URI = "file:///nowhere/sums.grammar"


@pytest_lsp.fixture(config=ClientServerConfig(server_command=list(SERVER)))
async def editor(lsp_client: LanguageClient):
    for request in (types.CLIENT_REGISTER_CAPABILITY, types.WINDOW_WORK_DONE_PROGRESS_CREATE):
        if request not in lsp_client.protocol.fm.features:
            lsp_client.feature(request)(lambda params: None)
    capabilities = client_capabilities("visual-studio-code")
    await lsp_client.initialize_session(types.InitializeParams(capabilities))
    yield
    await lsp_client.shutdown_session()


async def warnings(editor):
    await editor.text_document_code_lens_async(
        types.CodeLensParams(types.TextDocumentIdentifier(URI))
    )
    return [d for d in editor.diagnostics[URI] if d.severity == types.DiagnosticSeverity.Warning]


async def test_left_recursion_is_seen_explained_and_removed(editor):
    document, text = types.TextDocumentIdentifier(URI), "E -> E + T | T\n"
    item = types.TextDocumentItem(URI, "grammar", 1, text + "T -> id\n")
    editor.text_document_did_open(types.DidOpenTextDocumentParams(item))
    async with asyncio.timeout(PATIENCE):
        [warning] = await warnings(editor)
        assert warning.code == "left-recursion"

        hover = await editor.text_document_hover_async(
            types.HoverParams(document, types.Position(0, 0))
        )
        assert "FIRST = `{ id }`" in hover.contents.value
        assert "FOLLOW = `{ +, $ }`" in hover.contents.value

        context = types.CodeActionContext([warning])
        actions = await editor.text_document_code_action_async(
            types.CodeActionParams(document, warning.range, context)
        )
        assert (actions[0].title, actions[0].is_preferred) == ("Remove left recursion", True)
        fix = await editor.code_action_resolve_async(actions[0])
        changes = [
            types.TextDocumentContentChangePartial(edit.range, edit.new_text)
            for edit in reversed(fix.edit.document_changes[0].edits)
        ]
        editor.text_document_did_change(
            types.DidChangeTextDocumentParams(
                types.VersionedTextDocumentIdentifier(2, URI), changes
            )
        )
        assert await warnings(editor) == []
