"""The keys of a cable's conductor and layers."""

from collections.abc import Mapping
from typing import Annotated, Any

from calcreport.cables.description import names
from calcreport.engine.prose import listed
from calcreport.engine.trace.entries import Given
from calcreport.engine.units.unit import unit
from calcreport.engine.units.us_measures import wire_diameter
from calcreport.reading.comparisons import Doubts, about_range, comparison
from calcreport.reading.keys import Keys, Problems, rule
from calcreport.reading.text.parsed import key_form
from calcreport.reading.values.fields import Count, Measure, OneOf, Words

RESISTANCE, CAPACITY = unit("K·m/W"), unit("J/(K·m)")
LENGTH, AREA, PURE = unit("m"), unit("m²"), unit("")

METAL_RESISTIVITY = Measure(
    RESISTANCE, "Thermal resistivity of the metal, at a crossing", above=0, usual=(0.002, 0.1)
)
HEAT_CAPACITY = Measure(unit("J/(m³·K)"), "Volumetric heat capacity", above=0, usual=(5e5, 5e6))
_COEFFICIENT = Measure(
    unit("1/K"), "Temperature coefficient of resistance at 20 °C", at_least=0, usual=(0, 0.007)
)
_NON_METAL_RESISTIVITY = Measure(RESISTANCE, usual=(0.5, 25))
_NEED_A_MATERIAL = ("insulation", "core-jacket", "oversheath")
_USUAL_SIZES = {  # m, of a layer's thickness or of one of its wires
    "conductor-screen": (0.05e-3, 4e-3),
    "insulation": (0.4e-3, 40e-3),
    "insulation-screen": (0.05e-3, 4e-3),
    "tape": (0.02e-3, 6e-3),
    "belt": (0.1e-3, 10e-3),
    "screen-wires": (0.3e-3, 4e-3),
    "screen-tape": (0.03e-3, 1e-3),
    "foil": (0.01e-3, 0.5e-3),
    "sheath": (0.15e-3, 6e-3),
    "core-jacket": (0.3e-3, 6e-3),
    "filler": (0.1e-3, 30e-3),
    "bedding": (0.1e-3, 8e-3),
    "armour-wires": (0.7e-3, 9e-3),
    "armour-tape": (0.1e-3, 4e-3),
    "oversheath": (0.5e-3, 10e-3),
}
SIZE_BY_ROLE = {role: Measure(LENGTH, usual=usual) for role, usual in _USUAL_SIZES.items()}


class _WireDiameter(Measure):
    expected = "a value in m or the like, or a gauge such as 12 AWG"

    def plainly(self, text: str) -> str:
        return wire_diameter(text) or text


def diameter_of(what: str) -> Measure:
    return Measure(LENGTH, what, above=0, usual=(0.001, 0.4))


class Conductor(Keys):
    material: Annotated[
        str | None, OneOf("Metal", "copper", "aluminium", also=names.METAL_NAMES)
    ] = None
    area: Annotated[
        Given | None, Measure(AREA, "Nominal cross-section", above=0, usual=(1e-6, 5e-3))
    ] = None
    type: Annotated[str, OneOf("Form", *names.CONDUCTOR_TYPES, also=names.OTHER_TYPES)] = "stranded"
    wires: Annotated[
        str, OneOf("Of a copper Milliken conductor", "bidirectional", "unidirectional", "insulated")
    ] = "bidirectional"
    diameter: Annotated[
        Given | None, diameter_of("Diameter; for a sector, that of a round conductor of equal area")
    ] = None
    circumscribed_diameter: Annotated[
        Given | None, diameter_of("Of the circle round the sector conductors")
    ] = None
    duct_diameter: Annotated[Given | None, diameter_of("Inner diameter of a hollow conductor")] = (
        None
    )
    dc_resistance: Annotated[
        Given | None, Measure(unit("Ω/m"), "DC resistance at 20 °C", above=0, usual=(3e-6, 5e-3))
    ] = None
    ks: Annotated[
        Given | None, Measure(PURE, "Skin effect coefficient", at_least=0, usual=(0, 1))
    ] = None
    kp: Annotated[
        Given | None, Measure(PURE, "Proximity effect coefficient", at_least=0, usual=(0, 1))
    ] = None
    temperature_coefficient: Annotated[Given | None, _COEFFICIENT] = None
    heat_capacity: Annotated[Given | None, HEAT_CAPACITY] = None
    thermal_resistivity: Annotated[Given | None, METAL_RESISTIVITY] = None

    @property
    def form(self) -> str:
        """Its type, without how tightly it is stranded."""
        return "stranded" if self.type in names.STRANDED else self.type

    @rule
    def _metal_fits_its_diameter(self) -> Problems:
        if self.area and self.diameter and self.area.value > 1.05 * 0.7854 * self.diameter.value**2:
            message = f"a conductor of '{self.diameter.typed}' cannot hold {self.area.typed}"
            yield "diameter", message


