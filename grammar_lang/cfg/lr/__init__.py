"""LR parsing: automata, tables, the parser, and conflicts explained by example."""
