"""Rings: the sets of TR-14 3.3, with the operators of table 3.3.

A head and a member are one word each, with the next word's address in the low 24 bits. Only a head has a top byte.
"""

from collections.abc import Iterator
from typing import Generic, TypeVar

from emulator.fields import RingHead
from emulator.layout import Record, ring_words
from emulator.memory import ADDRESS_MASK, CoreError, Memory

R = TypeVar("R", bound=Record)


class Ring(Generic[R]):
    """The ring whose head is the field `head` of `owner`: `Ring(network, NetworkBlock.elements, ElementBlock)`."""

    def __init__(self, owner: Record, head: RingHead, layout: type[R]) -> None:
        self.memory = owner.memory
        self.head = owner.address + head.offset
        self._layout = layout
        self._link: int = getattr(layout, head.via).offset

    def __iter__(self) -> Iterator[R]:
        """The members as they are now, so that the ring may be changed on the way round."""
        return (self._layout(self.memory, word - self._link) for word in ring_words(self.memory, self.head))

    def __len__(self) -> int:
        return len(ring_words(self.memory, self.head))

    def __bool__(self) -> bool:
        return next_word(self.memory, self.head) != self.head

    def first(self) -> R:
        if not self:
            raise CoreError(f"the ring at {self.head:06X} is empty")
        return self._layout(self.memory, next_word(self.memory, self.head) - self._link)

    def insert(self, member: R, behind: R | None = None) -> None:
        """Put a member behind another, or first. It takes the same time however long the ring is."""
        self._insert(member, behind.address + self._link if behind else self.head)

    def append(self, member: R) -> None:
        self._insert(member, self._last())

    def extract(self, member: R) -> None:
        word = member.address + self._link
        _point(self.memory, self._previous(word), next_word(self.memory, word))
        self.memory.set_word(word, 0)

    def concatenate(self, other: "Ring[R]") -> None:
        """Move all of another ring's members to the end of this one."""
        if other:
            _point(self.memory, self._last(), next_word(self.memory, other.head))
            _point(self.memory, other._last(), self.head)
            _point(self.memory, other.head, other.head)

    def _insert(self, member: R, behind: int) -> None:
        word = member.address + self._link
        self.memory.set_word(word, next_word(self.memory, behind))
        _point(self.memory, behind, word)

    def _last(self) -> int:
        return [self.head, *ring_words(self.memory, self.head)][-1]

    def _previous(self, word: int) -> int:
        if next_word(self.memory, self.head) == word:
            return self.head
        words = ring_words(self.memory, self.head)
        if word not in words:
            raise CoreError(f"{word:06X} is not in the ring at {self.head:06X}")
        return words[words.index(word) - 1]


def next_word(memory: Memory, word: int) -> int:
    return memory.word(word) & ADDRESS_MASK


def _point(memory: Memory, word: int, target: int) -> None:
    memory.set_unsigned(word + 1, 3, target)
