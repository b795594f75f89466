"""The keys of an emergency, and which response they call for."""

from typing import Annotated

from pydantic import Field

from calcreport.case import features
from calcreport.case.circuit_rules import needs_diameter, of_each, power_problems
from calcreport.case.coverage import Coverage
from calcreport.case.features import Feature
from calcreport.case.keys import MOST_CIRCUITS, CircuitKeys, InstallationKeys
from calcreport.engine.trace.entries import Given
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.duty import CurrentOrPower
from calcreport.installation.medium_keys import Soil
from calcreport.installation.plausibility import doubt_about_load
from calcreport.methods.shared.ladders import LADDER_FEATURES, needs_heat_capacities
from calcreport.reading.comparisons import Doubt, Doubts, comparison
from calcreport.reading.keys import Keys, Problems, rule
from calcreport.reading.values.fields import Measure, OneOf
from calcreport.standards import common as q
from calcreport.standards import iec60853_2 as iec
from calcreport.standards.derived import history

DURATION = iec.t.variant("t", "t", "Duration of the emergency")
_GREATEST_EXCESS = 45  # K over the continuous limit; 130 °C over 90 °C is the most in common use


class Emergency(Keys):
    duration: Annotated[
        Given,
        Measure(
            DURATION,
            "Duration; at least one minute",
            at_least=history.SHORTEST,
            usual=(history.SHORTEST, 3.6e6),
        ),
    ]
    preload: Annotated[Given | None, Measure(iec.I_1, at_least=0, usual=(1, 2e4))] = None
    max_temperature: Annotated[
        Given | None,
        Measure(iec.theta_em, "Limit at its end; the continuous one if left out", usual=(40, 160)),
    ] = None
    response: Annotated[
        str | None,
        OneOf(
            "two-loop is that of IEC 60853-2, and the default for one circuit from one hour on",
            *("two-loop", "layered"),
            also={"IEC": "two-loop", "IEC 60853-2": "two-loop"},
        ),
    ] = None


class OverloadedCircuit(CircuitKeys):
    operating_current: Annotated[
        Given | None,
        CurrentOrPower(
            q.I_op, "Its load in the emergency. A circuit with none is rated", at_least=0
        ),
    ] = None
    preload: Annotated[
        Given | None,
        CurrentOrPower(
            iec.I_1,
            "Its steady load before; if left out, emergency.preload, or its operating_current "
            "where another circuit is rated",
            at_least=0,
        ),
    ] = None


class EmergencyCase(InstallationKeys):
    coverage = Coverage(
        uses=(*LADDER_FEATURES, *features.MIXED_GROUND),
        limits=dict.fromkeys(
            features.MIXED_GROUND,
            "Only with the two-loop response, which is for one circuit, from one hour on",
        ),
    )

    soil: Soil
    circuits: Annotated[
        list[OverloadedCircuit] | None, Field(min_length=1, max_length=MOST_CIRCUITS)
    ] = None  # type: ignore[assignment]
    emergency: Emergency

    @property
    def uses_ladders(self) -> bool:
        return self.emergency.response == "layered" or bool(self.why_ladders_by_default)

    @property
    def why_ladders_by_default(self) -> str:
        """Why the layered response is used, if it is used though the case does not ask for it."""
        if self.emergency.response:
            return ""
        if why := self._beyond_two_loops:
            return f"the response of IEC 60853-2 does not apply: {why}"
        if self.circuits:
            return "the case lists its circuit"
        return "the case has a top-level backfill" if self.backfill else ""

    @property
    def needs_places(self) -> bool:
        return True

    def why_not(self, feature: Feature) -> str:
        return "with the layered response" if self.uses_ladders else ""

    def preload_of(self, circuit: InstalledCircuit) -> Given | None:
        """None for a circuit that carries its operating current throughout."""
        own = self.circuits[circuit.number - 1].preload if self.circuits else None
        return own or (None if self._is_a_neighbour(circuit) else self.emergency.preload)

    def _is_a_neighbour(self, circuit: InstalledCircuit) -> bool:
        return bool(circuit.operating_current) and not all(
            e.operating_current for e in self.installed_circuits
        )

    @property
    def _beyond_two_loops(self) -> str:
        """Why the response of IEC 60853-2 does not serve, if it does not."""
        if self.emergency.duration.value < iec.SHORTEST_EMERGENCY:
            return "under one hour it understates the temperature"
        if self.installation.has_neighbours or any(
            c.has_like_circuits for c in self.installed_circuits
        ):
            return "it is for one circuit, with no other heat near it"
        if any(each.operating_current or each.preload for each in self.circuits or ()):
            return "it takes its loads from emergency.preload and design_current"
        return ""

    @rule
    def _suits_its_response(self) -> Problems:
        circuits = self.installed_circuits
        if self.emergency.response == "two-loop" and (why := self._beyond_two_loops):
            yield "emergency.response", f"two-loop is refused: {why}. Leave this key out"
        elif self.uses_ladders:
            yield from of_each(circuits, needs_heat_capacities)
        else:
            yield from of_each((each for each in circuits if each.layout.T4), needs_diameter)

    @rule
    def _conductor_is_known(self) -> Problems:
        why = "Its resistance changes with temperature"
        return of_each(
            self.installed_circuits, lambda c: c.needs("cable.conductor.material", why=why)
        )

    @rule
    def _each_circuit_has_a_preload(self) -> Problems:
        for circuit in self.installed_circuits:
            preload = self.preload_of(circuit)
            if preload is None and not self._is_a_neighbour(circuit):
                yield from self.needs("emergency.preload")
            yield from ((circuit.placed(key), why) for key, why in power_problems(circuit, preload))
            if self.circuits and circuit.design_current and self._is_a_neighbour(circuit):
                yield (
                    ("circuits", circuit.number - 1, "design_current"),
                    "this circuit's load is held as given, so it has no rating to check",
                )

    @comparison
    def _preload_suits_the_cables(self) -> Doubts:
        preload = self.emergency.preload
        for circuit in self.installed_circuits:
            is_taken = self.preload_of(circuit) is preload
            if preload and is_taken and (doubt := doubt_about_load(circuit, preload.value)):
                yield Doubt("emergency.preload", f"{preload.typed} {doubt}", "Is its unit right?")

    @comparison
    def _limit_suits_the_cables(self) -> Doubts:
        limit = self.emergency.max_temperature
        for continuous in (circuit.cable.max_temperature for circuit in self.installed_circuits):
            if limit and limit.value > continuous.value + _GREATEST_EXCESS:
                yield Doubt(
                    "emergency.max_temperature",
                    f"{limit.typed} is more than insulation usually allows whose continuous limit is "
                    f"{continuous.typed}.",
                )
