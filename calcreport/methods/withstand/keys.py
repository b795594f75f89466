"""The keys of a `withstand` case."""

from typing import Annotated

from pydantic import Field

from calcreport.cables.description.names import ARMOUR_ROLES
from calcreport.cables.description.structure import Structure
from calcreport.case import features
from calcreport.case.circuit_rules import of_each
from calcreport.case.coverage import Coverage
from calcreport.case.keys import InstallationKeys
from calcreport.engine.trace.entries import Given
from calcreport.engine.units.amounts import measured
from calcreport.engine.units.practice import TEMPERATURE_SCALE
from calcreport.installation.medium_keys import GroundOptions
from calcreport.methods.shared.fault_currents import (
    compare_with_load,
    compare_with_three_phase,
    fault_current,
)
from calcreport.reading.comparisons import Doubt, Doubts, comparison
from calcreport.reading.keys import Keys, Problems, rule
from calcreport.reading.values.fields import Measure, OneOf
from calcreport.standards import iec60949 as iec

_LONGEST = 5  # s, for which the standard and the limits of temperature hold
# K, from the conductor at full load. Thick insulation in cold air has up to about 40 K across it.
_GREATEST_DROP = {"screen": 45, "armour": 60}


def _duration(description: str) -> Measure:
    return Measure(iec.t, description, above=0, at_most=_LONGEST, usual=(0.01, _LONGEST))


def _initial(description: str) -> Measure:
    return Measure(TEMPERATURE_SCALE, description, above=-200, usual=(15, 130))


def _limit(description: str) -> Measure:
    return Measure(TEMPERATURE_SCALE, description, usual=(120, 400))


class ShortCircuit(Keys):
    """Currents are r.m.s. values, with the heating of any DC offset included."""

    current: Annotated[
        Given | None,
        fault_current(iec.I_k, "Fault current in the conductor"),
    ] = None
    duration: Annotated[Given, _duration("Duration of the fault; at most 5 s")]
    earth_current: Annotated[
        Given | None,
        fault_current(
            iec.I_E, "Earth fault current; it all returns in the metal layers of one cable"
        ),
    ] = None
    earth_duration: Annotated[
        Given | None, _duration("Duration of the earth fault; as the other if left out")
    ] = None
    earth_path: Annotated[
        str,
        OneOf(
            "The metal layers that carry the earth fault current, in parallel",
            *("all", "screen", "armour"),
            also={"sheath": "screen", "armor": "armour", "shield": "screen"},
        ),
    ] = "all"
    core_screens: Annotated[
        str | None,
        OneOf(
            "How many of the cores' screens share it; if left out, all where they touch",
            *("one", "all"),
        ),
    ] = None
    conductor_initial_temperature: Annotated[
        Given | None,
        _initial("Conductor temperature before the fault; its continuous limit if left out"),
    ] = None
    conductor_max_temperature: Annotated[
        Given | None,
        _limit("Highest conductor temperature in a fault; from the insulation if left out"),
    ] = None
    screen_initial_temperature: Annotated[
        Given | None,
        _initial(
            "Temperature of the metal layers before the fault; if left out, that at the "
            "continuous rating where there is soil or air, and otherwise the conductor's"
        ),
    ] = None
    screen_max_temperature: Annotated[
        Given | None,
        _limit(
            "Highest temperature of a sheath, screen or foil in a fault; from its covering if "
            "left out"
        ),
    ] = None
    armour_initial_temperature: Annotated[
        Given | None,
        _initial("Temperature of the armour before the fault; as for the screen if left out"),
    ] = None
    armour_max_temperature: Annotated[
        Given | None,
        _limit("Highest temperature of the armour in a fault; from its covering if left out"),
    ] = None

    def path(self, structure: Structure) -> list[int]:
        """The layers that carry an earth fault current."""
        return [
            k
            for k in structure.metals
            if self.earth_path in ("all", "armour" if is_armour(structure, k) else "screen")
        ]

    def initial_key(self, structure: Structure, k: int) -> str:
        is_own = is_armour(structure, k) and self.armour_initial_temperature
        return f"{'armour' if is_own else 'screen'}_initial_temperature"

    def limit_key(self, structure: Structure, k: int) -> str:
        """Armour that is a cable's only metal is also its screen."""
        is_screen = structure.has_only_armour and not self.armour_max_temperature
        is_own = is_armour(structure, k) and not (is_screen and self.screen_max_temperature)
        return f"{'armour' if is_own else 'screen'}_max_temperature"


