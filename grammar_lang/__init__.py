"""Grammars, automata and regular expressions: read, analyse, transform, print."""

__version__ = "0.1.0"
