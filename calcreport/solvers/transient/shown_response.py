"""What a note shows of the layered response: the ladder, the losses, and the response itself."""

import math

import numpy as np

from calcreport.engine.prose import listed
from calcreport.engine.trace.figures import Curve, Mark, Plot
from calcreport.engine.trace.worksheet import Cell, Worksheet
from calcreport.engine.units.amounts import axis_title, column_title, measured
from calcreport.reading.series.model import DAY, HOUR, MINUTE
from calcreport.solvers.circuit import Circuit
from calcreport.solvers.transient.heat import Port
from calcreport.solvers.transient.ladder_site import LadderSite
from calcreport.standards import common as q
from calcreport.standards.derived import history as h
from calcreport.standards.iec60287 import iec60287_2_1 as thermal

_TIMES = {
    "1 min": MINUTE,
    "10 min": 10 * MINUTE,
    "1 h": HOUR,
    "6 h": 6 * HOUR,
    "1 day": DAY,
    "7 days": 7 * DAY,
    "30 days": 30 * DAY,
    "1 year": h.YEAR,
}
_RESPONSES = {Port.CONDUCTOR: h.Z_c, Port.SHEATH: h.Z_s, Port.ARMOUR: h.Z_a}
_RESISTANCES = {Port.CONDUCTOR: q.R_theta, Port.SHEATH: h.R_sheath, Port.ARMOUR: h.R_armour}
_CURVES = {Port.CONDUCTOR: "conductors", Port.SHEATH: "sheaths", Port.ARMOUR: "armour"}
_TEMPERATURES = np.arange(20.0, 101, 20)


def show_response(site: LadderSite, p: int) -> None:
    """With the response of cable p."""
    sheet = site.site.sheet
    own = site.cables[p].circuit.sheet.scope("response")
    with sheet.section("The ladder"):
        _ladders(site)
        _rings(sheet.scope("rings"), site, p)
    with own.section("Response to a step of loss"):
        _response(own, site, p)
    with own.section("Losses at any temperature"):
        _losses(own, site, p)


def _ladders(site: LadderSite) -> None:
    """Like cables have one table, though the resistances inside their ducts may differ a little."""
    alike: dict[object, list[Circuit]] = {}
    for circuit, shells in site.shells.items():
        layers = (each for n, each in enumerate(shells.every) if n != shells.surface + 1)
        alike.setdefault((*layers, repr(circuit.layout.duct)), []).append(circuit)
    for circuit, *others in alike.values():
        shells, whose = site.shells[circuit], f" of {circuit.label}" if circuit.label else ""
        caption = (
            f"The cable{whose} from the inside out, with the resistances of its continuous rating"
        )
        if circuit.sheet[q.n] > 1:
            caption += ". Its cores count as one"
        if circuit.layout.in_duct > 1:
            caption += ". It has its share of the duct"
        caption += (
            f". The layers are the same in {listed([e.label for e in others])}" if others else ""
        )
        circuit.sheet.tabulate(
            caption,
            ["Layer", h.T_shell, h.Q_shell],
            (
                [each.title, each.resistance or "–", each.capacity or "–"]
                for each in shells.every
                if each.resistance or each.capacity
            ),
        )


def _rings(sheet: Worksheet, site: LadderSite, p: int) -> None:
    ladder = site.ladders[site.cables[p].circuit]
    sheet.say(
        "Each layer that has a resistance is cut into rings, and so is the ground, out to "
        f"{measured(ladder.ground.reach, thermal.L.unit, 3)}. That makes a ladder of "
        f"{len(ladder.time_constants)} nodes, whose equations are solved exactly."
    )
    sheet.state(h.g, float(h.RING_RATIO), "For the ground, and at most that in the cable")
    sheet.evaluate(h.RING, h.INNER_SHARE)
    if site.ground.bank:
        radius = measured(ladder.ground.near_radius, thermal.L.unit)
        sheet.say(
            f"Out to the backfill's equivalent radius, {radius}, the rings have its resistivity."
        )


def _response(sheet: Worksheet, site: LadderSite, p: int) -> None:
    cable = site.cables[p]
    ports = [port for port in _RESPONSES if port in cable.heat.sources]
    responses = [site.in_own_circuit(p, port) for port in ports]
    sheet.say(
        "Each cable heats the others by its ladder's rise at their distance, less that at the "
        "distance of its image above the ground. The ground's part is adjusted to end at the "
        "resistance of the continuous rating."
    )
    values = np.array([each.at(np.array([*_TIMES.values()], dtype=float)) for each in responses])
    rows: list[list[Cell]] = [
        [title, *row] for title, row in zip(_TIMES, values.T.tolist(), strict=True)
    ]
    rows.append(["Steady", *(float(each.final) for each in responses)])
    sheet.tabulate(
        f"{cable.title}: its conductor's rise after a step of unit loss in each cable of its circuit",
        ["Time", *map(_RESPONSES.__getitem__, ports)],
        rows,
    )
    if site.is_as_rated(p):
        sheet.bind(thermal.T_4, cable.heat.cable.sheet.ref(thermal.T_4))
        sheet.evaluate(h.STEADY_RESPONSE)
    decades = np.linspace(math.log10(MINUTE), math.log10(10 * h.YEAR), 90)
    curves = [
        Curve(f"Loss in the {_CURVES[port]}", decades.tolist(), each.at(10**decades).tolist())
        for port, each in zip(ports, responses, strict=True)
    ]
    sheet.show(
        Plot(
            "The same response against time",
            "Time since the step, on a logarithmic scale",
            axis_title("Rise for each unit of loss", h.Z_c.unit),
            curves,
            [Mark("Steady", None, float(responses[0].final))],
            from_zero=True,
            x_ticks=[(math.log10(time), title) for title, time in _TIMES.items()],
        )
    )


def _losses(sheet: Worksheet, site: LadderSite, p: int) -> None:
    heat = site.cables[p].heat
    columns = {
        symbol: heat.resistance(port, _TEMPERATURES) / sheet[q.n]
        for port, symbol in _RESISTANCES.items()
    }
    columns = {symbol: values for symbol, values in columns.items() if values.any()}
    words = [
        "Each loss of a core is the square of its current times a resistance. That is worked as "
        "for the continuous rating, at the temperature of the metal during each step. A loss "
        "factor that is given follows the conductor's temperature."
    ]
    for symbol, factor in ((h.R_sheath, q.lambda_1), (h.R_armour, q.lambda_2)):
        if symbol in columns:
            words.append(f"{symbol:m} is {factor:m} times {q.R_theta:m}.")
    if heat.is_in_a_fluid:
        words.append("The duct's resistance follows the temperature of the air or water in it.")
        columns[thermal.T_4_gap] = heat.gap_at(_TEMPERATURES) / heat.cable.circuit.layout.in_duct
    if heat.has_induced_loss:
        words.append(
            "The circulating loss is added to these. Its current is the sum of those that each "
            "circuit induces in that step, by the impedance matrix."
        )
    sheet.say(" ".join(words))
    sheet.tabulate(
        f"{site.cables[p].title}: resistances at some temperatures",
        [column_title("Temperature", q.theta.unit), *columns],
        np.array([_TEMPERATURES, *columns.values()]).T.tolist(),
    )
