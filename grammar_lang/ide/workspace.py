"""Names across files: those that import one another, and a whole folder tree."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from grammar_lang.formats.document import Document, Occurrence, Source
from grammar_lang.formats.reading import EXTENSIONS, format_of, read
from grammar_lang.ide.navigation import Name, name_at, occurrences_of
from grammar_lang.model.budget import check_cancelled

IMPORTING = ("lark", "antlr")
"""The formats whose files can import one another."""

_MOST_FILES = 500
_MOST_FOLDERS = 5_000
_NOT_SOURCES = ("node_modules", "__pycache__", "site-packages", "venv")


class Uses(NamedTuple):
    document: Document
    occurrences: list[Occurrence]


def uses_everywhere(document: Document, name: Name) -> list[Uses]:
    """A name's occurrences here, in the file that defines it, and in that file's importers.

    Importers are looked for beside this file and beside the defining one.
    """
    uses = [Uses(document, occurrences_of(document, name))]
    source = document.source
    if source is None or document.format not in IMPORTING:
        return uses
    key = name.occurrence.role, name.occurrence.name
    external = document.externals.get(key)
    home = external.path.resolve() if external else source.path.resolve()
    for other in _neighbours(document, source, {source.path.parent.resolve(), home.parent}):
        assert other.source
        theirs = other.externals.get(key)
        if external and other.source.path == home:
            # Under an import's alias, the name here is not the name there.
            defined = name_at(other, external.span.start)
            if defined and defined.occurrence.name == name.occurrence.name:
                uses.append(Uses(other, occurrences_of(other, defined)))
        elif theirs and theirs.path.resolve() == home:
            uses.append(Uses(other, occurrences_of(other, Name(other.sections[0], name[1]))))
    return uses


def grammar_files(folders: Iterable[Path]) -> Iterator[Path]:
    """Files of the known formats, skipping hidden and dependency folders, up to a limit."""
    suffixes = tuple(suffix for known in EXTENSIONS.values() for suffix in known)
    files_left, folders_left = _MOST_FILES, _MOST_FOLDERS
    for root in folders:
        for folder, children, names in os.walk(root):
            check_cancelled()
            children[:] = sorted(c for c in children if c[0] != "." and c not in _NOT_SOURCES)
            found = sorted(name for name in names if name.lower().endswith(suffixes))[:files_left]
            yield from (Path(folder, name) for name in found)
            files_left, folders_left = files_left - len(found), folders_left - 1
            if not files_left or not folders_left:
                return


def _neighbours(document: Document, source: Source, folders: set[Path]) -> Iterator[Document]:
    suffix = EXTENSIONS[document.format][0]
    paths = {path.resolve() for folder in folders for path in folder.glob(f"*{suffix}")}
    for path in sorted(paths - {source.path.resolve()})[:_MOST_FILES]:
        check_cancelled()
        if (text := source.load(path)) is not None:
            other = read(text, format_of(path), Source(path, source.load))
            if other.sections:
                yield other
