"""One `Check` a file."""
