"""Sums of the responses to every step of a long record, by fast Fourier transform."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from calcreport.engine.arrays import Array, Indices
from calcreport.solvers.impedance.impedances import Phasors
from calcreport.solvers.transient.ladder import StepResponse

_GROWTH = 1.02  # the ratio between successive times at which a response is evaluated
_POINTS = 257  # of a period, at which the smooth effect of the earlier ones is worked


@dataclass(frozen=True)
class Steps:
    """`count` equal steps of time. Either they repeat for ever, or nothing comes before them."""

    length: float
    count: int
    repeats: bool

    @cached_property
    def size(self) -> int:
        """The length of the transform. A record that does not repeat is padded with zeros."""
        if self.repeats:
            return self.count
        odd = (int(3**a * 5**b) for a in range(5) for b in range(4))
        return min(k << max(math.ceil(math.log2(2 * self.count / k)), 0) for k in odd)

    def increases(self, response: StepResponse) -> Array:
        """The increase of a response over each step of age, from the latest."""
        worked, before, share = self._interpolation
        known = response.at(worked * self.length)
        rises = known[..., before] + share * np.diff(known, append=0)[..., before]
        return np.asarray(np.diff(rises, prepend=0))

    def from_earlier_repeats(self, response: StepResponse) -> Array:
        """What all the earlier periods add to each of those increases."""
        shares = np.linspace(0, 1, min(_POINTS, self.count + 1))
        period = self.length * self.count
        # Each mode dies away by the same factor in each period, which is a geometric series.
        series = 1 / np.expm1(np.minimum(period / response.time_constants, 100))
        folded = StepResponse(response.amplitudes * series, response.time_constants).at(
            shares * period
        )
        edges = np.linspace(0, 1, self.count + 1)
        return np.diff(np.apply_along_axis(lambda row: np.interp(edges, shares, row), -1, folded))

    def kernel(self, response: StepResponse) -> Phasors:
        weights = self.increases(response)
        if self.repeats:
            weights += self.from_earlier_repeats(response)
        return self.spectrum(weights)

    def spectrum(self, values: Array) -> Phasors:
        return np.fft.rfft(values, self.size)

    def values(self, spectrum: Phasors) -> Array:
        return np.fft.irfft(spectrum, self.size)[..., : self.count].copy()

    def picker(self, step: int) -> Phasors:
        """The real part of its product with a spectrum is the value at one step."""
        harmonics = np.arange(self.size // 2 + 1)
        twice = np.where((harmonics == 0) | (2 * harmonics == self.size), 1, 2)
        turns = harmonics * step % self.size / self.size
        return np.asarray(twice * np.exp(2j * np.pi * turns) / self.size)

    @cached_property
    def _interpolation(self) -> tuple[Array, Indices, Array]:
        """The steps that are worked; and for each step, the one before it and how far it is past."""
        count = math.ceil(math.log(self.count, _GROWTH)) + 1
        worked = np.unique(np.round(np.geomspace(1, self.count, count)))
        where = np.interp(
            np.log(np.arange(1, self.count + 1)), np.log(worked), np.arange(len(worked))
        )
        return worked, where.astype(np.intp), where % 1
