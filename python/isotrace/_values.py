"""The values of structures that Python has no type for."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Set
from typing import Any

from . import _core


class Constant:
    """A label in a structure that is never renamed, even if it is among the points.

    >>> from isotrace import Constant, Structure, automorphisms
    >>> [automorphisms(Structure(range(3), value)).order for value in (0, Constant(0))]
    [2, 6]
    """

    __module__ = "isotrace"
    __slots__ = ("_key", "_label")

    def __init__(self, label: Any) -> None:
        self._label = label
        # Labels are not compared with `==`, by which True is 1 and NaN is not itself.
        self._key = _core.label_key(label)

    @property
    def label(self) -> Any:
        return self._label

    def __eq__(self, other: object) -> bool:
        return self._key == other._key if isinstance(other, Constant) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        return f"Constant({self._label!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._label,)


class _Container:
    """Items whose order counts in part. Containers of different kinds are never equal."""

    __slots__ = ("_hash", "_items")

    def __init__(self, items: Iterable[Any]) -> None:
        self._items = tuple(items)
        self._hash: int | None = None

    @property
    def items(self) -> tuple[Any, ...]:
        return self._items

    def _kind(self) -> Hashable:
        raise NotImplementedError

    def _is_reordering(self, mine: list[int], theirs: list[int]) -> bool:
        """Whether two orders of the same numbers make equal containers."""
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, _Container):
            return NotImplemented
        numbers: dict[Hashable, int] = {}
        mine, theirs = ([numbers.setdefault(_frozen(item), len(numbers)) for item in each] for each in (self, other))
        return self._kind() == other._kind() and sorted(mine) == sorted(theirs) and self._is_reordering(mine, theirs)

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash((self._kind(), self._outline([hash(_frozen(item)) for item in self])))
        return self._hash

    def _outline(self, hashes: list[int]) -> Hashable:
        """Something of the items' hashes that equal containers share."""
        return tuple(sorted(hashes))

    def __iter__(self) -> Iterator[Any]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({list(self)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._items,)


class Bag(_Container):
    """Items in any order, whose repeats count. A `Counter` gives its elements.

    >>> from isotrace import Bag
    >>> Bag("aab") == Bag("aba") != Bag("ab")
    True
    """

    __module__ = "isotrace"
    __slots__ = ()

    def __init__(self, items: Iterable[Any]) -> None:
        super().__init__(items.elements() if isinstance(items, Counter) else items)

    def _kind(self) -> Hashable:
        return "bag"

    def _is_reordering(self, mine: list[int], theirs: list[int]) -> bool:
        return True


class Cycle(_Container):
    """Items up to rotation, and up to reflection too if the cycle is reversible.

    >>> from isotrace import Cycle
    >>> Cycle("abc") == Cycle("bca") != Cycle("cba")
    True
    >>> Cycle("abc", reversible=True) == Cycle("cba", reversible=True)
    True
    """

    __module__ = "isotrace"
    __slots__ = ("_reversible",)

    def __init__(self, items: Iterable[Any], reversible: bool = False) -> None:
        super().__init__(_ordered(items))
        self._reversible = bool(reversible)

    @property
    def reversible(self) -> bool:
        return self._reversible

    def _kind(self) -> Hashable:
        return "cycle", self._reversible

    def _is_reordering(self, mine: list[int], theirs: list[int]) -> bool:
        twice_around, *ways = ("".join(f"<{number}>" for number in each) for each in (mine * 2, theirs, theirs[::-1]))
        return ways[0] in twice_around or (self._reversible and ways[1] in twice_around)

    def _outline(self, hashes: list[int]) -> Hashable:
        steps = [(hashes[place - 1], here) for place, here in enumerate(hashes)]
        return tuple(sorted(min(step, step[::-1]) if self._reversible else step for step in steps))

    def __repr__(self) -> str:
        return f"Cycle({list(self)!r}, reversible=True)" if self._reversible else super().__repr__()

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._items, self._reversible)


class Oriented(_Container):
    """Items up to an even permutation, as around a stereocenter.

    >>> from isotrace import Oriented
    >>> Oriented("abcd") == Oriented("badc") != Oriented("bacd")
    True
    """

    __module__ = "isotrace"
    __slots__ = ()

    def __init__(self, items: Iterable[Any]) -> None:
        super().__init__(_ordered(items))

    def _kind(self) -> Hashable:
        return "oriented"

    def _is_reordering(self, mine: list[int], theirs: list[int]) -> bool:
        # Swapping two equal items is odd and changes nothing. Without repeats, `mine` counts up from 0.
        if len(set(mine)) < len(mine):
            return True
        swaps = 0
        for place in mine:
            while (image := theirs[place]) != place:
                theirs[place], theirs[image], swaps = theirs[image], image, swaps + 1
        return swaps % 2 == 0


class _Unnamed:
    """A sequence or set that comes back from a structure in which an equal tuple or frozenset names a point."""

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return super().__hash__()


class UnnamedTuple(_Unnamed, tuple[Any, ...]):
    __slots__ = ()


class UnnamedSet(_Unnamed, frozenset[Any]):
    __slots__ = ()


def _ordered(items: Iterable[Any]) -> Iterable[Any]:
    if isinstance(items, set | frozenset):
        raise TypeError("the order of the items counts here, and a set has none")
    return items


def _frozen(value: Any) -> Hashable:
    """The hashable object that stands for the same value."""
    if type(value) in (int, str):
        return value  # type: ignore[no-any-return]
    if isinstance(value, tuple | list | range):
        return tuple(map(_frozen, value))
    if isinstance(value, Set | Mapping):
        return frozenset(map(_frozen, value.items() if isinstance(value, Mapping) else value))
    if hasattr(value, "tolist"):
        return _frozen(value.tolist())
    return Constant(value) if isinstance(value, bool) or value != value else value
