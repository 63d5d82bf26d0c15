"""Running a text on any kind of object."""

from grammar_lang.ide.running.data import run_data
from grammar_lang.ide.running.inputs import run_input
from grammar_lang.ide.running.methods import METHODS
from grammar_lang.ide.running.pages import run_blocks, run_page, verdict

__all__ = ["METHODS", "run_blocks", "run_data", "run_input", "run_page", "verdict"]