class Layer(Keys):
    """Any value given here overrides the standard's tables."""

    role: Annotated[str, OneOf("What the layer is", *names.ROLES, also=names.OTHER_ROLES)]
    name: Annotated[str, Words("Name on the datasheet", 80)] = ""
    material: Annotated[
        str | None, OneOf("Material", *names.NON_METALS, *names.METALS, also=names.OTHER_MATERIALS)
    ] = None
    thickness: Annotated[
        Given | None, Measure(LENGTH, "Thickness", above=0, usual=(1e-5, 0.04))
    ] = None
    outer_diameter: Annotated[Given | None, diameter_of("Diameter over the layer")] = None
    thermal_resistivity: Annotated[
        Given | None, Measure(RESISTANCE, "Thermal resistivity", above=0, usual=(0.002, 25))
    ] = None
    heat_capacity: Annotated[Given | None, HEAT_CAPACITY] = None
    permittivity: Annotated[
        Given | None, Measure(PURE, "Relative permittivity", at_least=1, usual=(1, 10))
    ] = None
    loss_tangent: Annotated[Given | None, Measure(PURE, "tan δ", at_least=0, usual=(0, 0.15))] = (
        None
    )
    electrical_resistivity: Annotated[
        Given | None, Measure(unit("Ω·m"), "Of a metal, at 20 °C", above=0, usual=(1e-8, 2e-6))
    ] = None
    temperature_coefficient: Annotated[Given | None, _COEFFICIENT] = None
    resistance: Annotated[
        Given | None,
        Measure(
            unit("Ω/m"),
            "Of a metal layer at 20 °C, in place of its geometry's",
            above=0,
            usual=(5e-6, 0.05),
        ),
    ] = None
    count: Annotated[Given | None, Count("Number of wires")] = None
    wire_diameter: Annotated[
        Given | None, _WireDiameter(LENGTH, "Diameter of a wire", above=0, usual=(2e-4, 0.01))
    ] = None
    lay_length: Annotated[
        Given | None,
        Measure(LENGTH, "Length of lay, of wires or of cores", above=0, usual=(0.03, 10)),
    ] = None
    area: Annotated[
        Given | None,
        Measure(
            AREA, "Area of the metal; on one core, of that core alone", above=0, usual=(1e-6, 5e-3)
        ),
    ] = None
    permeability: Annotated[
        Given | None, Measure(PURE, "Of armour tapes; 300 if left out", at_least=1, usual=(1, 5000))
    ] = None
    width: Annotated[
        Given | None,
        Measure(
            LENGTH,
            "Width of a helical metal tape, or of all such tapes together; for a fault current",
            above=0,
            usual=(0.003, 0.3),
        ),
    ] = None
    max_fault_temperature: Annotated[
        Given | None,
        Measure(unit("°C"), "Highest temperature of this metal in a fault", usual=(120, 400)),
    ] = None
    contact_factor: Annotated[
        Given | None,
        Measure(
            PURE,
            "Thermal contact of this metal with its neighbours; for non-adiabatic heating",
            above=0,
            at_most=1,
            usual=(0.3, 1),
        ),
    ] = None

    @classmethod
    def shorthand(cls, data: Any) -> Any:
        """A plain `screen` or `armour` is of tape if it has a thickness, and otherwise of wires."""
        keys = {key_form(key): key for key in data} if isinstance(data, Mapping) else {}
        if "role" in keys and (role := names.WIRES_OR_TAPE.get(key_form(data[keys["role"]]))):
            form = "tape" if data.get(keys.get("thickness")) else "wires"
            return {**data, keys["role"]: f"{role}-{form}"}
        return data

    @property
    def is_metal(self) -> bool:
        return self.role in names.METAL_ROLES

    @property
    def has_wires(self) -> bool:
        return self.role in names.WIRE_ROLES

    @property
    def has_size(self) -> bool:
        """Whether its outer diameter is given, or can be found from the diameter under it."""
        return bool(
            self.thickness or self.outer_diameter or self.wire_diameter or self.role == "laid-up"
        )

    @property
    def taken_as(self) -> str:
        """The material whose tabulated values it has."""
        return names.STAND_INS.get(self.material or "", self.material or "")

    @property
    def is_guessed(self) -> bool:
        """Whether its material is assumed."""
        return False

    @property
    def title(self) -> str:
        role = self.role.replace("-", " ").replace("laid up", "laid-up cores")
        return self.name or role.capitalize()

    @property
    def size(self) -> Given | None:
        """Its thickness, which for wires is their diameter."""
        return self.wire_diameter if self.has_wires else self.thickness

    @property
    def label(self) -> str:
        return f"{self.title}, {self.material}" if self.material else self.title

    @rule
    def _size_suits_role(self) -> Problems:
        if self.has_wires:
            yield from self.refuses("thickness", why="wires take their size from wire_diameter")
            if self.count and self.area is None:
                yield from self.needs("wire_diameter", why="Or give area")
        elif self.role == "laid-up":
            yield from self.refuses("thickness", why="laid-up cores have only an outer_diameter")
        elif not (self.thickness or self.outer_diameter):
            why = "only screen-wires and armour-wires have wires"
            yield from self.refuses("wire_diameter", why=why)

    @comparison
    def _size_is_usual_for_role(self) -> Doubts:
        key = "wire_diameter" if self.has_wires else "thickness"
        if (size := getattr(self, key)) and (doubt := SIZE_BY_ROLE[self.role].doubt_about(size)):
            yield about_range(key, doubt)

    @comparison
    def _resistivity_is_usual_for_material(self) -> Doubts:
        given = self.thermal_resistivity
        if given and not self.is_metal and (doubt := _NON_METAL_RESISTIVITY.doubt_about(given)):
            yield about_range("thermal_resistivity", doubt)

    @rule
    def _fault_keys_suit_role(self) -> Problems:
        if not self.is_metal:
            why = "only a metal layer carries a fault current"
            yield from self.refuses("width", "max_fault_temperature", "contact_factor", why=why)
        elif self.has_wires or self.role == "sheath":
            yield from self.refuses("width", why="only a tape or a foil has a width")

    @rule
    def _material_suits_role(self) -> Problems:
        if self.is_metal and self.material is None:
            yield "material", f"this key is missing. Expected {listed(list(names.METALS), 'or')}"
        if self.material and self.is_metal != (self.material in names.METALS):
            message = f"'{self.material}' does not suit the role {self.role}, which is "
            advice = "a metal; for plastic use bedding or oversheath"
            yield "material", message + (advice if self.is_metal else "not a metal")
        elif self.role in _NEED_A_MATERIAL and self.thermal_resistivity is None:
            yield from self.needs("material", why="Or give thermal_resistivity")


