"""Picks the layout that suits a picture."""

from grammar_lang.report.pictures.graphviz import graphviz_layout
from grammar_lang.report.pictures.layout import Layout
from grammar_lang.report.pictures.picture import Picture
from grammar_lang.report.pictures.tidy import tidy_layout


def place(picture: Picture) -> Layout:
    return tidy_layout(picture) if picture.layout == "trees" else graphviz_layout(picture)
