"""How a list of layers fits together: their diameters, their order, and which are T1, T2 and T3."""

import math
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from calcreport.cables.description.assumed import Assumed
from calcreport.cables.description.layer_keys import Conductor, Layer
from calcreport.cables.description.names import ARMOUR_ROLES, SCREEN_ROLES
from calcreport.engine.errors import KeyPath
from calcreport.reading.keys import Problems

_THREE_TOUCHING = 1 + 2 / math.sqrt(3)  # the circle round three touching circles
_INSULATING = ("conductor-screen", "insulation", "insulation-screen", "belt", "laid-up")
# The stages order the roles from the inside out. A tape may lie anywhere.
_CORE = {"conductor-screen": 1, "insulation": 2, "insulation-screen": 3}
_SHEATHS = dict.fromkeys(SCREEN_ROLES, 6)
_ROUND_SCREENED_CORES = dict.fromkeys(SCREEN_ROLES, 9)
_OUTSIDE = {"armour-wires": 10, "armour-tape": 10, "oversheath": 11}


class Construction(Enum):
    SINGLE_CORE = auto()
    SEPARATE_SHEATHS = auto()
    COMMON_SHEATH = auto()


_OWN_STAGES = {
    Construction.SINGLE_CORE: {"bedding": 6},
    Construction.SEPARATE_SHEATHS: {"core-jacket": 7, "laid-up": 8, "filler": 9, "bedding": 9},
    Construction.COMMON_SHEATH: {"belt": 4, "laid-up": 4, "filler": 5, "bedding": 6},
}


