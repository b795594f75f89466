"""Where something comes from: an edition of a standard, and a place in it."""

from dataclasses import dataclass

DERIVED, SECOND_HAND, UNCONFIRMED = "†", "‡", "§"


@dataclass(eq=False, repr=False)
class Edition:
    name: str
    title: str
    is_second_hand: bool = False  # known only as public sources quote it


@dataclass(frozen=True)
class Citation:
    """Where an equation, a rule or a table comes from."""

    standard: Edition | None = None
    number: str = ""  # "(10)", "4.2.4", "Table 2"; or a user's own reference
    caveat: str = ""  # "derived" or "unconfirmed", if the standard is not known to print it

    @property
    def place(self) -> str:
        return " ".join(filter(None, (self.standard.name if self.standard else "", self.number)))

    @property
    def mark(self) -> str:
        """The footnote sign that a note prints beside the reference, and explains once."""
        if self.caveat:
            return DERIVED if self.caveat == "derived" else UNCONFIRMED
        is_indirect = self.standard and (self.standard.is_second_hand or not self.number)
        return SECOND_HAND if is_indirect else ""

    @property
    def marked(self) -> str:
        place = self.place
        if self.caveat == "derived":
            place = f"From {place}" if place else "Derived"
        return f"{place}\N{NO-BREAK SPACE}{self.mark}" if self.mark else place

    def __str__(self) -> str:
        place = self.place
        if self.caveat == "derived":
            return f"Derived here from {place}" if place else "Derived here"
        caveat = self.caveat or (
            "clause not confirmed" if self.standard and not self.number else ""
        )
        return ", ".join(filter(None, (place, caveat)))
