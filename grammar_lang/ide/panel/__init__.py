"""What an editor's preview shows. The extension's `messages.ts` is the other side of this."""

from grammar_lang.ide.panel.standalone import standalone_page
from grammar_lang.ide.panel.view import TABS, Query
from grammar_lang.ide.panel.views import view_of

__all__ = ["TABS", "Query", "standalone_page", "view_of"]
