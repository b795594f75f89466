"""What a form is made of. The template knows only these."""

import hashlib
import json
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from calcreport.editor.edits import Splitting
from calcreport.engine.errors import KeyPath, key_text
from calcreport.reading.text.parsed import path_form

# Of a part's key that has no value of its own, where the project has a common one.
CommonUse = Literal["", "left out", "blank"]


def place_name(path: KeyPath) -> str:
    """By which the page finds a key, however it is spelt."""
    return json.dumps(path_form(path), ensure_ascii=False, separators=(",", ":"))


@dataclass(frozen=True)
class FormPlace:
    path: KeyPath = ()  # as the case spells it
    address: KeyPath = ()  # the same, with a number for each name that the user may change

    def below(self, key: str | int, number: int | None = None) -> "FormPlace":
        return FormPlace((*self.path, key), (*self.address, key if number is None else number))

    @cached_property
    def at(self) -> str:
        return place_name(self.path)

    @cached_property
    def id(self) -> str:
        return "k" + hashlib.sha256(repr(self.address).encode()).hexdigest()[:12]

    @property
    def name(self) -> str:
        return key_text(self.path)


@dataclass
class Control:
    place: FormPlace
    label: str
    kind: Literal["text", "quantity", "choice", "file", "formula", "prose", "values", "lines"]
    value: str = ""
    hint: str = ""
    placeholder: str = ""
    unit: str = ""
    choices: list[str] = field(default_factory=list)  # of its value, or of a quantity's unit
    split: Splitting = ""
    short: str = ""  # see Edit
    is_required: bool = False
    is_wide: bool = False
    is_stray: bool = False  # the model has no such key, so all that can be done is to remove it
    stays: bool = True  # in view, when its group is folded
    is_shared: bool = False  # through an anchor
    source: "Control | None" = None  # of a quantity
    offers_source: bool = False
    common: CommonUse = ""

    @property
    def address(self) -> KeyPath:
        is_quantity = self.kind == "quantity"
        return (*self.place.address, "value") if is_quantity else self.place.address


@dataclass
class KeyGroup:
    place: FormPlace
    title: str
    about: str = ""
    controls: list[Control] = field(default_factory=list)
    children: list["KeyGroup | ItemList"] = field(default_factory=list)
    offers: list[tuple[FormPlace, str]] = field(default_factory=list)  # groups that it could have
    folded: list[str] = field(default_factory=list)  # labels of the keys that it does not give
    is_open: bool = False
    is_removable: bool = False
    is_shared: bool = False
    name: str | None = None  # of an item that the user names
    common: CommonUse = ""


@dataclass
class ItemList:
    place: FormPlace
    title: str
    noun: str  # for one item
    about: str = ""
    items: list[KeyGroup] = field(default_factory=list)
    new_name: str = ""  # for the next item, if the user names them
    names: list[str] = field(default_factory=list)  # to suggest
    is_full: bool = False
    is_removable: bool = False
    common: CommonUse = ""
