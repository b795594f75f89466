"""What a note shows of several cables: a few in full, and all of them in tables."""

from collections.abc import Sequence

from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.scopes import Reference
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.solvers.cable_state import CableState
from calcreport.solvers.medium import Cables
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1 as iec
from calcreport.standards.iec60287.iec60287_2_1 import T_4, W

_MOST_CURRENTS = 4


def choose_shown(cables: Cables, governing: CableState) -> None:
    """The governing cable in full, and the losses of one cable for each other set of formulas."""
    kinds: set[object] = set()
    for cable in dict.fromkeys((governing, *cables)):
        circuit = cable.circuit
        kind = (
            circuit.model.topic,
            circuit.formation_text,
            bool(circuit.layout.duct),
            cable.formulas,
        )
        cable.shows_losses, cable.shows_temperatures = kind not in kinds, cable is governing
        kinds.add(kind)


def listed_in_passes(
    cables: Cables, duties: Sequence[Worksheet], shared: Sequence[Reference]
) -> list[Reference]:
    """Several cables have too many steps for one table of passes, so the main ones are listed."""
    if len(cables) == 1:
        return []
    (governing, *_) = (cable.sheet for cable in cables if cable.shows_temperatures)
    currents = [duty.ref(q.I) for duty in duties[:_MOST_CURRENTS]]
    factors = [cable.sheet.ref(q.lambda_1) for cable in cables if cable.shows_losses]
    return [*currents, *factors, *shared, *map(governing.ref, (W, q.theta))]


def losses(sheet: Worksheet, cables: Cables) -> None:
    _tabulate(sheet, "Losses of each cable", cables, (q.I, q.R, q.lambda_1, q.lambda_2, q.W_c, W))


def temperatures(sheet: Worksheet, cables: Cables, outside: Sequence[Symbol], inner: bool) -> None:
    columns = (*outside, iec.theta_sc, q.theta) if inner else (*outside, q.theta)
    _tabulate(sheet, "Temperatures of each cable, all worked in the same way", cables, columns)


def list_parameters(sheet: Worksheet, title: str, external: Symbol | None = T_4) -> None:
    """What every rating report lists, for the cable of a sheet whose losses have been worked."""
    if sheet.recording:
        heats = [q.W_c, q.W_d, iec.W_s]
        if sheet[iec.W_A]:
            heats.append(iec.W_A)
        inner = (q.lambda_1, q.lambda_2, q.T_1, q.T_2, q.T_3)
        sheet.list_parameters(title, (q.R, *heats, *inner, *filter(None, [external])))


def work_parameters(
    sheet: Worksheet, title: str, external: Symbol | None = T_4, *, of_current: bool = True
) -> None:
    """The same, for a method that has no need of each loss. It may have the conductor's already."""
    if sheet.recording:
        own = sheet.scope("parameters")
        with own.section("Losses of the cable"):
            if of_current:
                own.evaluate(iec.CONDUCTOR_LOSS)
            own.evaluate(iec.SHEATH_LOSS)
            with own.quietly(not own[q.lambda_2]):
                own.evaluate(iec.ARMOUR_LOSS)
        list_parameters(own, title, external)


def _tabulate(sheet: Worksheet, caption: str, cables: Cables, columns: Sequence[Symbol]) -> None:
    shown = [c for c in columns if c is not q.lambda_2 or any(each.sheet[c] for each in cables)]
    rows = (cable.sheet.row(cable.short_title, shown) for cable in cables)
    sheet.tabulate(caption, ["Cable", *shown], rows)
