"""The keys `cable` and `system`, which mean the same in every method."""

import math
from typing import Annotated, Any

from pydantic import Field, InstanceOf

from calcreport.cables.description.layer_keys import (
    AREA,
    CAPACITY,
    LENGTH,
    METAL_RESISTIVITY,
    PURE,
    RESISTANCE,
    Conductor,
    HeatCapacities,
    Layer,
)
from calcreport.cables.description.names import ARMOUR_ROLES, METAL_NAMES, OTHER_BONDINGS
from calcreport.cables.description.structure import Structure
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.entries import Given
from calcreport.engine.units.unit import unit
from calcreport.reading.keys import Keys, Problems, rule
from calcreport.reading.values.fields import Count, Measure, OneOf, Words, YesNo
from calcreport.reading.values.voltages import TradeVoltage, trade_voltage
from calcreport.standards import common as q


class Screen(Keys):
    material: Annotated[
        str, OneOf("Metal", "copper", "aluminium", "lead", also=METAL_NAMES | {"Pb": "lead"})
    ]
    area: Annotated[
        Given, Measure(AREA, "Metal cross-section, of the whole cable", above=0, usual=(1e-6, 5e-3))
    ]
    thermal_resistivity: Annotated[Given | None, METAL_RESISTIVITY] = None


class Network(Keys):
    """The two-loop network of the equivalent single-core cable."""

    TA: Annotated[
        Given | None, Measure(RESISTANCE, "First thermal resistance", above=0, usual=(0.02, 3))
    ] = None
    TB: Annotated[
        Given | None, Measure(RESISTANCE, "Second thermal resistance", at_least=0, usual=(2e-3, 3))
    ] = None
    QA: Annotated[
        Given | None, Measure(CAPACITY, "First heat capacity", above=0, usual=(50, 1e5))
    ] = None
    QB: Annotated[
        Given | None, Measure(CAPACITY, "Second heat capacity", above=0, usual=(50, 1e5))
    ] = None


class Cable(Keys):
    name: Annotated[str, Words("Its designation, as the maker gives it", 120)] = ""
    cores: Annotated[Given, Count("Number of conductors in a cable", 1, 4)]
    loaded_cores: Annotated[
        Given | None, Count("Number of those that carry current; all if left out", 1, 4)
    ] = None
    # A circuit's cable always has one, from its insulation if the case gives none.
    max_temperature: Annotated[Given, Measure(q.theta_max, usual=(40, 150))] = None  # type: ignore[assignment]
    conductor: Conductor | None = None
    layers: Annotated[
        list[Layer] | None, Field(min_length=1, max_length=30, description="From the inside out")
    ] = None
    outer_diameter: Annotated[Given | None, Measure(q.D_e, above=0, usual=(0.004, 0.4))] = None
    ac_resistance: Annotated[Given | None, Measure(q.R, above=0, usual=(3e-6, 5e-3))] = None
    capacitance: Annotated[
        Given | None,
        Measure(unit("F/m"), "Capacitance of one core", above=0, usual=(5e-11, 3e-9)),
    ] = None
    dielectric_loss: Annotated[Given | None, Measure(q.W_d, at_least=0, usual=(0, 50))] = None
    sheath_loss_factor: Annotated[
        Given | None, Measure(q.lambda_1, at_least=0, usual=(1e-4, 4))
    ] = None
    armour_loss_factor: Annotated[
        Given | None, Measure(q.lambda_2, at_least=0, usual=(1e-4, 4))
    ] = None
    sheath: Annotated[
        str | None,
        OneOf(
            "The metal round the core, for T4 of touching cables that have no layers",
            *("continuous", "spaced-wires", "none"),
        ),
    ] = None
    T1: Annotated[Given | None, Measure(q.T_1, above=0, usual=(0.03, 3))] = None
    T2: Annotated[Given | None, Measure(q.T_2, at_least=0, usual=(1e-3, 1.5))] = None
    T3: Annotated[Given | None, Measure(q.T_3, at_least=0, usual=(2e-3, 1.5))] = None
    emissivity: Annotated[
        Given | None,
        Measure(
            PURE, "Emissivity of the surface, in a tunnel", above=0, at_most=1, usual=(0.05, 1)
        ),
    ] = None
    screen: Screen | None = None
    thermal_network: Network | None = None
    heat_capacities: HeatCapacities | None = None

    @property
    def has_construction(self) -> bool:
        """Whether it lists its layers, or gives only its size and so gets the nominal layers."""
        if self.layers is not None:
            return True
        # With two of these it is a cable given by parameters. One alone only overrides that value.
        parameters = [each for each in (self.T1, self.T3, self.ac_resistance) if each]
        conductor = None if len(parameters) > 1 or self.sheath else self.conductor
        return bool(conductor and conductor.material and conductor.area)

    @rule
    def _is_described_one_way(self) -> Problems:
        if self.layers is not None:
            yield from self.refuses("sheath", why="the layers already say this; leave it out")
        if not self.has_construction:
            if self.max_temperature is None:
                yield from self.needs("max_temperature")
            if self.thermal_network and self.heat_capacities is None:
                yield from self.needs("thermal_network.QA", "thermal_network.QB")
        elif self.conductor and self.conductor.type == "sector" and self.cores.value == 1:
            yield "conductor.type", "a single core cannot be a sector"

    @rule
    def _loads_its_own_cores(self) -> Problems:
        if (loaded := self.loaded_cores) is None:
            return
        if loaded.value > self.cores.value:
            yield "loaded_cores", f"'{loaded.typed}' is more than cores, which counts them all"
        elif loaded.value == 1 < self.cores.value:
            yield "loaded_cores", "the current goes and returns, so at least 2 cores are loaded"


