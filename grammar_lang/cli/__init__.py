"""The grammar-lang command."""
