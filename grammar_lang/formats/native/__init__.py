"""The .grammar language."""
