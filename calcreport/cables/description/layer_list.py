"""Adds the layers that a cable must have, although its case does not list them."""

from dataclasses import dataclass

from calcreport.cables.description.layer_keys import Layer
from calcreport.cables.description.names import ARMOUR_ROLES, SCREEN_ROLES
from calcreport.engine.errors import refuse

_SCREENED = ("XLPE", "filled XLPE", "EPR", "PE")
_ROUND_ALL_CORES = ("filler", "bedding", *ARMOUR_ROLES, "oversheath")
_MATERIALS = {  # of a layer that names none
    "conductor-screen": "semiconducting",
    "insulation": "XLPE",
    "insulation-screen": "semiconducting",
    "tape": "water-blocking tape",
    "screen-wires": "copper",
    "screen-tape": "copper",
    "filler": "polypropylene yarn",
    "bedding": "PVC",
    "oversheath": "PVC",
}


class GuessedLayer(Layer):
    """A layer whose material the case does not name."""

    @property
    def is_guessed(self) -> bool:
        return self.material != "semiconducting"


@dataclass
class LayerList:
    """`places` says where each layer stands in the case's own list, if it does."""

    cores: int
    layers: list[Layer]
    places: list[int | None]

    @classmethod
    def of(cls, cores: int, listed: list[Layer] | None) -> "LayerList":
        if listed is None:
            return cls(cores, [_layer("insulation")], [None])
        return cls(cores, list(map(_with_material, listed)), list(range(len(listed))))

    def lay_up(self, *, has_core_screens: bool) -> None:
        """Insert the laid-up layer. With `has_core_screens`, a metal screen belongs to each core."""
        if self.cores == 1 or self._find("laid-up", "belt") is not None:
            return
        has_core_screens |= self._find("filler", "core-jacket") is not None
        at = self._find(*_ROUND_ALL_CORES, *(() if has_core_screens else SCREEN_ROLES))
        at = len(self.layers) if at is None else at
        if any(each.role == "sheath" for each in self.layers[:at]):
            raise refuse(
                ("cable", "layers"),
                "the sheath could be on each core or round them all. After the layers of one core, "
                "list {role: laid-up}",
            )
        self._insert(at, "laid-up")

    def add_screens(self, metal: Layer | None) -> None:
        """Add the screens that an extruded core has at medium and high voltage."""
        k = self._find("insulation") or 0
        if self.layers[k].taken_as not in _SCREENED or self._find("belt") is not None:
            return
        if self._find("insulation-screen") is None:
            self._insert(k + 1, "insulation-screen")
        if self._find("conductor-screen") is None:
            self._insert(k, "conductor-screen")
        if self._find(*SCREEN_ROLES) is None:
            at = 1 + (self._find("insulation-screen") or 0)
            while at < len(self.layers) and self.layers[at].role == "tape":
                at += 1
            self._insert(at, "screen-wires" if self.cores == 1 else "screen-tape")
            self.layers[at] = metal or self.layers[at]

    def add_coverings(self) -> None:
        if self._find("oversheath") is None:
            self._insert(len(self.layers), "oversheath")
        joint = self._find("laid-up")
        if joint is not None and self.layers[joint + 1].role not in ("filler", "bedding", "tape"):
            self._insert(joint + 1, "bedding")
        if armour := self._find(*ARMOUR_ROLES):
            under = self.layers[armour - 1]
            is_thick_filler = under.role == "filler" and under.has_size
            if under.role not in ("bedding", "tape") and not is_thick_filler:
                self._insert(armour, "bedding")

    def _find(self, *roles: str) -> int | None:
        return next((k for k, layer in enumerate(self.layers) if layer.role in roles), None)

    def _insert(self, k: int, role: str) -> None:
        self.layers.insert(k, _layer(role))
        self.places.insert(k, None)


def _layer(role: str) -> Layer:
    return _with_material(Layer.model_construct(role=role))


def _with_material(layer: Layer) -> Layer:
    if layer.material or layer.thermal_resistivity or layer.role not in _MATERIALS:
        return layer
    return GuessedLayer.model_construct(None, **vars(layer) | {"material": _MATERIALS[layer.role]})
