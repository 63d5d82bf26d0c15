"""Names across files: those that import one another, and a whole folder tree."""

import os
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from grammar_lang.formats.document import Document, Occurrence, Source
from grammar_lang.formats.reading import EXTENSIONS, format_of, read
from grammar_lang.ide.navigation import Name, name_at, occurrences_of
from grammar_lang.model.budget import check_cancelled

IMPORTING = ("lark", "antlr")
"""The formats whose files can import one another."""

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


def grammar_files(folder: Path, most_folders: int | None = None) -> Iterator[Path]:
    """The files of known formats in a tree, skipping hidden and dependency folders."""
    suffixes = tuple(suffix for known in EXTENSIONS.values() for suffix in known)
    for parent, children, names in islice(os.walk(folder), most_folders):
        check_cancelled()
        children[:] = sorted(c for c in children if c[0] != "." and c not in _NOT_SOURCES)
        yield from (Path(parent, name) for name in sorted(names) if name.lower().endswith(suffixes))


def _neighbours(document: Document, source: Source, folders: set[Path]) -> Iterator[Document]:
    suffix = EXTENSIONS[document.format][0]
    paths = {path.resolve() for folder in folders for path in folder.glob(f"*{suffix}")}
    for path in sorted(paths - {source.path.resolve()}):
        check_cancelled()
        if (text := source.load(path)) is not None:
            other = read(text, format_of(path), Source(path, source.load))
            if other.sections:
                yield other
