"""Inputs for parsers, made without a lexer."""

from itertools import product

from grammar_lang.model.runs import Token


def tokens_of(word):
    """A token for each character of a string, or for each name of a tuple."""
    return [Token(name, name) for name in word]


def words(alphabet, longest):
    return [word for length in range(longest + 1) for word in product(alphabet, repeat=length)]
