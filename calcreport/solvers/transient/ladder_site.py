"""The ladder networks of a site: how each cable warms after a step of the heat of each."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.units.amounts import measured
from calcreport.installation import formation
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.ground.medium import Ground
from calcreport.solvers.steady import SteadyState
from calcreport.solvers.transient.heat import CableHeat, Port, heats_of
from calcreport.solvers.transient.ladder import Ladder, StepResponse, Surroundings
from calcreport.solvers.transient.shells import Shells, shells_of
from calcreport.standards import common as q
from calcreport.standards.derived import history
from calcreport.standards.iec60287 import iec60287_2_1 as thermal

_REACH = 50  # the outer radius of a ladder, as a multiple of the greatest depth or width
_WIDEST = 20.0  # m; a longer ladder would lose its quick modes to rounding
_ROUND_A_DUCT = np.exp(1j * np.pi * (np.arange(12) + 0.5) / 12)  # one half, by symmetry


@dataclass(frozen=True, eq=False)
class WorkedCable:
    """It lies at `place`, and every cable of `stands_for` is given its losses, as in a steady state."""

    heat: CableHeat
    place: int
    stands_for: Sequence[int]
    title: str

    @property
    def circuit(self) -> Circuit:
        return self.heat.cable.circuit

    @property
    def is_temperature(self) -> Array:
        """For each output, 1 if the ground's rise adds to it, and 0 if it is a difference."""
        return np.array([float(port is not Port.GAP) for port in self.heat.outputs])


