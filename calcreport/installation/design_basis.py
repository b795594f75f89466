"""What was rated, in a few lines for the first page."""

from collections.abc import Iterable

from calcreport.cables.description.keys import FinishedCable, System
from calcreport.engine.prose import amount, listed
from calcreport.engine.trace.entries import Given
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.engine.units.practice import DISTANCE, RESISTIVITY, SIZE, TEMPERATURE_SCALE, usual
from calcreport.engine.units.unit import Unit
from calcreport.installation.backfill import Bank
from calcreport.installation.circuits import InstalledCircuit
from calcreport.installation.layout_keys import Layout
from calcreport.installation.medium_keys import Air, Soil

_CORES = {1: "single-core", 2: "two-core", 3: "three-core", 4: "four-core"}
_NUMBERS = {2: "two", 3: "three", 4: "four"}


def summarise_cable(sheet: Worksheet, circuit: InstalledCircuit) -> None:
    sheet.summarise("Cable", _cable(circuit.cable))
    sheet.summarise("System", _system(circuit.system))


def summarise_circuit(sheet: Worksheet, circuit: InstalledCircuit, formation: str) -> None:
    summarise_cable(sheet, circuit)
    layout = circuit.layout
    across, between = layout.cable_spacing, layout.group_spacing
    groups = "ducts" if layout.in_duct > 1 else "circuits"
    laying = (
        f"{layout.count} cables, {formation}" if layout.count > 1 else "one cable",
        across and f"{_length(across)} between axes",
        _ducts(layout),
        between and f"{groups} {_length(between)} apart",
        layout.row_spacing and f"rows {_length(layout.row_spacing)} apart",
        layout.bore and f"in a grouted bore of {_length(layout.bore.diameter)}",
        layout.depth and f"{_length(layout.depth)} deep",
    )
    sheet.summarise("Laying", _sentence(laying))


def summarise_soil(sheet: Worksheet, soil: Soil, bank: Bank | None = None) -> None:
    if not sheet.recording:
        return
    dry = soil.dry_resistivity and f"{_in(soil.dry_resistivity, RESISTIVITY)} when dry"
    layers = [_in(layer.resistivity, RESISTIVITY) for layer in soil.layers or ()]
    parts = (
        f"{_in(soil.resistivity, RESISTIVITY)} at {_in(soil.temperature, TEMPERATURE_SCALE)}",
        dry,
        layers and f"under {'a layer' if len(layers) == 1 else 'layers'} of {listed(layers)}",
        bank and f"with a backfill of {_in(bank.resistivity, RESISTIVITY)}",
    )
    sheet.summarise("Soil", _sentence(parts))


def summarise_air(sheet: Worksheet, air: Air) -> None:
    sun = air.solar_intensity
    parts = (
        f"still, at {_in(air.temperature, TEMPERATURE_SCALE)}",
        f"in sun of {_in(sun, usual('W/m²'))}" if sun and sun.value else "in shade",
        air.trough_perimeter and "in an unfilled trough",
    )
    sheet.summarise("Air", _sentence(parts))


def _cable(cable: FinishedCable) -> str:
    conductor, layers = cable.conductor, cable.layers or ()
    size = measured(conductor.area.value, usual("m²")) if conductor and conductor.area else ""
    cores, loaded = int(cable.all_cores.value), int(cable.cores.value)
    insulation = [
        f"{each.material} insulation"
        for each in layers
        if each.role == "insulation" and each.material
    ]
    metals = [f"{e.material} {e.role.replace('-', ' ')}" for e in layers if e.is_metal]
    parts = (
        " ".join(
            filter(
                None,
                (_CORES[cores], size, conductor.material if conductor else ""),
            )
        ),
        loaded < cores and f"{_NUMBERS[loaded]} cores loaded",
        *insulation[:1],
        metals and listed(metals),
        f"limit {_in(cable.max_temperature, TEMPERATURE_SCALE)}",
    )
    return f"{cable.name}. {_sentence(parts)}" if cable.name else _sentence(parts)


def _ducts(layout: Layout) -> str:
    if (duct := layout.duct) is None:
        return ""
    filled = "filled" if duct.fill else "water-filled" if duct.type == "water-filled" else ""
    kind, size = f"{filled} {duct.material or ''}".strip(), _length(duct.outer_diameter)
    if layout.count == layout.in_duct:
        return f"in one {kind} duct of {size}"
    if layout.in_duct > 1:
        return f"{_NUMBERS[layout.in_duct]} in each {kind} duct of {size}"
    return f"in {kind} ducts of {size}"


def _system(system: System) -> str:
    frequency = system.frequency and _in(system.frequency, usual("Hz"))
    written = system.trade_voltage
    voltage = system.voltage and amount(system.voltage.value / 1e3, "kV")
    parts = (
        f"±{amount(written.to_earth / 1e3, 'kV')}" if written and written.is_bipolar else voltage,
        "direct current" if system.is_dc else frequency,
        system.bonding and f"sheaths {system.bonding_text}",
    )
    return _sentence(parts)


def _length(given: Given) -> str:
    return measured(given.value, DISTANCE if given.value >= 0.5 else SIZE)


def _in(given: Given, units: Unit) -> str:
    return measured(given.numeral or given.value, units)


def _sentence(parts: Iterable[object]) -> str:
    text = ", ".join(str(each) for each in parts if each).replace("  ", " ")
    return text[:1].upper() + text[1:]
