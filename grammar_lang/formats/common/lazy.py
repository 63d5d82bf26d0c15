"""Token rules that are built only when something reads them."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import overload

from grammar_lang.model.regex import TokenRule


class LazyTokens(Sequence[TokenRule]):
    """Building a lexer's regexes can take far longer than reading the file, and few need them."""

    def __init__(self, build: Callable[[], Iterable[TokenRule]]) -> None:
        self._build = build

    @overload
    def __getitem__(self, index: int) -> TokenRule: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[TokenRule]: ...
    def __getitem__(self, index: int | slice) -> TokenRule | Sequence[TokenRule]:
        return self._rules[index]

    def __len__(self) -> int:
        return len(self._rules)

    @cached_property
    def _rules(self) -> tuple[TokenRule, ...]:
        return tuple(self._build())
