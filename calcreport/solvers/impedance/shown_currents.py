"""What a note shows of the currents that the impedance matrix gives for a rating."""

from collections.abc import Mapping, Sequence

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.prose import amount
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Cell, Worksheet
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.impedance.impedances import LETTERS, CoupledWires, Phasors
from calcreport.standards.derived import induction
from calcreport.standards.iec60287 import iec60287_1_1_losses as losses


def show_equations(sheet: Worksheet, angular_frequency: Reference) -> None:
    sheet.say(
        "The voltage drop along conductor or sheath i is its resistance times its own current, "
        f"plus j·{induction.X_ij:m} times the current in each j. {induction.d_ij:m} is the distance "
        f"between axes; within one cable it is the sheath's mean radius, or {induction.r_g:m} for a "
        "conductor with itself. Conductors in parallel have one drop, and so have the bonded sheaths."
    )
    equation = sheet.scope("reactance")
    equation.bind(losses.omega, angular_frequency)
    equation.relate([induction.REACTANCE], [induction.d_ij])


def tabulate_currents(
    sheet: Worksheet,
    cables: Sequence[CableState],
    phases: Sequence[int],
    conductors: Phasors,
    sheaths: Mapping[int, complex],
) -> None:
    """`sheaths` has the current of each bonded sheath, by the index of its cable."""
    is_shared = [cable.circuit.layout.in_parallel > 1 for cable in cables]
    headings: list[Symbol | str] = ["Cable", "Phase", f"Conductor\n{amount('', 'A')}"]
    if any(is_shared):
        headings.append(induction.k_I)
    if sheaths:
        headings += [losses.R_s, f"Sheath\n{amount('', 'A')}", induction.I_s]

    def row(n: int, cable: CableState) -> list[Cell]:
        own = cable.sheet
        cells: list[Cell] = [cable.short_title, LETTERS[phases[n]], _phasor(conductors[n])]
        if any(is_shared):
            cells.append(own.ref(induction.k_I) if is_shared[n] else "–")
        if n in sheaths:
            cells += [own.ref(losses.R_s), _phasor(sheaths[n]), own.ref(induction.I_s)]
        return cells + ["–"] * (len(headings) - len(cells))

    caption = "Currents as phasors"
    if sheaths:
        caption += ". Those of the sheaths add up to zero"
    sheet.tabulate(caption, headings, (row(n, cable) for n, cable in enumerate(cables)))


def state_common_drop(sheet: Worksheet, wires: CoupledWires, currents: Phasors) -> None:
    """For a checker, who can work the drop along any one sheath from the table."""
    drop = 1e3 * wires.drops(currents)[wires.conductors :].mean()
    sheet.say(
        "These equations are solved directly. As a check, the currents in the table give every "
        f"sheath the same drop, {_phasor(drop, 3)} V/km."
    )


def _phasor(value: complex, places: int = 2) -> str:
    real, imaginary = (
        amount(f"{part:.{places}f}") for part in (round(value.real, places) + 0.0, abs(value.imag))
    )
    return "\N{NO-BREAK SPACE}".join(
        (real, "−" if round(value.imag, places) < 0 else "+", f"j{imaginary}")
    )
