"""The keys of a duct, of what fills it, and of a grouted bore."""

from typing import Annotated, Any

from pydantic import Field

from calcreport.cables.description.layer_keys import HEAT_CAPACITY
from calcreport.engine.trace.entries import Given
from calcreport.reading.comparisons import Doubt, Doubts, comparison
from calcreport.reading.keys import Keys, Problems, rule
from calcreport.reading.text.parsed import key_form
from calcreport.reading.values.fields import Count, Measure, OneOf
from calcreport.standards.iec60287 import ducts as beyond
from calcreport.standards.iec60287 import iec60287_2_1 as thermal

_KINDS = {"PE": "plastic", "PVC": "plastic", "steel": "metallic", "earthenware": "earthenware"}
_LEAST_BORE = 0.6  # of the outer diameter; the thickest plastic pipe, SDR 6, has 0.67


class Fill(Keys):
    """Bentonite or grout, in place of air."""

    resistivity: Annotated[Given, Measure(beyond.rho_fill, above=0, usual=(0.3, 3))]


class Duct(Keys):
    cables: Annotated[Given | None, Count("Cables in each duct; 1 if left out", 1, 4)] = None
    outer_diameter: Annotated[Given, Measure(thermal.D_o, above=0, usual=(0.02, 0.8))]
    inner_diameter: Annotated[Given, Measure(thermal.D_d, above=0, usual=(0.015, 0.8))]
    material: Annotated[
        str | None,
        OneOf(
            "Material", *thermal.DUCT_MATERIALS.rows, "steel", also={"HDPE": "PE", "fiber": "fibre"}
        ),
    ] = None
    type: Annotated[
        str | None,
        OneOf(
            "Row of the constants U, V and Y; from the material if left out",
            *thermal.DUCT_CONSTANTS.rows,
        ),
    ] = None
    thermal_resistivity: Annotated[
        Given | None, Measure(thermal.rho_duct, at_least=0, usual=(0, 10))
    ] = None
    heat_capacity: Annotated[Given | None, HEAT_CAPACITY] = None
    fill: Annotated[Fill | None, Field(description="A solid fill; or just `water`")] = None
    U: Annotated[Given | None, Measure(thermal.U, above=0, usual=(0.05, 10))] = None
    V: Annotated[Given | None, Measure(thermal.V, at_least=0, usual=(0.01, 3))] = None
    Y: Annotated[Given | None, Measure(thermal.Y, at_least=0, usual=(5e-4, 0.03))] = None

    @classmethod
    def shorthand(cls, data: Any) -> Any:
        if isinstance(data, dict) and str(data.get("fill")).lower() == "water":
            if key_form(typed := data.get("type") or "water-filled") != "water_filled":
                raise ValueError(
                    f"type: {typed} is for a duct with air in it. With fill: water, leave it out"
                )
            return {"type": "water-filled"} | {
                k: v for k, v in data.items() if k not in ("fill", "type")
            }
        return data

    @property
    def kind(self) -> str:
        return self.type or _KINDS.get(self.material or "", "")

    @rule
    def _is_described(self) -> Problems:
        if self.thermal_resistivity is None:
            yield from self.needs("material", why="Or give thermal_resistivity")
        if self.fill:
            yield from self.refuses(
                "type", "U", "V", "Y", why="this is for air or water, not a fill"
            )
        elif not self.kind and not (self.U and self.V and self.Y):
            yield from self.needs("type", why="Or give U, V and Y")

    @rule
    def _has_a_wall(self) -> Problems:
        if self.inner_diameter.value >= self.outer_diameter.value:
            yield (
                "inner_diameter",
                f"'{self.inner_diameter.typed}' is not less than the outer diameter",
            )

    @comparison
    def _wall_is_usual(self) -> Doubts:
        inner, outer = self.inner_diameter, self.outer_diameter
        if inner.value < _LEAST_BORE * outer.value:
            yield Doubt(
                "inner_diameter",
                f"{inner.typed} in a duct of {outer.typed} leaves a thicker wall than ducts have.",
                "Check both diameters.",
            )


class Casing(Keys):
    material: Annotated[
        str, OneOf("Material", "PE", "PVC", "concrete", "steel", also={"HDPE": "PE"})
    ]
    outer_diameter: Annotated[Given, Measure(beyond.D_casing, above=0, usual=(0.1, 4))]


class Bore(Keys):
    """A round bore or casing full of grout or slurry, centred on the layout."""

    diameter: Annotated[Given, Measure(beyond.D_bore, above=0, usual=(0.1, 4))]
    resistivity: Annotated[Given, Measure(beyond.rho_grout, above=0, usual=(0.3, 3))]
    casing: Casing | None = None

    @property
    def outside(self) -> float:
        return (self.casing.outer_diameter if self.casing else self.diameter).value

    @rule
    def _casing_has_a_wall(self) -> Problems:
        if self.casing and self.outside <= self.diameter.value:
            yield "casing.outer_diameter", f"this must be more than the bore, {self.diameter.typed}"