class LadderSite:
    """From a settled steady state, whose resistances its responses end at.

    `responses[p][k]` has a row for each output of cable p, and a column for each source of cable k.
    Where k is not p, one row serves all the temperatures.
    """

    def __init__(self, state: SteadyState, ground: Ground) -> None:
        self.state, self.ground, self.site = state, ground, state.site
        self.shells = {c: shells_of(c, state.hottest(c).sheet) for c in self.site.circuits}
        self.ladders = {
            circuit: Ladder(shells.every, self._surroundings(circuit))
            for circuit, shells in self.shells.items()
        }
        gaps = [_gap(self.shells[cable.circuit]) for cable in state.cables]
        heats = heats_of(state, gaps)
        self.cables = [
            WorkedCable(heat, place, cable.stands_for, self._title(cable, place))
            for cable, heat in zip(state.cables, heats, strict=True)
            for place in self._contenders(cable)
        ]
        self.responses = [
            {
                k: self._response(cable, other)
                for k, other in enumerate(self.cables)
                if other is cable or other.heat is not cable.heat
            }
            for cable in self.cables
        ]
        self.constant_rises = [self._constant_rise(p) for p in range(len(self.cables))]

    def in_own_circuit(self, p: int, source: Port) -> StepResponse:
        """The response of a conductor to 1 W/m at that place in every cable of its circuit."""
        circuit = self.cables[p].circuit
        times = self.ladders[circuit].time_constants
        amplitudes = np.zeros(len(times))
        for k, response in self.responses[p].items():
            if self.cables[k].circuit is circuit and source in self.cables[k].heat.sources:
                amplitudes += response.amplitudes[0, self.cables[k].heat.sources.index(source)]
        return StepResponse(amplitudes, times)

    def of_outermost(self, p: int, k: int) -> StepResponse:
        """The response of the outermost surface of cable p to each source of cable k."""
        other = self.cables[k]
        amplitudes = self._in_the_ground(self.cables[p], other) * self._sources(other)
        return StepResponse(amplitudes, self.ladders[other.circuit].time_constants)

    def outermost_constant_rise(self, p: int) -> float:
        """The constant rise that the dielectric losses and the sources cause."""
        sheets = {k: self.cables[k].circuit.sheet for k in self.responses[p]}
        return self._from_sources(p) + sum(
            float(self.of_outermost(p, k).final[0]) * sheet[q.n] * sheet[q.W_d]
            for k, sheet in sheets.items()
        )

    def is_as_rated(self, p: int) -> bool:
        """Whether a cable's T_4 in the steady state is its response to the loss of all."""
        return self.site.has_equal_losses and self.cables[p].place == self.site.most_heated

    def _contenders(self, cable: CableState) -> list[int]:
        """Of cables with equal losses, one that is not the hottest in the end may be so sooner."""
        if self.site.has_equal_losses:
            return formation.not_sheltered(cable.circuit.axes, cable.place)
        return [cable.place]

    def _title(self, cable: CableState, place: int) -> str:
        if len(self.site.cables) == 1:
            return "The cable"
        if not self.site.has_equal_losses:
            return cable.title
        if len(self._contenders(cable)) == 1:
            return "The hottest cable"
        across, depth = (measured(each, thermal.L.unit) for each in self.site.bodies[place].axis)
        return f"The cable {across} across and {depth} deep"

    def _surroundings(self, circuit: Circuit) -> Surroundings:
        sheet, bank = self.site.sheet, self.ground.bank
        across, depths = np.array([body.axis for body in self.site.cables]).T
        near, near_radius = sheet[thermal.rho], 0.0
        if bank:
            sides = dict(zip((thermal.x_b, thermal.y_b), sorted(bank.size), strict=True))
            near, near_radius = sheet[thermal.rho_c], thermal.BANK_RADIUS.value(sides)
        return Surroundings(
            radius=circuit.diameter / 2,
            reach=_REACH * max(depths.max(), min(np.ptp(across), _WIDEST)),
            resistivity=sheet[thermal.rho],
            capacity=sheet[history.c_soil],
            near_resistivity=near,
            near_radius=near_radius,
            sharers=circuit.layout.in_duct,
        )

    def _response(self, cable: WorkedCable, other: WorkedCable) -> StepResponse:
        ladder = self.ladders[other.circuit]
        outputs = self._in_the_ground(cable, other)[None, :]
        if other is cable:
            own = np.array([self._port(cable, port) for port in cable.heat.outputs])
            outputs = own + cable.is_temperature[:, None] * (outputs - ladder.outside(-1))
        return StepResponse(outputs[:, None] * self._sources(other), ladder.time_constants)

    def _sources(self, cable: WorkedCable) -> Array:
        return np.array([self._port(cable, port) for port in cable.heat.sources])

    def _port(self, cable: WorkedCable, port: Port) -> Array:
        """As a source, `GAP` takes heat from the duct and gives it to the cable's surface."""
        shells, ladder = self.shells[cable.circuit], self.ladders[cable.circuit]
        if port in (Port.GAP, Port.MEDIUM):
            surface, duct = ladder.outside(shells.surface), ladder.outside(shells.surface + 1)
            return surface - duct if port is Port.GAP else (surface + duct) / 2
        at = {Port.CONDUCTOR: 0, Port.SHEATH: shells.sheath, Port.ARMOUR: shells.armour}
        return ladder.outside(at[port])

    def _in_the_ground(self, cable: WorkedCable, other: WorkedCable) -> Array:
        """The outermost surface of one cable as a place of another's ladder, by the method of images.

        That falls a little short of the steady response, or exceeds it, where cables touch or have a
        backfill. The difference is added, and grows as the part of the response that it corrects.
        """
        ladder, layout = self.ladders[other.circuit], other.circuit.layout
        together = any(self._are_together(cable, k) for k in other.stands_for)
        found = self._with_images(ladder, cable, other.stands_for)
        if layout.in_duct > 1:  # a ladder stands for the whole duct, with every cable heated
            found = found / layout.in_duct
        shape = found
        if together and cable.circuit.is_touching:
            own = self.site.places[cable.circuit]
            touching = (k for k in own if k != cable.place and self._are_together(cable, k))
            shape = self._with_images(ladder, cable, touching)
        elif together:
            depth = self.site.bodies[cable.place].axis[1]
            shape = ladder.at_radius(min(ladder.ground.near_radius, depth))
            shape = shape - ladder.at_radius(2 * depth)
        heat = ladder.outside(0)
        steady = self.ground.soil.responses[cable.place, other.stands_for].sum()
        return np.asarray(found + shape * (steady - found @ heat) / (shape @ heat))

    def _with_images(self, ladder: Ladder, cable: WorkedCable, others: Iterable[int]) -> Array:
        """The heat of a duct that touches is taken all round this one, for it reaches one side soon."""
        bodies, found = self.site.bodies, np.zeros(len(ladder.time_constants))
        is_a_touching_duct = cable.circuit.is_touching and cable.circuit.layout.duct is not None
        for k in others:
            near, far = formation.distances(bodies[cable.place].axis, bodies[k].axis)
            nearer = min(1.0, ladder.ground.reach / (10 * far))  # the same rise, and sooner
            near, far = near * nearer, far * nearer
            if is_a_touching_duct and k != cable.place and self._are_together(cable, k):
                distances = np.abs(near + ladder.ground.radius * _ROUND_A_DUCT)
                found += np.mean([ladder.at_radius(each) for each in distances], axis=0)
            else:
                found += ladder.at_radius(near)
            found -= ladder.at_radius(far)
        return found

    def _are_together(self, cable: WorkedCable, place: int) -> bool:
        """Whether a place is the cable's own, or one that touches it or shares its duct."""
        circuit, own = cable.circuit, self.site.places[cable.circuit]
        size = circuit.layout.per_circuit if circuit.is_touching else circuit.layout.in_duct
        return place in own and (place - own.start) // size == (cable.place - own.start) // size

    def _from_sources(self, p: int) -> float:
        row = self.ground.soil.responses[self.cables[p].place, len(self.site.cables) :]
        return float(row @ [each.value for each in self.ground.sources.heats])

    def _constant_rise(self, p: int) -> Array:
        """The constant rise of each output, from the dielectric losses and the sources."""
        cable = self.cables[p]
        rise = cable.is_temperature * self._from_sources(p)
        for k, response in self.responses[p].items():
            sheet = self.cables[k].circuit.sheet
            final = response.final[:, 0] * sheet[q.n] * sheet[q.W_d]
            rise += final if k == p else cable.is_temperature * final
        own = cable.circuit.sheet
        rise[0] -= own[q.W_d] * own[q.T_1] / 2  # it arises half way through the insulation
        return np.asarray(rise)


def _gap(shells: Shells) -> float:
    inside = shells.every[shells.surface + 1 :]
    return inside[0].resistance if inside else math.inf
