"""Worked steps, pictures and generated code."""
