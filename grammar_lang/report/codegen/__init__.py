"""Recognisers as source code: `plan` says what a program does, and a writer spells it."""
