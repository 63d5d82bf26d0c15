"""Rows of a table that are written when they are shown."""

from collections.abc import Callable, Sequence
from typing import TypeAlias, overload

from grammar_lang.report.page import Cell

Row: TypeAlias = Sequence[str | Cell]


class LazyRows(Sequence[Row]):
    def __init__(self, count: int, row: Callable[[int], Row]) -> None:
        self._numbers = range(count)
        self._row = row

    def __len__(self) -> int:
        return len(self._numbers)

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | Sequence[Row]:
        if isinstance(index, slice):
            return [self._row(number) for number in self._numbers[index]]
        return self._row(self._numbers[index])

    def __reduce__(self) -> tuple[object, ...]:
        return list, (list(self),)
