"""The keys of a load history."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated

from pydantic import Field

from calcreport.case import features
from calcreport.case.circuit_rules import of_each, power_problems
from calcreport.case.coverage import Coverage
from calcreport.case.keys import MOST_CIRCUITS, CircuitKeys, InstallationKeys
from calcreport.case.loads.record import MOST_STEPS, Calendar, LoadRecord
from calcreport.engine.errors import KeyPath
from calcreport.engine.trace.entries import Given
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.duty import CurrentOrPower
from calcreport.installation.medium_keys import Soil
from calcreport.methods.shared.ladders import LADDER_FEATURES, needs_heat_capacities
from calcreport.reading.keys import Problems, rule
from calcreport.reading.series.model import duration
from calcreport.reading.values.fields import Measure
from calcreport.standards import common as q
from calcreport.standards.derived import history


class RecordedCircuit(CircuitKeys):
    operating_current: Annotated[
        Given | None, CurrentOrPower(q.I_op, "A constant load, in place of a record", at_least=0)
    ] = None
    load: Annotated[
        LoadRecord | None, Field(description="Its own record; the case's if left out")
    ] = None

    @rule
    def _has_one_load(self) -> Problems:
        yield from self.either("load", "operating_current")


class HistoryCase(InstallationKeys):
    coverage = Coverage(uses=(*LADDER_FEATURES, features.SEASONS))

    circuits: Annotated[
        list[RecordedCircuit] | None, Field(min_length=1, max_length=MOST_CIRCUITS)
    ] = None  # type: ignore[assignment]
    soil: Soil
    load: Annotated[
        LoadRecord | None, Field(description="The record, of each circuit that has no other load")
    ] = None
    hours_above: Annotated[
        list[Annotated[Given, Measure(history.theta_chosen, usual=(20, 160))]] | None,
        Field(max_length=10, description="Conductor temperatures above which to count the hours"),
    ] = None

    def record_of(self, installed: InstalledCircuit) -> LoadRecord | None:
        own = self.circuits[installed.number - 1].load if self.circuits else None
        return None if installed.operating_current else own or self.load

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar([record.readings for _, _, record in self._records()])

    def _records(self) -> Iterator[tuple[InstalledCircuit, KeyPath, LoadRecord]]:
        for installed in self.installed_circuits:
            if record := self.record_of(installed):
                is_own = record is not self.load
                yield (
                    installed,
                    ("circuits", installed.number - 1, "load") if is_own else ("load",),
                    record,
                )

    @rule
    def _heat_capacities_are_known(self) -> Problems:
        return of_each(self.installed_circuits, needs_heat_capacities)

    @rule
    def _each_circuit_has_a_load(self) -> Problems:
        if self.circuits is None:
            yield from self.needs("load")
            return
        for n, circuit in enumerate(self.circuits):
            if not (circuit.load or circuit.operating_current or self.load):
                yield ("circuits", n), "give its load, or an operating_current that is constant"
        if all(circuit.operating_current for circuit in self.circuits):
            yield "circuits", "none has a record as its load; for constant loads use steady-state"
        elif all(circuit.load or circuit.operating_current for circuit in self.circuits):
            yield from self.refuses("load", why="every circuit has a load of its own")

    @rule
    def _records_agree(self) -> Problems:
        records = list(self._records())
        if not records or not all(record.is_sound for _, _, record in records):
            return
        calendar, has_preloads = self.calendar, any(r.preload for _, _, r in records)
        for installed, path, record in records:
            if problem := calendar.disagreement(record.readings):
                yield path, problem
            if has_preloads and not record.preload:
                yield (*path, "preload"), "this key is missing: give every record one, or none"
            for load in (record.size, record.preload):
                yield from (
                    (installed.placed(k), why) for k, why in power_problems(installed, load)
                )
        if calendar.count > MOST_STEPS:
            yield (
                records[0][1],
                f"the load needs {calendar.count} steps of {duration(calendar.step)}, and the limit "
                f"is {MOST_STEPS}. Give a shorter record, or one with longer intervals",
            )

    @rule
    def _design_currents_have_ratings(self) -> Problems:
        records = [record for _, _, record in self._records()]
        if not all(record.is_sound for record in records):
            return
        has_shapes = any(record.size is None for record in records)
        for installed in self.installed_circuits if self.circuits else ():
            record = self.record_of(installed)
            if installed.design_current and (not record or (has_shapes and record.size)):
                yield (
                    ("circuits", installed.number - 1, "design_current"),
                    "this circuit's load is held as given, so it has no rating to check",
                )
