"""Tidy trees after Reingold and Tilford (1981): subtrees are pushed together until they touch."""

from itertools import zip_longest
from typing import TypeAlias

from grammar_lang.report.pictures.layout import Layout, PlacedEdge, PlacedNode, Point, size_of
from grammar_lang.report.pictures.picture import Picture

_Outline: TypeAlias = list[tuple[float, float]]
"""The left and right edge of a subtree at each of its levels, measured from its root."""

_SIBLING_GAP = 14
_TREE_GAP = 60
_LEVEL_GAP = 30


def tidy_layout(picture: Picture) -> Layout:
    """The nodes of `picture` must come before their children."""
    sizes = {node.id: size_of(node) for node in picture.nodes}
    children: dict[str, list[str]] = {id: [] for id in sizes}
    for edge in picture.edges:
        children[edge.source].append(edge.target)
    offsets: dict[str, float] = {}
    outlines: dict[str, _Outline] = {}
    for id in reversed(sizes):
        shifts, below = _packed([outlines.pop(child) for child in children[id]])
        offsets.update(zip(children[id], shifts, strict=True))
        outlines[id] = [(-sizes[id][0] / 2, sizes[id][0] / 2), *below]
    tallest = max(height for _, height in sizes.values())
    centres: dict[str, Point] = {}
    right = -float(_TREE_GAP)
    for root in reversed(outlines):
        x = right + _TREE_GAP - min(left for left, _ in outlines[root])
        centres[root] = Point(x, tallest / 2)
        right = x + max(edge for _, edge in outlines[root])
    for edge in picture.edges:
        x, y = centres[edge.source]
        centres[edge.target] = Point(x + offsets[edge.target], y + tallest + _LEVEL_GAP)
    nodes = {node.id: PlacedNode(node, centres[node.id], *sizes[node.id]) for node in picture.nodes}
    edges = [
        PlacedEdge(edge, (_end(nodes[edge.source], 1), _end(nodes[edge.target], -1)))
        for edge in picture.edges
    ]
    bottom = max(y for _, y in centres.values()) + tallest / 2
    return Layout(right, bottom, list(nodes.values()), edges)


def _packed(outlines: list[_Outline]) -> tuple[list[float], _Outline]:
    """The places of subtrees in a row, from the middle of the row, and the outline of it."""
    shifts: list[float] = []
    row: _Outline = []
    for outline in outlines:
        overlaps = (right - left for (_, right), (left, _) in zip(row, outline, strict=False))
        shift = max(overlaps, default=-_SIBLING_GAP) + _SIBLING_GAP
        shifts.append(shift)
        moved = [(left + shift, right + shift) for left, right in outline]
        row = [((old or new)[0], (new or old)[1]) for old, new in zip_longest(row, moved)]
    middle = shifts[-1] / 2 if shifts else 0
    return [shift - middle for shift in shifts], [(a - middle, b - middle) for a, b in row]


def _end(placed: PlacedNode, side: int) -> Point:
    return Point(placed.centre.x, placed.centre.y + side * placed.height / 2)
