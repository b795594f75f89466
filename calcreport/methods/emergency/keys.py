"""The keys of an emergency, and which response they call for."""

from typing import Annotated

from pydantic import Field

from calcreport.engine.trace import Given
from calcreport.installation.circuit_keys import CircuitKeys
from calcreport.installation.circuit_list import MOST_CIRCUITS, CircuitEntry, ListedCircuit
from calcreport.installation.duty import CurrentOrPower
from calcreport.installation.plausibility import doubt_about_load
from calcreport.methods.layered import LayeredCase
from calcreport.reading.case import Case
from calcreport.reading.comparisons import Doubt, Doubts, comparison
from calcreport.reading.fields import Measure, OneOf
from calcreport.reading.keys import Faults, Keys, rule
from calcreport.standards import common as q
from calcreport.standards import history
from calcreport.standards import iec60853_2 as iec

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


class OverloadedCircuit(ListedCircuit):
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


class EmergencyCase(LayeredCase, Case):
    operating_current: Annotated[
        Given | None, CurrentOrPower(q.I_op, "Only for a listed circuit; give design_current")
    ] = None
    circuits: Annotated[
        list[OverloadedCircuit] | None, Field(min_length=1, max_length=MOST_CIRCUITS)
    ] = None  # type: ignore[assignment]
    emergency: Emergency

    @property
    def is_layered(self) -> bool:
        return self.emergency.response == "layered" or bool(self._beyond_two_loops)

    def preload_of(self, entry: CircuitEntry) -> Given | None:
        """None for a circuit that carries its operating current throughout."""
        own = self.circuits[entry.number - 1].preload if self.circuits else None
        return own or (None if self._is_a_neighbour(entry) else self.emergency.preload)

    def _is_a_neighbour(self, entry: CircuitEntry) -> bool:
        return bool(entry.operating_current) and not all(e.operating_current for e in self.entries)

    @property
    def _beyond_two_loops(self) -> str:
        """Why the response of IEC 60853-2 does not serve, if it does not."""
        if self.emergency.duration.value < iec.SHORTEST_EMERGENCY:
            return "under one hour it understates the temperature"
        if self.circuits or self.sources or any(_has_several(e.keys) for e in self.entries):
            return "it is for one circuit, with no other heat near it"
        return "it takes only layout.backfill" if self.backfill else ""

    @rule
    def _suits_its_response(self) -> Faults:
        if self.emergency.response == "two-loop" and (why := self._beyond_two_loops):
            yield "emergency.response", f"two-loop is refused: {why}. Leave this key out"
        elif self.is_layered:
            yield from self.ground_faults()
            yield from self.layered_faults()
        else:
            yield from self.each_circuit(_faults_when_alone)

    @rule
    def _is_covered(self) -> Faults:
        yield from self.refuses(
            "soil.dry_resistivity", why="drying is not covered in an emergency rating"
        )
        if self.circuits is None:
            yield from self.refuses("operating_current", why="give the load as design_current")
        why = "Its resistance changes with temperature"
        yield from self.each_circuit(lambda keys: keys.needs("cable.conductor.material", why=why))

    @rule
    def _each_circuit_has_a_preload(self) -> Faults:
        for entry in self.entries:
            preload = self.preload_of(entry)
            if preload is None and not self._is_a_neighbour(entry):
                yield from self.needs("emergency.preload")
            yield from ((entry.placed(key), why) for key, why in entry.keys.power_faults(preload))
            if self.circuits and entry.keys.design_current and self._is_a_neighbour(entry):
                yield (
                    ("circuits", entry.number - 1, "design_current"),
                    "this circuit's load is held as given, so it has no rating to check",
                )

    @comparison
    def _preload_suits_the_cables(self) -> Doubts:
        preload = self.emergency.preload
        for entry in self.entries:
            is_taken = self.preload_of(entry) is preload
            if preload and is_taken and (doubt := doubt_about_load(entry.keys, preload.value)):
                yield Doubt("emergency.preload", f"{preload.typed} {doubt}", "Is its unit right?")

    @comparison
    def _limit_suits_the_cables(self) -> Doubts:
        limit = self.emergency.max_temperature
        for continuous in (entry.keys.cable.max_temperature for entry in self.entries):
            if limit and limit.value > continuous.value + _GREATEST_EXCESS:
                yield Doubt(
                    "emergency.max_temperature",
                    f"{limit.typed} is more than insulation usually allows whose continuous limit is "
                    f"{continuous.typed}.",
                )

    @rule
    def _soil_is_cooler(self) -> Faults:
        for entry in self.entries:
            yield from entry.keys.ambient_faults(self.soil.temperature, "soil.temperature")


def _has_several(keys: CircuitKeys) -> bool:
    layout = keys.layout
    return layout.count > (layout.per_circuit if keys.cable.cores.value == 1 else 1)


def _faults_when_alone(keys: CircuitKeys) -> Faults:
    yield from keys.burial_faults(placed=True)
    if keys.layout.T4:
        yield from keys.needs_diameter()
