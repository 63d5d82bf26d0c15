"""Errors whose message is meant for the user."""


class GrammarLangError(Exception):
    """A request that cannot be carried out. The message is one line that names the cause."""


class NotApplicableError(GrammarLangError):
    """A method or transformation does not apply to this object, or would lose something."""


class LimitExceededError(GrammarLangError):
    """The work ran out of budget, so the question is not decided."""
