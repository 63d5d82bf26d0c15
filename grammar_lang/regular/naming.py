"""Short names for constructed states, and notes on what they stand for."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import count
from string import ascii_uppercase


class Notes(Mapping[str, str]):
    """Notes that are written when asked for: few of a large automaton's are ever read."""

    def __init__(self, names: Sequence[str], note_of: Callable[[int], str]) -> None:
        self._names = names
        self._note_of = note_of

    def __getitem__(self, name: str) -> str:
        return self._note_of(self._numbers[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __reduce__(self) -> tuple[object, ...]:
        return dict, (dict(self),)

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self._names)}


def short_names(size: int, taken: Iterable[str] = ()) -> list[str]:
    """`A`, `B`, `C` or else `q0`, `q1`, `q2`; none that could be mistaken for one in `taken`."""
    avoided = set(taken)
    if size <= len(ascii_uppercase) and avoided.isdisjoint(ascii_uppercase[:size]):
        return list(ascii_uppercase[:size])
    prefixes = (letter * length for length in count(1) for letter in "qsdpr")
    schemes = ([f"{prefix}{number}" for number in range(size)] for prefix in prefixes)
    return next(names for names in schemes if avoided.isdisjoint(names))


def fresh_name(wanted: str, taken: Collection[str]) -> str:
    """`wanted`, with a number after it if it is taken."""
    if wanted not in taken:
        return wanted
    return next(name for number in count(1) if (name := f"{wanted}{number}") not in taken)


def show_set(names: Iterable[object]) -> str:
    """`{q0, q1}`, or `∅`."""
    text = ", ".join(map(str, names))
    return f"{{{text}}}" if text else "∅"