def is_armour(structure: Structure, k: int) -> bool:
    return structure.layers[k].role in ARMOUR_ROLES


class WithstandOptions(GroundOptions):
    heating: Annotated[
        str,
        OneOf(
            "adiabatic keeps all the heat in the metal, which is on the safe side",
            *("adiabatic", "non-adiabatic"),
            also={"nonadiabatic": "non-adiabatic"},
        ),
    ] = "adiabatic"


_ROUNDING = 1  # K, of a limit that is converted from °F


class WithstandCase(InstallationKeys):
    """With `soil` or `air`, the metal layers start from their temperatures at the continuous rating."""

    coverage = Coverage(
        uses=(
            *(features.ONE_CIRCUIT, features.LIKE_CIRCUITS, features.PARALLEL_CABLES),
            *(features.DIRECT_CURRENT, features.SINGLE_PHASE, features.INDUCTION),
            *(*features.BURIED, *features.MIXED_GROUND, features.AIR),
            *(features.DRYING, features.DRYING_IN_LAYERS, features.SOURCES, features.HELD_SOURCES),
        ),
        without_effect=(
            *(features.DESIGN_CURRENT, features.OPERATING_CURRENT, features.LOADED_CIRCUITS),
            features.TUNNEL,
        ),
        needs_medium=False,
    )

    fault: Annotated[ShortCircuit, Field(description="The fault, and the temperatures it spans")]
    options: Annotated[
        WithstandOptions, Field(default_factory=WithstandOptions, description="Choices of method")
    ]

    @property
    def is_rated(self) -> bool:
        return self.tunnel is None and (self.soil is not None or self.air is not None)

    @rule
    def _heat_has_a_medium(self) -> Problems:
        if self.air is None and (self.sources or self.backfill):
            yield from self.needs("soil")

    @comparison
    def _currents_are_those_of_a_fault(self) -> Doubts:
        fault = self.fault
        yield from compare_with_load(
            "fault.current", fault.current, self.installation.only_circuit.cable
        )
        yield from compare_with_three_phase(
            "fault.earth_current", fault.earth_current, fault.current
        )

    @comparison
    def _metals_start_warm(self) -> Doubts:
        """A cold start allows more current."""
        fault, medium = self.fault, self.soil or self.air
        conductor = (
            fault.conductor_initial_temperature
            or self.installation.only_circuit.cable.max_temperature
        )
        for metal in ("conductor", *_GREATEST_DROP):
            if (start := self.at(key := f"fault.{metal}_initial_temperature")) is None:
                continue
            if medium and start.value < medium.temperature.value:
                yield Doubt(
                    key,
                    f"{start.typed} is below the ambient temperature, {medium.temperature.typed}.",
                )
            elif conductor.value - start.value > _GREATEST_DROP.get(metal, 0):
                yield Doubt(
                    key,
                    f"{start.typed} is too low for a metal round a conductor at {conductor.typed}. "
                    "It is used as given, and raises the permissible current.",
                    "Leave it out, and it follows the conductor.",
                )

    @comparison
    def _limit_suits_the_insulation(self) -> Doubts:
        limit, structure = (
            self.fault.conductor_max_temperature,
            self.installation.only_circuit.cable.structure,
        )
        if not (limit and structure):
            return
        insulation = structure.layers[structure.insulation]
        usual = iec.CONDUCTOR_LIMITS.get(insulation.taken_as)
        if usual and limit.value > usual + _ROUNDING:
            yield Doubt(
                "fault.conductor_max_temperature",
                f"{limit.typed} is above the usual limit for {insulation.material} insulation, "
                f"{measured(usual, TEMPERATURE_SCALE)}.",
                "Leave it out, and it follows the insulation.",
            )

    @rule
    def _conductor_is_known(self) -> Problems:
        needed = ("cable.conductor.material", "cable.conductor.area")
        return of_each(self.installed_circuits, lambda circuit: circuit.needs(*needed))

    @rule
    def _earth_current_has_a_path(self) -> Problems:
        circuits = self.installed_circuits
        if not circuits or (structure := circuits[0].cable.structure) is None:
            return
        fault = self.fault
        if not structure.metals:
            why = "the cable has no metal layer to carry it"
            yield from self.refuses("fault.earth_current", why=why)
        elif not fault.path(structure):
            yield "fault.earth_path", f"the cable has no {fault.earth_path}"
