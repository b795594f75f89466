"""The positive- and zero-sequence impedances."""

from collections.abc import Mapping

from calcreport.engine.equation import Equation
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.electrical.wires import WiredCircuit
from calcreport.solvers.impedance.routes import TURNS
from calcreport.standards import common as q
from calcreport.standards.derived import impedance as z
from calcreport.standards.iec60287 import iec60287_1_1_losses as losses

_PARTS = (z.R_pos, z.X_pos, z.R_zero, z.X_zero)
_AT_MEAN_SPACING = {
    each: each.at("m", f"{each.description} at the mean spacing") for each in _PARTS
}


def work_sequences(line: WiredCircuit) -> tuple[Symbol, ...]:
    """Leave the parts of the impedances on the sheet, and return those that are covered."""
    sheet = line.sheet
    is_even = not line.is_flat or (line.system.transposed and not line.system.minor_sections)
    are_exact = is_even or not line.sheaths_conduct
    names = {} if are_exact else _AT_MEAN_SPACING
    where = "" if are_exact else " at the mean spacing"
    with sheet.section(f"Positive-sequence impedance{where}"):
        _positive(line, names)
    if len(line.phases.structure.metals) > len(line.phases.sheaths):
        sheet.assumption("Eddy currents in the metal round all the cores are neglected.")
        sheet.warn(
            "The zero-sequence impedance is left out: the formulas do not cover metal round all "
            "the cores.",
            kind="zero-sequence-left-out",
        )
        return _PARTS[:2]
    with sheet.section(f"Zero-sequence impedance{where}"):
        _zero(line, names)
    if not are_exact:
        with sheet.section("Sequence impedances from the whole matrix"):
            _by_matrix(line)
    return _PARTS


def _positive(line: WiredCircuit, names: Mapping[Symbol, Symbol]) -> None:
    sheet = line.sheet
    steps: tuple[Equation, ...]
    if line.phases.bonding == "both-ends":
        steps = (z.SHEATH_SHARE, *z.BONDED_POSITIVE)
    elif line.sheaths_conduct and line.system.minor_sections:
        unequal = (*losses.SECTION_RATIOS, losses.UNEQUAL_SECTIONS)
        steps = (*unequal, z.SHEATH_SHARE_LEFT, *z.BONDED_POSITIVE)
    else:
        resistance = names.get(z.R_pos, z.R_pos)
        sheet.say(
            f"No current circulates in a sheath, so {resistance:m} is the conductor's {q.R:m}."
        )
        sheet.alias(resistance, q.R)
        steps = (z.OPEN_POSITIVE,)
    sheet.evaluate(*(each.using(names) for each in steps))


def _zero(line: WiredCircuit, names: Mapping[Symbol, Symbol]) -> None:
    sheet, has_earth_conductor = line.sheet, bool(line.case.earth_conductor)
    if has_earth_conductor or line.sheaths_conduct:
        sheet.say(
            f"A return path that is earthed at both ends lowers the impedance by {z.Delta_R:m} + "
            f"j{z.Delta_X:m} = ({z.R_k:m} + j{z.X_k:m})²/({z.R_l:m} + j{z.X_l:m})."
        )
    else:
        sheet.say("Nothing but the earth carries the return current.")
    if has_earth_conductor:
        earth = sheet.scope("earth conductor", "e", "Earth conductor")
        for symbol, source in ((z.R_k, z.R_E), (z.X_k, z.X_ce), (z.X_l, z.X_ee)):
            earth.alias(symbol, source)
        earth.evaluate(z.LOOP_OF_EARTH_CONDUCTOR, *z.TAKEN_OFF)
        _take_off(sheet, earth)
    sheet.evaluate(*z.SHARED_WITH_EARTH_CONDUCTOR if has_earth_conductor else z.SHARED)
    if line.sheaths_conduct:
        sheaths = sheet.scope("sheaths", "s", "Sheaths")
        sheaths.alias(z.R_k, z.R_g)
        sheaths.evaluate(*z.LOOP_OF_SHEATHS, *z.TAKEN_OFF)
        _take_off(sheet, sheaths)
    steps = z.BONDED_ZERO if line.sheaths_conduct else z.OPEN_ZERO
    sheet.evaluate(*(each.using(names) for each in steps))


def _take_off(sheet: Worksheet, path: Worksheet) -> None:
    for symbol in (z.Delta_R, z.Delta_X):
        sheet.bind(symbol, path.ref(symbol))


def _by_matrix(line: WiredCircuit) -> None:
    sheet, system = line.sheet, line.system
    lengths, averaged = [], ""
    if system.bonding == "cross-bonded":
        lengths = [each.value for each in system.minor_sections or ()] or [1.0] * 3
        averaged = " and averaged over the minor sections"
    turn = TURNS[line.case.sheaths_cross_to or "lagging"]
    matrix = line.wires(lengths, turn, earth_conductor="transposed").of_conductors
    for (i, j), (resistance, reactance) in z.ELEMENTS.items():
        sheet.assume(resistance, float(matrix[i - 1, j - 1].real))
        sheet.assume(reactance, float(matrix[i - 1, j - 1].imag))
    sheet.say(
        "In flat formation the phases are not alike, so the mean spacing is only an approximation. "
        f"The results come from the matrix of all the wires, each in its own place{averaged}. The "
        "wires that are earthed at both ends have no voltage, and are eliminated from it."
    )
    sheet.tabulate(
        "The impedance matrix of the phases, which is symmetrical. Phase 2 starts in the middle",
        ["Phases i, j", z.R_phases, z.X_phases],
        ([f"{i}, {j}", *parts] for (i, j), parts in z.ELEMENTS.items()),
    )
    sheet.evaluate(*z.FROM_THE_MATRIX)
    apart = max(abs(sheet[_AT_MEAN_SPACING[each]] / sheet[each] - 1) for each in _PARTS)
    sheet.say(
        "As a check, no value at the mean spacing differs from these by more than "
        f"{amount(max(100 * apart, 0.01), '%', 2)}."
    )
