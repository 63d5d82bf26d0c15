"""JFLAP's `.jff` files: finite and pushdown automata, grammars and regexes."""
