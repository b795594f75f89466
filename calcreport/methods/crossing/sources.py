"""The heat sources that a cable meets, and the rise that they cause in the soil along its route."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from calcreport.engine.arrays import Array
from calcreport.engine.equation import Equation
from calcreport.engine.errors import CaseError, KeyPath, Problem, refuse
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.source_keys import HeatSource, is_parallel
from calcreport.solvers.ground.sources import give_source
from calcreport.standards.derived import crossing_extensions as beyond
from calcreport.standards.iec60287 import iec60287_2_1 as thermal
from calcreport.standards.iec60287 import iec60287_3_3 as iec
from calcreport.standards.iec60287.superposition import HEAT_ALONE

OF_A_SOURCE = (iec.W_h, iec.L_h, iec.z_h, iec.beta, beyond.m_h)
SQUARE = Given(math.pi / 2, "90°")
_ROOM_FOR_CABLES = 0.15  # m between axes, which two large cables would fill
_LEAST_GAP = 0.01  # m between axes, where no diameter is known


@dataclass
class HeatLine:
    """One source. `sheet` is the scope that holds its heat and its place."""

    sheet: Worksheet
    number: int
    name: str
    path: KeyPath
    parallel: bool = False
    cyclic: bool = False
    diameter: float = 0.0

    @staticmethod
    def scope(
        sheet: Worksheet, number: int, name: str, seeing: Worksheet | None = None
    ) -> Worksheet:
        return sheet.scope(("source", number), str(number), name, seeing=seeing)

    @property
    def title(self) -> str:
        return f"{self.number}. {self.name}"

    def __getitem__(self, symbol: Symbol) -> float:
        return self.sheet[symbol]

    def beside(self, sheet: Worksheet) -> Worksheet:
        """Its scope for the cable that is being rated on a sheet."""
        return self.scope(sheet, self.number, self.name, self.sheet)

    def clearance(self, depth: float) -> float:
        """The least distance from its axis to a cable's at some depth."""
        return math.hypot(depth - self[iec.L_h], self[iec.x_h] if self.parallel else 0.0)


class Route:
    """The sources along one rated cable."""

    def __init__(self, lines: list[HeatLine], names: dict[Symbol, Symbol]) -> None:
        self.lines = lines
        self.names = names  # the resistivity and the depth to use, if not the plain ones
        self.crossing = [line for line in lines if not line.parallel]
        self.positions = sorted({line[iec.z_h] for line in self.crossing}) or [0.0]
        self.has_cycles = any(line.cyclic for line in lines)

    def version(self, equation: Equation) -> Equation:
        return equation.adapted(self.names)

    def clearance(self, sheet: Worksheet, line: HeatLine) -> float:
        return line.clearance(sheet[self.names.get(thermal.L, thermal.L)])

    def rise(self, sheet: Worksheet, z: Array) -> Array:
        """The sum of Equation (12) over the sources, at points of the route."""
        total = np.zeros_like(z)
        for line in self.lines:
            total += self.rise_at(
                sheet, line, line[iec.x_h] if line.parallel else z - line[iec.z_h]
            )
        return total

    def rise_at(self, sheet: Worksheet, line: HeatLine, distance: Any) -> Any:
        """Equation (12) for one source, at a distance or an array of distances from it."""
        equation = self.version(beyond.UNSPREAD if line.cyclic else iec.UNSPREAD)
        own = {iec.z: distance, iec.beta: math.pi / 2 if line.parallel else line[iec.beta]}
        values = {
            s: (sheet if s in self.names.values() else line)[s]
            for s in equation.operands
            if s not in own
        }
        return equation.over(values | own)

    def check_clearances(self, sheet: Worksheet, diameter: float, depths: list[float]) -> None:
        """Refuse a collision, and warn of a near one. `depths` are the rated circuit's levels."""
        problems, close, unsized = [], [], []
        for line in self.lines:
            radii = (diameter + line.diameter) / 2
            apart = min(line.clearance(depth) for depth in depths)
            if apart < max(radii, _LEAST_GAP) - 1e-9:
                message = f"{line.name} collides with the rated cable: their axes are "
                problems.append(Problem(line.path, f"{message}{amount(apart, 'm')} apart"))
            elif apart - radii < max(diameter, line.diameter) / 2:
                close.append(line.name)
            elif apart < _ROOM_FOR_CABLES and not (diameter and line.diameter):
                unsized.append(line.name)
        if problems:
            raise CaseError(problems)
        if close:
            sheet.warn(
                f"{close[0]}{' and others' * (len(close) > 1)} all but touches the rated cable. "
                "Superposition is then optimistic (Clause 1).",
                kind="source-almost-touches",
            )
        if unsized:
            sheet.warn(
                f"{unsized[0]}{' and others' * (len(unsized) > 1)}: the axis is less than "
                f"{amount(_ROOM_FOR_CABLES, 'm')} from the rated cable's, so the two may touch or overlap.",
                "Give both outer diameters to have that checked.",
                kind="source-size-unknown",
            )


def give_sources(sheet: Worksheet, sources: Sequence[HeatSource], dries: bool) -> list[HeatLine]:
    lines = []
    for number, source in enumerate(sources, start=1):
        name, diameter = source.name or f"Source {number}", source.outer_diameter
        own, path = HeatLine.scope(sheet, number, name), ("sources", number - 1, "depth")
        line = HeatLine(own, number, name, path, is_parallel(source.angle), source.is_cyclic)
        line.diameter = diameter.value if diameter else 0.0
        give_source(own, source, line.title, dries)
        if line.parallel:
            own.give(iec.x_h, source.lateral_offset, "0")
        else:
            own.give(iec.z_h, source.position, "0")
        own.give(iec.beta, source.angle, SQUARE)
        if line.cyclic:
            own.give(beyond.mu_h, source.loss_load_factor)
            own.give(beyond.W_D, source.constant_heat, "0")
        if source.temperature:
            _heat_from_temperature(own, ("sources", number - 1, "temperature"))
        lines.append(line)
    return lines


def _heat_from_temperature(sheet: Worksheet, path: KeyPath) -> None:
    if sheet.evaluate(HEAT_ALONE) < 0:
        raise refuse(path, "this is below the soil's temperature, so it is no source; leave it out")
    sheet.interpretation(
        "A source at a given temperature has the heat that it would give alone in the soil. The "
        "warmth of its neighbours would lessen that, so this is on the safe side."
    )
