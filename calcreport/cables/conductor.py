"""The AC resistance of the conductor, and the dielectric loss."""

from dataclasses import dataclass

from calcreport.cables.description import assumed
from calcreport.cables.description.names import PAPERS
from calcreport.cables.description.structure import Construction
from calcreport.cables.layers import Layers
from calcreport.engine.formula.symbols import Symbol
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1_losses as iec
from calcreport.standards.iec60287.iec60287_2_1_layers import F_c

_MOST_DISAGREEMENT = 0.2  # between the given capacitance and that of the layers


@dataclass
class ConductorResistance:
    layers: Layers
    neighbours: int  # conductors of the circuit, this one included
    is_dc: bool

    def describe(self) -> None:
        sheet, conductor = self.layers.sheet, self.layers.structure.conductor
        sheet.group("Cable")
        assumed.give(sheet, (iec.R_0, conductor.dc_resistance))
        if self.is_dc:
            return
        if conductor.type == "hollow" and conductor.ks is None:
            sheet.use(*filter(None, [conductor.area]))
            sheet.give(iec.d_i, conductor.duct_diameter)
            sheet.evaluate(iec.SOLID_DIAMETER, iec.HOLLOW)
        else:
            self.layers.take(None, iec.k_s, "ks", iec.CONDUCTOR_COEFFICIENTS, self._row())
        if self.neighbours > 1:
            self.layers.take(None, iec.k_p, "kp", iec.CONDUCTOR_COEFFICIENTS, self._row())
        else:
            sheet.state(iec.y_p, 0, "The cable is alone")

    def at_temperature(self, sheet: Worksheet, temperature: Symbol, target: Symbol) -> None:
        if self.is_dc:
            sheet.evaluate(iec.DC_RESISTANCE.using({q.theta: temperature}).giving(target))
        else:
            self._skin_and_proximity(sheet, temperature)
            self._ac_resistance(sheet, target)

    def at_another_temperature(self, sheet: Worksheet, temperature: Symbol, target: Symbol) -> None:
        """Like `at_temperature`, but steps that the note has already shown become a row of a table."""
        if self.is_dc or not sheet.recording:
            self.at_temperature(sheet, temperature, target)
            return
        with sheet.quietly():
            self._skin_and_proximity(sheet, temperature)
        proximity = (iec.x_p, iec.y_p) if self.neighbours > 1 else ()
        columns = (temperature, iec.R_dc, iec.x_s, iec.y_s, *proximity)
        caption = "The conductor's resistance, by the same formulas as at its limit"
        sheet.tabulate(caption, columns, [columns])
        self._ac_resistance(sheet, target)

    def _skin_and_proximity(self, sheet: Worksheet, temperature: Symbol) -> None:
        sheet.evaluate(iec.DC_RESISTANCE.using({q.theta: temperature}), iec.SKIN_ARGUMENT)
        outcomes = "The formula for this range applies.", "A higher range applies."
        ranges = (formula for within, formula in iec.SKIN_RANGES if sheet.decide(within, *outcomes))
        sheet.evaluate(next(ranges, iec.STRONG_SKIN))
        if self.neighbours > 1:
            self._proximity(sheet)

    def _ac_resistance(self, sheet: Worksheet, target: Symbol) -> None:
        structure = self.layers.structure
        if structure.cores > 1 and structure.is_magnetic:
            sheet.evaluate(iec.ARMOURED_RESISTANCE.giving(target))
            sheet.interpretation(
                "Inside steel armour, the skin and proximity effects are raised by half, as in CIGRE "
                "TB 880. The standard does not do so, and gives a higher rating."
            )
        else:
            sheet.evaluate(iec.AC_RESISTANCE.giving(target))

    def _proximity(self, sheet: Worksheet) -> None:
        if sheet.evaluate(iec.PROXIMITY_ARGUMENT) > iec.LARGEST_PROXIMITY_ARGUMENT:
            sheet.warn(
                f"{iec.x_p:m} is above 2.8, past the range of the formula for the proximity effect.",
                kind="proximity-range",
            )
        is_sector = self.layers.structure.is_sector
        three = iec.PROXIMITY_OF_SECTORS if is_sector else iec.PROXIMITY_OF_THREE
        sheet.evaluate(
            iec.PROXIMITY_FUNCTION, three if self.neighbours >= 3 else iec.PROXIMITY_OF_TWO
        )

    def _row(self) -> str:
        """The most specific row of Table 2 that fits."""
        structure = self.layers.structure
        conductor, insulation = structure.conductor, structure.layers[structure.insulation]
        system = "paper" if insulation.material in PAPERS else "extruded"
        words = [conductor.material or "", conductor.form, system, f"{conductor.wires} wires"]
        rows = (", ".join(words[:length]) for length in (4, 3, 2))
        return next(
            (row for row in rows if row in iec.CONDUCTOR_COEFFICIENTS.rows), ", ".join(words[:2])
        )


