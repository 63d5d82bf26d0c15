"""Algorithms on grammars."""