class FinishedCable(Cable):
    """A cable as it is rated: nothing is left out, and `cores` counts the loaded conductors."""

    all_cores: InstanceOf[Given]
    structure: InstanceOf[Structure] | None = None  # none for a cable given by its parameters
    drawn_on: tuple[InstanceOf[Given], ...] = ()  # values of the case that assumed ones follow from
    strained: tuple[InstanceOf[Given], ...] = ()  # diameters that assumed values only just meet

    @classmethod
    def of(cls, cable: Cable, **found: Any) -> "FinishedCable":
        loaded = cable.cores if cable.loaded_cores is None else cable.loaded_cores
        cores = {"cores": loaded, "all_cores": cable.cores}
        return cls.model_construct(None, **dict(cable) | cores | found)

    @property
    def diameter(self) -> float | None:
        if self.outer_diameter:
            return self.outer_diameter.value
        return self.structure.diameters[-1][1] if self.structure else None


class _Frequency(Measure):
    def read(self, value: Any) -> Given:
        return super().read("0 Hz" if str(value).lower() == "dc" else value)


class _Voltage(Measure):
    expected = "a voltage such as 20 kV, 12/20 kV or, for DC, ±320 kV"

    def plainly(self, text: str) -> str:
        return found.plain if (found := trade_voltage(text)) else text


class System(Keys):
    voltage: Annotated[
        Given | None, _Voltage(unit("V"), "Voltage between phases", above=0, usual=(200, 1.2e6))
    ] = None
    voltage_to_earth: Annotated[
        Given | None,
        Measure(unit("V"), "The voltage over √3 if left out", above=0, usual=(100, 7e5)),
    ] = None
    frequency: Annotated[
        Given | None,
        _Frequency(
            unit("Hz"), "Frequency; 0 or DC for direct current", at_least=0, usual=(15, 400)
        ),
    ] = None
    bonding: Annotated[
        str | None,
        OneOf(
            "Of the sheaths of single-core cables",
            *("both-ends", "single-point", "cross-bonded"),
            also=OTHER_BONDINGS,
        ),
    ] = None
    transposed: Annotated[bool, YesNo("Whether a flat circuit is regularly transposed")] = False
    minor_sections: Annotated[
        list[Annotated[Given, Measure(LENGTH, above=0, usual=(5, 5000))]] | None,
        Field(
            min_length=3,
            max_length=3,
            description="Three lengths, if cross-bonded; equal if left out",
        ),
    ] = None

    @property
    def is_dc(self) -> bool:
        return self.frequency is not None and not self.frequency.value

    @property
    def trade_voltage(self) -> TradeVoltage | None:
        """The voltage, if it is written as a pair or with ±."""
        return trade_voltage(self.voltage.typed) if self.voltage else None

    @property
    def insulation_level(self) -> float | None:
        """The voltage between phases that a cable for this system is made for."""
        if self.voltage is None:
            return None
        written = None if self.is_dc else self.trade_voltage
        return max(self.voltage.value, math.sqrt(3) * written.to_earth if written else 0)

    @property
    def bonding_text(self) -> str:
        how = {"both-ends": "bonded at both ends", "single-point": "bonded at one point"}
        text = how.get(self.bonding or "", self.bonding or "")
        return f"{text}, transposed" if self.transposed else text

    @rule
    def _poles_are_direct(self) -> Problems:
        written = self.trade_voltage
        if self.voltage and written and written.is_bipolar and not self.is_dc:
            yield "voltage", f"'{self.voltage.typed}' is for two poles; give frequency: DC"

    @rule
    def _sections_are_cross_bonded(self) -> Problems:
        if self.bonding != "cross-bonded":
            yield from self.refuses(
                "minor_sections", why="only cross-bonded sheaths have minor sections"
            )


def loss_factors_to_derive(cable: Cable, system: System) -> tuple[Symbol, ...]:
    metals = [] if system.is_dc else [each for each in cable.layers or () if each.is_metal]
    factors = ((q.lambda_1, cable.sheath_loss_factor), (q.lambda_2, cable.armour_loss_factor))
    has_only_armour = metals and metals[0].role in ARMOUR_ROLES and cable.cores.value > 1
    first = 1 if has_only_armour else 0
    return tuple(symbol for symbol, given in factors[first : first + len(metals)] if given is None)


class CableOptions(Keys):
    eddy_losses: Annotated[
        str, OneOf("iec leaves them out when bonded at both ends, unless Milliken", "iec", "always")
    ] = "iec"
    trefoil_T4: Annotated[
        str,
        OneOf(
            "ln(2u) as in 2015, or acosh(u) as in 2023, for a touching trefoil",
            "approximate",
            "exact",
        ),
    ] = "approximate"
