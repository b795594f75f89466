"""The temperatures of a site under any load, and the highest load that its limits allow.

A pass takes the losses at the last pass's temperatures, and sums the responses to them. With those
losses held, each peak is linear in the squares of the currents, as in a steady state.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.errors import CalculationError
from calcreport.solvers import currents
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.impedance.impedances import Phasors
from calcreport.solvers.transient.convolution import Steps
from calcreport.solvers.transient.heat import RUNAWAY, Port
from calcreport.solvers.transient.ladder_site import LadderSite
from calcreport.standards import common as q

TOLERANCE = 1e-4  # K
_MOST_PASSES = 300
_DAMPED_FROM = 40  # passes, after which they are taken to overshoot
_LEAST_CURRENT = 1e-3  # A


class Runaway(CalculationError):
    def __init__(self) -> None:
        super().__init__("There is thermal runaway: the losses rise faster than heat can leave")


@dataclass(frozen=True)
class SteppedLoad:
    """Each array has a row for each circuit."""

    step: float  # s
    shapes: Array  # the current in each step, over the circuit's peak
    ground: Array  # its undisturbed temperature in each step, or in all
    preloads: Array | None = None  # the steady currents before; with none, the steps repeat


@dataclass(frozen=True)
class Course:
    """Each list has an item for each worked cable, with a row for each output or source."""

    peaks: Array  # the current of each circuit
    temperatures: list[Array]  # at the end of each step
    heats: list[Array]  # during it
    passes: int
    residual: float  # K, the most that the last pass moved any temperature

    def peak_step(self, p: int) -> int:
        """The last of equal peaks, so that rounding error does not choose among them."""
        conductor = self.temperatures[p][0]
        return int(np.flatnonzero(conductor >= conductor.max() - 1e-8)[-1])

    def peak(self, p: int) -> float:
        return float(self.temperatures[p][0].max())


_Adjustment = Callable[[currents.Excess, Array], Array]
"""From the excesses and the present squares of the peak currents, their next squares."""


class History:
    """`before` is the steady state at the preloads, if there are any."""

    def __init__(self, site: LadderSite, loading: SteppedLoad) -> None:
        self.site, self.loading, self.cables = site, loading, site.cables
        self.steps = Steps(loading.step, loading.shapes.shape[1], loading.preloads is None)
        self.owners = [site.site.circuits.index(cable.circuit) for cable in self.cables]
        self._picker = lru_cache(maxsize=len(self.cables))(self.steps.picker)
        self.before: Course | None = None
        if loading.preloads is not None:
            constant = SteppedLoad(
                loading.step, np.ones((len(loading.shapes), 1)), loading.ground[:, :1]
            )
            self.before = History(site, constant).at(loading.preloads)

    def at(self, peaks: Array) -> Course:
        """The temperatures at these peak currents. Raises Runaway if they do not settle."""
        return self._settled(peaks, None, None)

    def at_own_limits(self, peaks: Array, rated: Sequence[Circuit], limits: Array) -> Course:
        """The course with each rated circuit at its limit, unless another circuit reaches its own first."""
        circuits = self.site.site.circuits
        own: dict[int, Sequence[int]] = {
            n: [p for p, owner in enumerate(self.owners) if owner == n]
            for n in map(circuits.index, rated)
        }
        is_held = np.array([each not in rated for each in circuits])

        def adjusted(excess: currents.Excess, squares: Array) -> Array:
            held = squares * is_held
            more = currents.at_own_limits(excess, held, own, squares) - held
            if more.any() and excess(held + more).max() > TOLERANCE / 100:
                more *= currents.greatest_multiple(excess, held, more)
            return np.asarray(held + more)

        return self._settled(peaks, limits, adjusted)

    def multiplied(self, peaks: Array, scaled: Sequence[Circuit], limits: Array) -> Course:
        """The course with the peaks of some circuits multiplied by the most that every limit allows."""
        direction = peaks**2 * [each in scaled for each in self.site.site.circuits]
        held = peaks**2 - direction
        steady = max(self.site.state.duties[each][q.I] for each in scaled)
        direction *= max(steady, 1.0) ** 2 / direction.max()  # a start that cannot run away

        def adjusted(excess: currents.Excess, _: Array) -> Array:
            return held + direction * currents.greatest_multiple(excess, held, direction)

        return self._settled(np.sqrt(held + direction), limits, adjusted)

    def hottest_surface(self, course: Course, p: int) -> float:
        """The highest temperature of the ground at a cable, or at its duct."""
        site, steps = self.site, self.steps
        rises, steady = (
            np.zeros(steps.size // 2 + 1, dtype=complex),
            site.outermost_constant_rise(p),
        )
        for k in site.responses[p]:
            response, heat = site.of_outermost(p, k), course.heats[k]
            before = self.before.heats[k] if self.before else 0 * heat[:, :1]
            rises += (steps.kernel(response) * steps.spectrum(heat - before)).sum(axis=0)
            steady += float(response.final @ before[:, 0])
        return float((steps.values(rises) + self.loading.ground[self.owners[p]]).max()) + steady

    @cached_property
    def _kernels(self) -> list[dict[int, Phasors]]:
        """The mutual responses are many and small, so they are kept in single precision."""
        return [
            {
                k: self.steps.kernel(response).astype(complex if k == p else np.complex64)
                for k, response in row.items()
            }
            for p, row in enumerate(self.site.responses)
        ]

    @cached_property
    def _unloaded(self) -> list[Array]:
        """The temperatures if no current flowed from the start."""
        found = [
            rise[:, None] + cable.is_temperature[:, None] * self.loading.ground[owner]
            for cable, owner, rise in zip(
                self.cables, self.owners, self.site.constant_rises, strict=True
            )
        ]
        if self.before and any(heat.any() for heat in self.before.heats):
            held = [np.repeat(heat, self.steps.count, axis=1) for heat in self.before.heats]
            lost = self._rises(list(map(self.steps.spectrum, held)))
            for p, start in enumerate(self.before.temperatures):
                found[p] = found[p] + (start - found[p][:, :1]) - lost[p]
        return found

    @cached_property
    def _lags(self) -> list[float]:
        """How far through a step each cable's losses are taken: half way, or later in a quick cable.

        That is where its response puts the weight of the step, as seen from the step's end.
        """
        edges, found = np.linspace(0, self.steps.length, 65), []
        for p, row in enumerate(self.site.responses):
            rise = row[p][0, 0].at(edges)
            found.append(float((rise[1:] + rise[:-1]) @ np.diff(rise)[::-1] / (2 * rise[-1] ** 2)))
        return found

    def _settled(self, peaks: Array, limits: Array | None, adjusted: _Adjustment | None) -> Course:
        guesses = [np.broadcast_to(each, (len(each), self.steps.count)) for each in self._unloaded]
        for passes in range(1, _MOST_PASSES + 1):
            course, spectra = self._one_pass(peaks, guesses, passes)
            guesses, moves = course.temperatures, np.zeros(1)
            if adjusted and limits is not None:
                excess = self._excess(course, spectra, limits)
                squares = adjusted(excess, peaks**2)
                if passes > _DAMPED_FROM:
                    squares = (squares + peaks**2) / 2
                moves = excess(squares) - excess(peaks**2)
                guesses = [self._moved(course, p, move) for p, move in enumerate(moves)]
                peaks = np.where(peaks > 0, np.maximum(np.sqrt(squares), _LEAST_CURRENT), 0)
            elif max(map(course.peak, range(len(self.cables)))) > RUNAWAY:
                break
            if max(course.residual, np.abs(moves).max()) < TOLERANCE:
                return course
        raise Runaway

    def _one_pass(
        self, peaks: Array, guesses: Sequence[Array], passes: int
    ) -> tuple[Course, list[Phasors]]:
        """With the spectra of its heats."""
        loads = peaks[:, None] * self.loading.shapes
        heats = [c.heat.at(loads, self._during(p, guesses[p])) for p, c in enumerate(self.cables)]
        spectra = list(map(self.steps.spectrum, heats))
        temperatures = self._rises(spectra)
        for rise, unloaded in zip(temperatures, self._unloaded, strict=True):
            rise += unloaded
        residual = max(np.abs(a - b).max() for a, b in zip(temperatures, guesses, strict=True))
        return Course(peaks, temperatures, heats, passes, float(residual)), spectra

    def _moved(self, course: Course, p: int, move: float) -> Array:
        """A cable's temperatures with its rises in proportion, so that its peak moves by so much."""
        rises = course.temperatures[p] - self._unloaded[p]
        share = move / max(rises[0, course.peak_step(p)], 1.0)
        return np.asarray(course.temperatures[p] + share * rises)

    def _during(self, p: int, ends: Array) -> Array:
        starts = np.roll(ends, 1, axis=1)
        if self.before:
            starts[:, :1] = self.before.temperatures[p]
        return np.asarray(starts + self._lags[p] * (ends - starts))

    def _rises(self, spectra: Sequence[Phasors]) -> list[Array]:
        found = []
        for p, (cable, kernels) in enumerate(zip(self.cables, self._kernels, strict=True)):
            total = (kernels[p] * spectra[p]).sum(axis=1)
            if others := [k for k in kernels if k != p]:
                mutual = sum((kernels[k][0] * spectra[k]).sum(axis=0) for k in others)
                total[cable.is_temperature > 0] += mutual
            found.append(self.steps.values(total))
        return found

    def _excess(self, course: Course, spectra: Sequence[Phasors], limits: Array) -> currents.Excess:
        """The excess of each conductor over its limit, at the time of its present peak."""
        rises = np.zeros((len(self.cables), len(course.peaks)))
        for p, kernels in enumerate(self._kernels):
            picker = self._picker(course.peak_step(p))
            for k, kernel in kernels.items():
                losses = sum(port is not Port.GAP for port in self.cables[k].heat.sources)
                spectrum = (kernel[0, :losses] * spectra[k][:losses]).sum(axis=0)
                # Not `@`: BLAS would wake its threads, which costs far more than this sum.
                rises[p, self.owners[k]] += np.einsum("f,f", spectrum, picker).real
        now = np.array(list(map(course.peak, range(len(self.cables))))) - limits[self.owners]
        squares = course.peaks**2
        slopes = rises / np.where(squares > 0, squares, np.inf)
        return lambda others: np.asarray(now + slopes @ (others - squares))
