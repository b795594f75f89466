"""The range in which each assumed value of a cable may lie, and the cable at each end of it.

The ranges are this program's own, from usual practice. A value that follows from others, such as
the diameter of wires that make up an area, has no range: it is derived again. A conductor's
resistance and skin effect have none either, because they are assumed at their highest.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from calcreport.cables.description.assumed import Assumed
from calcreport.cables.description.completion import completed
from calcreport.cables.description.keys import Cable, FinishedCable, System
from calcreport.cables.description.layer_keys import Conductor, Layer
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import Given
from calcreport.standards import iec60502

_PartT = TypeVar("_PartT", Conductor, Layer)
_SCREEN_SIZES = (10, 16, 25, 35, 50, 70)  # mm², of all the screens of a cable
_MM2 = 1e-6


class Design(NamedTuple):
    """A circuit's cable, as it is typed and as it is completed for its system."""

    typed: Cable
    system: System
    whole: FinishedCable


class End(NamedTuple):
    """One end of a range. `move` gives the value there and its description, or None."""

    words: str  # the description to use for several cables, whose values differ
    move: Callable[[Given, Design], tuple[Given | str, str] | None]


@dataclass(frozen=True)
class PlausibleRange:
    """The range of one `key` of the layers with these `roles`, or of the conductor if none."""

    title: str
    key: str
    roles: Sequence[str]
    ends: Sequence[End]
    unless_typed: str = ""  # a key of the same layer, from which the value then follows

    def moved(self, design: Design, end: End) -> tuple[FinishedCable, set[str]] | None:
        """The cable with this value at one end, and the words for that. None if it is not assumed.

        Raises CaseError if no such cable meets the diameters that are given.
        """
        assert design.whole.conductor and design.whole.layers
        words: set[str] = set()

        def restated(part: _PartT) -> _PartT:
            values: dict[str, object] = {
                key: None for key, value in vars(part).items() if _is_rederived(key, value)
            }
            if self._varies(part, design) and (found := end.move(getattr(part, self.key), design)):
                values[self.key] = found[0]
                words.add(found[1])
            return part.model_copy(update=values)

        conductor = restated(design.whole.conductor)
        layers = list(map(restated, design.whole.layers))
        if not words:
            return None
        typed = design.typed.model_copy(update={"conductor": conductor, "layers": layers})
        return completed(typed, design.system), words

    def _varies(self, part: Conductor | Layer, design: Design) -> bool:
        if isinstance(part, Conductor):
            return not self.roles and isinstance(getattr(part, self.key), Assumed)
        if part.role not in self.roles:
            return False
        if self.key == "material":
            return part.is_guessed
        if self.key == "area" and design.typed.screen:
            return False  # it is only shared out among the cores
        other = getattr(part, self.unless_typed) if self.unless_typed else None
        follows = other and (self.unless_typed == "area" or not isinstance(other, Assumed))
        return isinstance(getattr(part, self.key), Assumed) and not follows


def _is_rederived(key: str, value: object) -> bool:
    return isinstance(value, Assumed) and key != "area"


def _by(*percentages: int) -> list[End]:
    def end(percent: int) -> End:
        words = f"{amount(abs(percent), '%')} {'more' if percent > 0 else 'less'}"

        def move(given: Given, _: Design) -> tuple[Given, str]:
            value = given.value * (1 + percent / 100)
            return Given(value, words), words

        return End(words, move)

    return list(map(end, percentages))


def _next_screen(step: int) -> End:
    def move(given: Given, design: Design) -> tuple[Given, str]:
        cores = design.typed.cores.value
        nearest = min(_SCREEN_SIZES, key=lambda size: abs(size * _MM2 - cores * given.value))
        size = _SCREEN_SIZES[_SCREEN_SIZES.index(nearest) + step]
        return Given(given.value * size / nearest, f"{size} mm²"), amount(size, "mm²")

    return End(f"the next {'larger' if step > 0 else 'smaller'} size", move)


def _of(material: str, highest_voltage: float | None = None) -> End:
    def move(_: Given, design: Design) -> tuple[str, str] | None:
        is_made = not highest_voltage or (design.system.insulation_level or 0) <= highest_voltage
        return (material, material) if is_made else None

    return End(material, move)


RANGES = (
    PlausibleRange(
        "the area of the screen", "area", ["screen-wires"], [_next_screen(1), _next_screen(-1)]
    ),
    PlausibleRange(
        "the number of screen wires", "count", ["screen-wires"], _by(40, -30), "wire_diameter"
    ),
    PlausibleRange(
        "the thickness of the metal tape",
        "thickness",
        ["screen-tape", "foil"],
        _by(50, -25),
        "area",
    ),
    PlausibleRange(
        "the diameter of the armour wires", "wire_diameter", ["armour-wires"], _by(25, -20), "area"
    ),
    PlausibleRange("the number of armour wires", "count", ["armour-wires"], _by(-10, 5), "area"),
    PlausibleRange(
        "the lay length of the wires", "lay_length", ["screen-wires", "armour-wires"], _by(-30, 50)
    ),
    PlausibleRange("the diameter of the conductor", "diameter", [], _by(5, -3)),
    PlausibleRange("the diameter round the sectors", "circumscribed_diameter", [], _by(6, -6)),
    PlausibleRange(
        "the material of the insulation",
        "material",
        ["insulation"],
        [_of("EPR"), _of("PVC", iec60502.HIGHEST_UNSCREENED)],
    ),
    PlausibleRange("the thickness of the insulation", "thickness", ["insulation"], _by(10, -10)),
    PlausibleRange(
        "the thickness of the semiconducting screens",
        "thickness",
        ["conductor-screen", "insulation-screen"],
        _by(60, -35),
    ),
    PlausibleRange(
        "the thickness of the tapes, fillers and bedding",
        "thickness",
        ["tape", "filler", "bedding"],
        _by(50, -30),
    ),
    PlausibleRange("the material of the bedding", "material", ["bedding"], [_of("PE")]),
    PlausibleRange("the material of the oversheath", "material", ["oversheath"], [_of("PE")]),
    PlausibleRange("the thickness of the oversheath", "thickness", ["oversheath"], _by(30, -15)),
)
