"""Comparing the languages of two objects, of any kinds."""

from grammar_lang.ide.comparing.assertions import Judgement, judge_assertion
from grammar_lang.ide.comparing.languages import Comparison, compare

__all__ = ["Comparison", "Judgement", "compare", "judge_assertion"]
