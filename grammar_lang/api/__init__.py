"""The public Python API, which grammar_lang exports."""