def _capacity_of(part: str) -> Measure:
    return Measure(CAPACITY, part, at_least=0, usual=(5, 5e4))


class HeatCapacities(Keys):
    """Listed for the whole cable, as in Annex B of IEC 60853-3. With layers, each overrides."""

    conductors: Annotated[
        Given | None, Measure(CAPACITY, "Conductors", above=0, usual=(3, 3e4))
    ] = None
    insulation: Annotated[
        Given | None, Measure(CAPACITY, "Insulation and screens", above=0, usual=(5, 5e4))
    ] = None
    fillers: Annotated[Given | None, _capacity_of("Fillers and oil inside a common sheath")] = None
    sheath: Annotated[Given | None, _capacity_of("Sheath or screen")] = None
    reinforcement: Annotated[Given | None, _capacity_of("Reinforcement of the sheath")] = None
    bedding: Annotated[Given | None, _capacity_of("Between sheath and armour")] = None
    armour: Annotated[Given | None, _capacity_of("Armour")] = None
    oversheath: Annotated[Given | None, _capacity_of("Outer covering")] = None
    metal_area: Annotated[
        Given | None,
        Measure(
            AREA, "Of all the conductors; from their area if left out", above=0, usual=(1e-6, 0.01)
        ),
    ] = None
    diameter_under_sheath: Annotated[Given | None, diameter_of("Diameter under the sheath")] = None
    diameter_under_oversheath: Annotated[
        Given | None, diameter_of("Diameter under the outer covering")
    ] = None
    insulation_resistivity: Annotated[
        Given | None,
        Measure(
            RESISTANCE,
            "Thermal resistivity of the insulation, for three cores",
            above=0,
            usual=(2, 8),
        ),
    ] = None