def dielectric_loss(layers: Layers, capacitance: Given | None) -> None:
    """Find the dielectric loss W_d. The voltage to earth must be on the sheet."""
    find_capacitance(layers, capacitance, with_loss_tangent=True)
    layers.sheet.evaluate(iec.DIELECTRIC_LOSS)
    layers.sheet.interpretation(
        "The dielectric loss is included at every voltage, though the standard lets it go at low ones."
    )


def find_capacitance(
    layers: Layers, capacitance: Given | None, *, with_loss_tangent: bool = False
) -> None:
    """Use the given capacitance, or else derive it. The voltage to earth must be on the sheet."""
    sheet, structure = layers.sheet, layers.structure
    k, is_screened = structure.insulation, structure.has_screened_cores
    properties = {iec.eps_r: "permittivity"} if is_screened or not capacitance else {}
    row = _dielectric_row(layers, k)
    properties |= {iec.tan_delta: "loss_tangent"} if with_loss_tangent else {}
    for symbol, key in properties.items():
        layers.take(k, symbol, key, iec.DIELECTRICS, row)
        sheet.bind(symbol, layers[k].ref(symbol))
    if capacitance is None:
        _capacitance(layers, iec.C)
        return
    sheet.group("Cable")
    given = sheet.give(iec.C, capacitance)
    if is_screened and abs(given / _capacitance(layers, iec.C_layers) - 1) > _MOST_DISAGREEMENT:
        sheet.warn(
            f"The capacitance is given as {sheet.shown(iec.C)}, but the layers give "
            f"{sheet.shown(iec.C_layers)}. Either it or a dimension of the core is probably wrong.",
            kind="given-capacitance",
        )


def _capacitance(layers: Layers, target: Symbol) -> float:
    sheet, structure, belt = layers.sheet, layers.structure, layers.structure.find("belt")
    if belt is not None and structure.is_sector and structure.cores == 3:
        dielectric = sheet.scope("dielectric", seeing=layers[belt])
        dielectric.evaluate(iec.BELTED_OFFSET)
        sheet.bind(iec.c, dielectric.ref(iec.c))
        formula = iec.BELTED_CAPACITANCE
    else:
        dielectric = sheet.scope("dielectric", seeing=layers[structure.insulation])
        is_laid_up = structure.kind is not Construction.SINGLE_CORE and sheet[F_c] != 1
        formula = iec.WITH_LAY[iec.CAPACITANCE] if is_laid_up else iec.CAPACITANCE
        if structure.cores > 1 and not structure.has_screened_cores:
            sheet.interpretation(
                "Each core is given the capacitance that it would have with a screen, which is more "
                "than it has."
            )
    dielectric.evaluate(formula if target is iec.C else formula.giving(target))
    sheet.bind(target, dielectric.ref(target))
    return sheet[target]


def _dielectric_row(layers: Layers, k: int) -> str:
    material = layers.keys[k].taken_as
    if material in ("XLPE", "filled XLPE", "EPR"):
        return f"{material} {'up to' if layers.is_up_to(36e3, k) else 'above'} 36 kV"
    if material == "oil-filled paper":
        to_earth = layers.sheet[iec.U_0]
        limits = (kv for kv in (36, 87, 160, 220) if layers.is_up_to(kv * 1e3, k, to_earth))
        return next(
            (f"{material} up to {kv} kV to earth" for kv in limits),
            f"{material} above 220 kV to earth",
        )
    return material
