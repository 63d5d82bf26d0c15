"""ANTLR 4."""
