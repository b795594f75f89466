"""Adjusts assumed dimensions, within practical limits, to match the diameters that are given."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from calcreport.cables.description.assumed import Assumed
from calcreport.cables.description.nominal import FILLS
from calcreport.cables.description.structure import Structure
from calcreport.engine.errors import KeyPath, refuse
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import Given
from calcreport.engine.units.amounts import measured
from calcreport.engine.units.practice import SIZE

# The limits of each thickness, as multiples of its nominal value. Insulation and metal are fixed.
_THICKNESSES = {
    "conductor-screen": (0.4, 3.0),
    "insulation-screen": (0.4, 3.0),
    "tape": (0.3, 3.0),
    "filler": (0.3, 5.0),
    "bedding": (0.2, 3.0),
    "oversheath": (0.6, 2.0),
}
_SECTORS = (0.88, 1.12)
_DENSEST, _LOOSEST, _LOOSEST_SOLID = 1.04, 0.74, 0.98  # a nominal area over its conductor's circle
_SLACK = 0.02  # of a diameter, for a datasheet's rounding
_FAR = 2 / 3  # of the way to a limit, beyond which the note warns


class _Dimension(NamedTuple):
    layer: int | None  # None for the conductor
    key: str
    least: float
    most: float


@dataclass
class Fitting:
    """Between two given diameters, each assumed dimension moves the same share of its range."""

    structure: Structure
    strained: list[Given] = field(default_factory=list)  # diameters that were hard to meet

    def meet_layers(self) -> None:
        """Fit what lies under each layer whose diameter and thickness are both given."""
        for k, layer in enumerate(self.structure.layers):
            size, diameter = layer.size, layer.outer_diameter
            if diameter and (layer.role == "laid-up" or type(size) is Given):
                path = self.structure.path(k, "outer_diameter")
                self._meet(k, 2 * size.value if size else 0.0, diameter, path)

    def meet_outside(self, diameter: Given) -> None:
        self._meet(len(self.structure.layers), 0.0, diameter, ("outer_diameter",))

    def _meet(self, k: int, own: float, diameter: Given, path: KeyPath) -> None:
        """Adjust the dimensions under layer k, so that their diameter plus `own` is `diameter`."""
        if not (free := list(self._free_beneath(k))):
            return

        def reached(share: float) -> float:
            diameters = self._moved(free, share, diameter).diameters
            return own + (diameters[k][0] if k < len(diameters) else diameters[-1][1])

        nominal = reached(0)
        way = 1 if diameter.value > nominal else -1
        limit = reached(way)
        may_have_a_gap = way > 0 and k == self.structure.joint
        if way * (diameter.value - limit) > _SLACK * diameter.value and not may_have_a_gap:
            raise refuse(("cable", *path), _cannot_meet(diameter, limit))
        share = min((diameter.value - nominal) / (limit - nominal), 1) if limit != nominal else 0
        if share > 1e-9:
            self.structure = self._moved(free, way * share, diameter)
            if share > _FAR:
                self.strained.append(diameter)

    def _free_beneath(self, k: int) -> Iterator[_Dimension]:
        structure, conductor = self.structure, self.structure.conductor
        for n in reversed(range(k + 1)):
            layer = structure.layers[n] if n < len(structure.layers) else None
            if layer and n < k:
                if layer.outer_diameter:
                    return
                if isinstance(layer.thickness, Assumed) and layer.role in _THICKNESSES:
                    yield _Dimension(n, "thickness", *_THICKNESSES[layer.role])
            if n == structure.joint and isinstance(conductor.circumscribed_diameter, Assumed):
                yield _Dimension(None, "circumscribed_diameter", *_SECTORS)
        if isinstance(conductor.diameter, Assumed) and not structure.is_sector:
            fills = _DENSEST, _LOOSEST_SOLID if conductor.type == "solid" else _LOOSEST
            yield _Dimension(None, "diameter", *((FILLS[conductor.type] / f) ** 0.5 for f in fills))

    def _moved(self, free: list[_Dimension], share: float, diameter: Given) -> Structure:
        conductor, layers = self.structure.conductor, list(self.structure.layers)
        fitted = f"then fitted to the diameter of {measured(diameter.value, SIZE)}"
        for k, key, least, most in free:
            nominal = getattr(conductor if k is None else layers[k], key)
            factor = 1 + share * (most - 1 if share > 0 else 1 - least)
            source = f"{nominal.source}; {fitted}"
            update = {key: Assumed.of(nominal.value * factor, "mm", source)}
            if k is None:
                conductor = conductor.model_copy(update=update)
            else:
                layers[k] = layers[k].model_copy(update=update)
        return replace(self.structure, conductor=conductor, layers=layers)


def _cannot_meet(diameter: Given, limit: float) -> str:
    reached = amount(limit * 1000, "mm", 3)
    if diameter.value < limit:
        return (
            f"'{diameter.typed}' is too small for this cable: with each assumed dimension at its "
            f"least, it comes to {reached}. Check it, the conductor's area and the voltage, or give "
            "each layer's thickness"
        )
    return (
        f"'{diameter.typed}' is too large for this cable: with each assumed dimension at its most, "
        f"it comes to {reached}. Check it, the conductor's area and the voltage, or list the layers "
        "that are missing"
    )
