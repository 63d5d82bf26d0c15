"""Worked steps, a method a file, as blocks of a page."""
