"""What the author of a note adds to it in their own words and files."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Photo:
    content: bytes  # PNG or JPEG
    caption: str


@dataclass(frozen=True)
class Attachment:
    name: str  # of its file, as the case gives it
    description: str
    size: int  # bytes


@dataclass(frozen=True)
class Authored:
    """Each string is a paragraph or an item of a list."""

    scope: Sequence[str] = ()
    basis: Sequence[str] = ()
    assumptions: Sequence[str] = ()
    references: Sequence[str] = ()
    conclusion: Sequence[str] = ()
    figures: Sequence[Photo] = ()
    attachments: Sequence[Attachment] = ()
