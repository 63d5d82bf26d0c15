"""From a transformed grammar to edits of its text that look hand-made."""
