"""The transformations of grammars, a file for each."""