@dataclass
class Structure:
    """Layers are numbered from 0, from the inside out."""

    cores: int
    conductor: Conductor
    layers: list[Layer]
    places: list[int | None]  # each layer's index in the case's list; None if it is assumed
    idle_cores: int = 0

    @property
    def loaded_cores(self) -> int:
        return self.cores - self.idle_cores

    def path(self, k: int, key: str) -> KeyPath:
        """The path of a layer's key from the cable, or of the list if the layer is assumed."""
        return ("layers",) if (place := self.places[k]) is None else ("layers", place, key)

    def find(self, *roles: str) -> int | None:
        return next((k for k, layer in enumerate(self.layers) if layer.role in roles), None)

    @cached_property
    def insulation(self) -> int:
        return self.find("insulation") or 0

    @cached_property
    def metals(self) -> list[int]:
        return [k for k, layer in enumerate(self.layers) if layer.is_metal]

    @cached_property
    def joint(self) -> int | None:
        """The first layer that goes round all the cores."""
        return self.find("laid-up", "belt")

    @cached_property
    def kind(self) -> Construction:
        if self.cores == 1:
            return Construction.SINGLE_CORE
        separate = self.metals and self.joint is not None and self.metals[0] < self.joint
        return Construction.SEPARATE_SHEATHS if separate else Construction.COMMON_SHEATH

    @property
    def is_sector(self) -> bool:
        return self.conductor.type == "sector"

    @property
    def is_magnetic(self) -> bool:
        return any(self.layers[k].material == "steel" for k in self.metals)

    @property
    def has_screened_cores(self) -> bool:
        """Whether the electric field of each conductor stays within its own insulation."""
        on_a_core = [k for k in self.metals if self.cores == 1 or self.in_core(k)]
        return bool(on_a_core) or self.find("insulation-screen") is not None

    @property
    def has_only_armour(self) -> bool:
        return bool(self.metals) and self.layers[self.metals[0]].role in ARMOUR_ROLES

    @property
    def has_only_wires(self) -> bool:
        return bool(self.metals) and all(self.layers[k].has_wires for k in self.metals)

    def in_core(self, k: int) -> bool:
        """Whether each of several cores has its own copy of a layer."""
        return self.joint is not None and k < self.joint

    @property
    def common_metal(self) -> int | None:
        """The first metal round all the cores."""
        return next((k for k in self.metals if not self.in_core(k)), None)

    @property
    def under_common_metal(self) -> int:
        """The layer under `common_metal`, or else the last layer."""
        return (len(self.layers) if self.common_metal is None else self.common_metal) - 1

    @property
    def filling(self) -> int:
        """The layer whose material fills the gaps between round cores."""
        joint = self.joint or 0
        if self.layers[joint].material or self.layers[joint].thermal_resistivity:
            return joint
        over = range(joint + 1, self.under_common_metal + 1)
        return min(over, key=lambda k: self.layers[k].role == "tape", default=self.insulation)

    @cached_property
    def zones(self) -> tuple[list[int], list[int], list[int]]:
        """The non-metallic layers of T1, T2 and T3."""
        roles = [layer.role for layer in self.layers]
        plain = [k for k, role in enumerate(roles) if k not in self.metals and role != "laid-up"]
        first = last = 1 + max(k for k, role in enumerate(roles) if role in _INSULATING)
        if self.metals:
            first, last = first if self.has_only_armour else self.metals[0], self.metals[-1]
        if self.kind is Construction.SEPARATE_SHEATHS and self.in_core(last):  # no armour
            last = self.find("oversheath") or len(self.layers)
        return (
            [k for k in plain if k < first],
            [k for k in plain if first <= k < last],
            [k for k in plain if k >= last],
        )

    @cached_property
    def diameters(self) -> list[tuple[float, float]]:
        """The inner and the outer diameter of each layer."""
        assert self.conductor.diameter  # by the rules of a cable
        found, over = [], self.conductor.diameter.value
        for k, layer in enumerate(self.layers):
            under = self._round_cores(over) if k == self.joint else over
            size = layer.size
            thickness = size.value if size else 0
            over = layer.outer_diameter.value if layer.outer_diameter else under + 2 * thickness
            found.append((under, over))
        return found

    def size_problems(self) -> Problems:
        for k, (layer, (under, over)) in enumerate(zip(self.layers, self.diameters, strict=True)):
            slack = 0.98 if layer.role == "laid-up" else 1 + 1e-9  # cores are pressed together
            if layer.outer_diameter and over < under * slack:
                yield (
                    self.path(k, "outer_diameter"),
                    f"'{layer.outer_diameter.typed}' is not more than the diameter beneath "
                    f"it, {under * 1000:.4g} mm{self._advice_beneath(k)}",
                )
            count, wire = layer.count, layer.wire_diameter
            if count and wire and count.value * wire.value > math.pi * (under + over) / 2:
                yield (
                    self.path(k, "area" if isinstance(count, Assumed) else "count"),
                    f"{count.typed} wires of {wire.typed} do not fit round the cable",
                )

    def _advice_beneath(self, k: int) -> str:
        sizes = (self.conductor.diameter, *(layer.thickness for layer in self.layers[:k]))
        if any(isinstance(each, Assumed) for each in sizes):
            return ". That rests on assumed dimensions; give those of the datasheet"
        return ""

    def _round_cores(self, core: float) -> float:
        conductor = self.conductor
        if self.is_sector and conductor.circumscribed_diameter and conductor.diameter:
            return conductor.circumscribed_diameter.value + core - conductor.diameter.value
        return core * {2: 2, 3: _THREE_TOUCHING, 4: 1 + math.sqrt(2)}[self.cores]

    def order_problems(self) -> Problems:
        roles = [layer.role for layer in self.layers]
        stages = _CORE | _SHEATHS | _OUTSIDE | _OWN_STAGES[self.kind]
        if (count := roles.count("insulation")) != 1:
            yield "layers", f"a cable needs one layer with the role insulation, but has {count}"
        if self.cores > 1 and roles.count("laid-up") + roles.count("belt") != 1:
            yield (
                "layers",
                "after the layers of one core, list one laid-up or belt layer round them all",
            )
        reached, stage = "conductor-screen", 0
        for k, role in enumerate(roles):
            if role == "tape":
                continue
            if k == self.joint and self.kind is Construction.SEPARATE_SHEATHS:
                stages = stages | _ROUND_SCREENED_CORES
            if role not in stages:
                yield self.path(k, "role"), f"a cable of this kind has no {role} layer"
            elif stages[role] < stage:
                message = f"{role} cannot lie outside {reached}. List layers from the inside out."
                if reached == "oversheath":
                    message += " Between sheath and armour, use bedding."
                yield self.path(k, "role"), message
            else:
                reached, stage = role, stages[role]
