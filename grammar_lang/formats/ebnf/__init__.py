"""BNF and EBNF, in the dialects of ISO 14977, the W3C and Wirth, and what lies between them."""
