"""The heat of each cable at any current and temperature, by the formulas of its steady rating.

Those are worked at a few temperatures, and interpolated. The steady state's own is one of them, so
that a constant load gives the steady rating.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from calcreport.cables.description.keys import loss_factors_to_derive
from calcreport.engine.arrays import Array
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.impedance.impedances import Phasors
from calcreport.solvers.steady import SteadyState
from calcreport.standards import common as q
from calcreport.standards.derived import induction
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_2_1 as thermal
from calcreport.standards.iec60287.ducts import D_eq

RUNAWAY = 1000.0  # °C
_TEMPERATURES = np.array([-60.0, -20, *range(0, 161, 20), 200, 300, 500, RUNAWAY])
_NEAREST = 5.0  # K; no other tabulated temperature is closer to that of the steady state
_FACTORS = (q.lambda_1, q.lambda_2)


class Port(Enum):
    """Where heat enters a cable's ladder, or a temperature is read."""

    CONDUCTOR = auto()
    SHEATH = auto()
    ARMOUR = auto()
    GAP = auto()  # between the cable's surface and its duct: a heat flow, or a temperature drop
    MEDIUM = auto()  # in the duct


@dataclass(frozen=True)
class _Curve:
    temperatures: Array
    values: Array

    @classmethod
    def through(cls, temperatures: Array, values: Array) -> "_Curve":
        """The last point is the steady state's."""
        kept = np.abs(temperatures - temperatures[-1]) > _NEAREST
        kept[-1] = True
        order = np.flatnonzero(kept)[np.argsort(temperatures[kept])]
        return cls(temperatures[order], values[order])

    def __call__(self, temperature: Array) -> Array:
        return np.interp(temperature, self.temperatures, self.values)


@dataclass(frozen=True)
class _Loss:
    """A current squared, times a resistance that follows a temperature."""

    source: Port
    follows: Port
    resistance: _Curve
    is_induced: bool = False  # by the currents of all the circuits


class CableHeat:
    """`conductor` and `sheath` are its currents for an ampere in each circuit."""

    def __init__(
        self,
        cable: CableState,
        gap: float,
        losses: Sequence[_Loss],
        conductor: Phasors,
        sheath: Phasors,
    ) -> None:
        self.cable, self._gap, self._currents = cable, gap, (conductor, sheath)
        self._losses = [each for each in losses if each.resistance.values.any()]
        duct = cable.circuit.layout.duct
        self.is_in_a_fluid = duct is not None and duct.fill is None
        self.has_induced_loss = any(each.is_induced for each in self._losses)
        self.sources = list(dict.fromkeys(each.source for each in self._losses))
        self.outputs = list(dict.fromkeys(each.follows for each in self._losses))
        if self.is_in_a_fluid:
            self.sources.append(Port.GAP)
            self.outputs += [Port.GAP, Port.MEDIUM]

    def _squares(self, currents: Array) -> list[Array]:
        """The squares of its own current and of any induced one, from the circuits' currents."""
        used = self._currents[: 1 + self.has_induced_loss]
        return [
            (row.real @ currents) ** 2 + ((row.imag @ currents) ** 2 if row.imag.any() else 0)
            for row in used
        ]

    def at(self, currents: Array, temperatures: Array) -> Array:
        """A row for each of `sources`, from a row for each of `outputs`."""
        of, squares = dict(zip(self.outputs, temperatures, strict=True)), self._squares(currents)
        heat = np.zeros((len(self.sources), currents.shape[1]))
        for loss in self._losses:
            resistance = loss.resistance(of[loss.follows])
            heat[self.sources.index(loss.source)] += squares[loss.is_induced] * resistance
        if self.is_in_a_fluid:  # corrects the ladder's constant gap for the fluid's temperature
            heat[-1] = of[Port.GAP] * (1 / self._gap - 1 / self.gap_at(of[Port.MEDIUM]))
        return heat

    def resistance(self, source: Port, temperatures: Array) -> Array:
        """The loss at a place for each A² of the cable's own current."""
        own = (e for e in self._losses if e.source is source and not e.is_induced)
        return sum((each.resistance(temperatures) for each in own), 0 * temperatures)

    def gap_at(self, medium: Array) -> Array:
        """The thermal resistance of the gap in a duct, for the loss of one cable."""
        sheet, sharers = self.cable.sheet, self.cable.circuit.layout.in_duct
        values = {**sheet.values, thermal.theta_m: np.clip(medium, -50, RUNAWAY)}
        values[q.D_e] = sheet[D_eq if sharers > 1 else q.D_e]
        return np.asarray(sharers * thermal.DUCT_GAP.over(values))


