"""Algorithms on pushdown automata."""
