"""How we know each fact. A grade is data beside the fact, so that visitors can see it."""

from enum import Enum
from typing import NamedTuple


class Grade(Enum):
    DOCUMENTED = "documented"
    INFERRED = "inferred"
    RECONSTRUCTED = "reconstructed"
    MODERN_AID = "modern aid"


class Source(NamedTuple):
    grade: Grade
    citation: str


def documented(citation: str) -> Source:
    """A primary document, or two independent sources, state it."""
    return Source(Grade.DOCUMENTED, citation)


def inferred(citation: str) -> Source:
    """It follows from a primary document, or rests on one secondary source."""
    return Source(Grade.INFERRED, citation)


def reconstructed(citation: str) -> Source:
    """Something like it existed, and this form is our guess."""
    return Source(Grade.RECONSTRUCTED, citation)


def modern_aid(citation: str) -> Source:
    """1969 had nothing like it."""
    return Source(Grade.MODERN_AID, citation)