def heats_of(state: SteadyState, gaps: Sequence[float]) -> list[CableHeat]:
    """For each cable of a settled state. `gaps` are the resistances of their ladders, in a duct."""
    cables, circuits = state.cables, list(state.site.circuits)
    steadily = np.array([_temperatures(cable) for cable in cables])
    # Each point keeps the steady difference between a cable's sheath and its armour.
    points = [each + steadily - steadily[:, [0, 1, 1]] for each in _TEMPERATURES] + [steadily]
    trials = [list(map(_warmed, cables, point)) for point in points]
    conductors = np.array([[c.circuit is each for each in circuits] for c in cables], dtype=complex)
    sheaths = np.zeros((len(points), *conductors.shape), dtype=complex)
    for group in state.induction:  # then every cable is worked, in the order of its place
        among = np.ix_(group.places, [circuits.index(each) for each in group.circuits])
        for n, sheets in enumerate(trials):
            conductors[among], sheaths[n][among] = group.per_ampere(
                [sheets[place] for place in group.places]
            )
    found = []
    for k, cable in enumerate(cables):
        induced = (np.abs(sheaths[:, k]) ** 2).sum(axis=1)
        losses = _losses(cable, [each[k] for each in trials], np.array(points)[:, k], induced)
        found.append(CableHeat(cable, gaps[k], losses, conductors[k], sheaths[-1, k]))
    return found


def _temperatures(cable: CableState) -> list[float]:
    return [cable.sheet[each] for each in (q.theta, steady.theta_sc, steady.theta_ar)]


def _warmed(cable: CableState, temperatures: Array) -> Worksheet:
    symbols, model = (q.theta, steady.theta_sc, steady.theta_ar), cable.circuit.model
    trial = cable.sheet.trial(dict(zip(symbols, temperatures.tolist(), strict=True)) | {q.I: 1.0})
    if model.knows_metal:
        model.resistance(trial)
        trial.bind(q.R, q.R_theta)
    model.warm_metals(trial)
    return trial


def _losses(
    cable: CableState, trials: Sequence[Worksheet], points: Array, induced: Array
) -> list[_Loss]:
    """`induced` is in proportion to the square of the sheath's current, at each point."""
    model = cable.circuit.model

    def metal_losses(in_sheath: float) -> Array:
        for trial in trials:
            trial.assume(induction.I_s, in_sheath)
            model.loss_factors(trial, cable.position)
        return np.array([[t[q.n] * t[q.R] * t[each] for t in trials] for each in _FACTORS])

    def loss(source: Port, follows: Port, values: Array, is_induced: bool = False) -> _Loss:
        curve = _Curve.through(points[:, int(follows is Port.SHEATH)], values)
        return _Loss(source, follows, curve, is_induced)

    own, derived = metal_losses(0.0), loss_factors_to_derive(model.cable, model.system)
    found = [loss(Port.CONDUCTOR, Port.CONDUCTOR, np.array([t[q.n] * t[q.R] for t in trials]))]
    for source, factor, values in zip((Port.SHEATH, Port.ARMOUR), _FACTORS, own, strict=True):
        found.append(loss(source, Port.SHEATH if factor in derived else Port.CONDUCTOR, values))
    if induced[-1]:
        more = (metal_losses(1.0) - own) * induced / induced[-1]
        for source, values in zip((Port.SHEATH, Port.ARMOUR), more, strict=True):
            found.append(loss(source, Port.SHEATH, values, True))
    return found
