"""Transformations of finite automata, and those between automata, regexes and grammars."""
