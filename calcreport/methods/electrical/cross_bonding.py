"""The voltages at the joints of one major section of cross-bonded sheaths."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from calcreport.engine.equation import Equation
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.figures import Curve
from calcreport.engine.trace.worksheet import Cell, Worksheet
from calcreport.methods.electrical.loadings import Flow
from calcreport.methods.electrical.wires import WiredCircuit
from calcreport.solvers.impedance.impedances import LETTERS, PHASES, Phasors, Stretch
from calcreport.solvers.impedance.routes import TURNS
from calcreport.standards import common as q
from calcreport.standards.derived import impedance as z
from calcreport.standards.derived import sheath_voltage as sheath
from calcreport.standards.iec60287 import iec60287_1_1_losses as losses

_RUNS = "ABC"
_NOISE = 1e-9  # of the largest value, below which one is only the error of rounding
_NOISE_OF_A_CURRENT = 1e-12  # so small that leaving it out moves no voltage by as much as _NOISE
_LONGEST_USUAL = 1500.0  # m, of a minor section
_PATTERNS = {  # the currents in the conductors, for each ampere
    Flow.BALANCED: [PHASES],
    Flow.BETWEEN_PHASES: [np.eye(3)[i] - np.eye(3)[j] for i, j in ((0, 1), (1, 2), (0, 2))],
    Flow.TO_EARTH: list(np.eye(3)),
}
_Parts = tuple[Symbol, Symbol]


@dataclass(frozen=True)
class _Solution:
    route: Sequence[Stretch]
    currents: Phasors  # of all the wires
    voltages: Phasors  # by section and run

    @property
    def highest(self) -> tuple[int, int]:
        sizes = np.abs(self.voltages)
        section, run = np.argwhere(sizes >= (1 - _NOISE) * sizes.max())[0]
        return int(section), int(run)


class CrossBonding:
    origin = "the start of the major section"

    def __init__(self, line: WiredCircuit) -> None:
        self.line = line
        self._lengths: Sequence[Symbol] = [sheath.l_s] * 3

    def describe(self) -> None:
        sheet, case = self.line.sheet, self.line.case
        if self.line.system.minor_sections:
            self._lengths = (losses.l_1, losses.l_2, losses.l_3)
        elif case.section_length:
            sheet.give(sheath.l_s, case.section_length)
        else:
            with sheet.section("Minor sections"):
                sheet.evaluate(sheath.ONE_MAJOR_SECTION)
            sheet.assumption("The route is one major section, of three equal minor sections.")
            if sheet[sheath.l_s] > _LONGEST_USUAL:
                sheet.warn(
                    "The route is taken as one major section, so each minor section is "
                    f"{sheet.shown(sheath.l_s)} long. Shorter ones have a lower sheath voltage.",
                    "Give section_length, or system.minor_sections.",
                    kind="one-major-section",
                )
        sheet.assumption(
            "The sheaths are solidly earthed at both ends of a major section, with no resistance "
            "to earth. Their voltage is that to the earth beside them."
        )
        if case.sheaths_cross_to:
            sheet.setting(
                "At each joint the sheaths cross to", f"the {case.sheaths_cross_to} phase"
            )

    def work(self, sheet: Worksheet, flow: Flow) -> list[Curve]:
        """Work the highest voltage at the scope's current, and return each run's profile."""
        places = self.line.places if flow is Flow.TO_EARTH else []
        solution = self._worst(sheet, flow)
        wires = self._show_currents(sheet, solution.currents)
        last, worst = solution.highest
        highest = float(abs(solution.voltages[last, worst]))
        pieces = {
            (run, n): self._piece(sheet, wires, solution.route[n], run, n, places)
            for run, n in itertools.product(range(3), repeat=2)
        }
        for (run, n), piece in pieces.items():
            with sheet.quietly(run != worst or n > last):
                before = pieces.get((run, n - 1))
                for symbol, source in zip(sheath.VOLTAGE_BEFORE, sheath.VOLTAGE, strict=True):
                    if before:
                        piece.bind(symbol, before.ref(source))
                _evaluate(piece, sheath.GRADIENTS[bool(places)], highest / piece[sheath.l_s])
                _evaluate(piece, sheath.AT_NEXT_JOINT if before else sheath.AT_FIRST_JOINT, highest)
            with sheet.quietly():
                piece.evaluate(sheath.SIZE_OF_VOLTAGE.giving(sheath.U_joint))
        for symbol in sheath.VOLTAGE:
            sheet.bind(symbol, pieces[worst, last].ref(symbol))
        sheet.evaluate(sheath.SIZE_OF_VOLTAGE)
        self._show_voltages(sheet, solution, pieces)
        return [_profile(solution, run) for run in range(3)]

    def _worst(self, sheet: Worksheet, flow: Flow) -> _Solution:
        lengths, found = [sheet[each] for each in self._lengths], []
        stated = self.line.case.sheaths_cross_to if flow is Flow.BALANCED else None
        if flow is not Flow.BALANCED:
            sheet.interpretation(
                "A fault is tried on each phase or pair of phases, with the sheaths crossed each "
                "way round. The one that gives the highest voltage is shown."
            )
        elif stated is None:
            sheet.interpretation(
                "For balanced currents, the sheaths are crossed the way round that gives the "
                "higher voltage."
            )
        for turn in [TURNS[stated]] if stated else TURNS.values():
            wires = self.line.wires(
                lengths, turn, earth_conductor="in place" if flow is Flow.TO_EARTH else "idle"
            )
            for pattern in _PATTERNS[flow]:
                currents = sheet[q.I] * wires.currents(pattern)
                found.append(_Solution(wires.route, currents, wires.at_joints(currents)[:, 3:6]))
        highest = max(np.abs(each.voltages).max() for each in found)
        return next(e for e in found if np.abs(e.voltages).max() >= (1 - _NOISE) * highest)

    @staticmethod
    def _show_currents(sheet: Worksheet, currents: Phasors) -> list[Worksheet]:
        """Return a scope for each conductor, and then for each sheath run."""
        rows: list[list[Cell]] = []

        def take(scope: Worksheet, title: str, parts: _Parts, current: complex) -> Worksheet:
            for symbol, value in zip(parts, (current.real, current.imag), strict=True):
                scope.assume(
                    symbol, value if abs(value) > _NOISE_OF_A_CURRENT * sheet[q.I] else 0.0
                )
            rows.append(scope.row(title, parts))
            return scope

        kinds = [("Conductor", sheath.CONDUCTOR)] * 3 + [("Sheath run", sheath.SHEATH)] * 3
        wires = [
            take(
                sheet.scope(letter, letter),
                f"{kind} {letter}, {_named(parts, letter)}",
                parts,
                current,
            )
            for letter, (kind, parts), current in zip(
                LETTERS + _RUNS, kinds, currents.tolist(), strict=False
            )
        ]
        for current in currents[6:].tolist():
            take(
                sheet,
                f"Earth conductor, {_named(sheath.EARTH_CONDUCTOR)}",
                sheath.EARTH_CONDUCTOR,
                current,
            )
        take(sheet, f"All together, {_named(sheath.TOTAL)}", sheath.TOTAL, complex(currents.sum()))
        sheet.say(
            "The currents in the sheaths are solved for, so that each run has no voltage at the far "
            "end. The run with the highest voltage is then followed to that joint, and the table "
            "after it shows that all three come back to zero."
        )
        sheet.tabulate("The currents, as phasors", ["Wire", *sheath.CURRENT], rows)
        return wires

    def _piece(
        self,
        sheet: Worksheet,
        wires: Sequence[Worksheet],
        stretch: Stretch,
        run: int,
        section: int,
        beside_earth_conductor: Sequence[Worksheet],
    ) -> Worksheet:
        """A scope for one run in one minor section, with the currents that it sees."""
        label = f"{_RUNS[run]}{section + 1}"
        piece = sheet.scope(label, label, f"Run {_RUNS[run]}, section {section + 1}")
        own = stretch.places[3 + run] - 3
        piece.bind(sheath.l_s, self._lengths[section])

        def see(place: int, conductor: _Parts, in_sheath: _Parts) -> None:
            for names, wire, parts in (
                (conductor, stretch.places.index(place), sheath.CONDUCTOR),
                (in_sheath, stretch.places.index(3 + place), sheath.SHEATH),
            ):
                for name, part in zip(names, parts, strict=True):
                    piece.bind(name, wires[wire].ref(part))

        see(own, sheath.CONDUCTOR, sheath.SHEATH)
        others = (place for place in range(3) if place != own)
        for place, (conductor, in_sheath, reactance) in zip(others, sheath.OTHERS, strict=True):
            see(place, conductor, in_sheath)
            piece.bind(reactance, self.line.reactance_between(own, place))
        if beside_earth_conductor:
            piece.bind(z.X_e, beside_earth_conductor[own].ref(z.X_e))
        return piece

    @staticmethod
    def _show_voltages(
        sheet: Worksheet, solution: _Solution, pieces: dict[tuple[int, int], Worksheet]
    ) -> None:
        columns = (*sheath.GRADIENT_PARTS, *sheath.VOLTAGE, sheath.U_joint)

        def row(run: int, section: int) -> list[Cell]:
            stretch, piece = solution.route[section], pieces[run, section]
            place = stretch.places[3 + run] - 3
            values = (piece[each] for each in columns)
            phase = LETTERS[stretch.places.index(place)]
            return [f"{_RUNS[run]}{section + 1}", str(place + 1), phase, *values]

        sheet.tabulate(
            "Each run in each minor section: its place, the conductor within it, the voltage along "
            "it, and the voltage at the section's end",
            ["Run", "Place", "Phase", *columns],
            itertools.starmap(row, pieces),
        )


def _named(parts: _Parts, label: str = "") -> str:
    return " and ".join(f"{each.at(label) if label else each:m}" for each in parts)


def _evaluate(sheet: Worksheet, equations: Sequence[Equation], scale: float) -> None:
    """Where terms cancel exactly, a note must not print what their rounding leaves."""
    for equation in equations:
        if abs(equation.value(sheet.values)) > _NOISE * scale:
            sheet.evaluate(equation)
        else:
            sheet.state(equation.target, 0, "Its terms cancel")


def _profile(solution: _Solution, run: int) -> Curve:
    """The phasor is linear along each section, though its size is not."""
    joints = np.cumsum([0, *(each.length for each in solution.route)])
    along = np.interp(np.linspace(0, 3, 73), range(4), joints)
    sizes = np.abs(np.interp(along, joints, [0, *solution.voltages[:, run]]))
    return Curve(f"Run {_RUNS[run]}", along.tolist(), sizes.tolist())
