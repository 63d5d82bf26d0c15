"""Running a text on any kind of object."""

from grammar_lang.ide.running.inputs import run_input
from grammar_lang.ide.running.methods import METHODS

__all__ = ["METHODS", "run_input"]
