"""Algorithms on finite automata, regular expressions and lexers."""
