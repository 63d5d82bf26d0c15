"""Pictures of an object: for a file by `draw`, and for an editor's panel by `preview`."""

from grammar_lang.ide.drawing.output import FORMATS, Preview, draw, preview
from grammar_lang.ide.drawing.pictures import PICTURES, pictures_for

__all__ = ["FORMATS", "PICTURES", "Preview", "draw", "pictures_for", "preview"]
