"""Warnings where inputs that say the same thing in two ways disagree.

The bounds are this program's own, and are wide enough for any cable that is really made.
"""

import math
from collections.abc import Iterator

from calcreport.cables.description.assumed import Assumed
from calcreport.cables.description.keys import FinishedCable, System
from calcreport.cables.description.layer_keys import SIZE_BY_ROLE, Conductor, Layer
from calcreport.cables.description.names import PAPERS
from calcreport.cables.description.structure import Structure
from calcreport.engine.prose import amount
from calcreport.engine.trace.entries import Given
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_1_1_losses as losses
from calcreport.standards.iec60287 import iec60287_2_1_layers as layers

_DC_OVER_SOLID = (0.94, 1.25)  # stranding, lay and nominal sizes
_MOST_AC_OVER_DC = 1.8
_LEAST_FILL = 0.6  # of a conductor's circle; a loose strand fills 0.75
_HIGHEST_STRESS = ((36e3, 3.3e6), (72.5e3, 6e6), (170e3, 8.5e6), (math.inf, 14e6))  # V; V/m
_HIGHEST_DC_STRESS, _LOWEST_STRESS = 25e6, 0.6e6
_THICKEST_AT_ANY_VOLTAGE = 0.005  # m
_HIGHEST_TEMPERATURE = {"PE": 80, "PVC": 90, "XLPE": 105, "filled XLPE": 105, "EPR": 105}
_HIGHEST_TEMPERATURE |= dict.fromkeys(PAPERS, 90)
_ALWAYS_DIELECTRIC = 200e3  # V
_ALWAYS_SCREENED, _EXTRUDED = 7.2e3, ("XLPE", "filled XLPE", "EPR", "PE")  # above that, in V
_ROUNDING, _THICKNESS_SHARE = 0.2e-3, 0.15  # m, and a share: a datasheet may give the minimum
_AREA_SHARE = 0.2
_TYPICAL_LOSS = 15  # W/m, of a conductor at its rating, within a factor of about four
_LAYER_RESISTIVITY = (3.5, 6.5)  # K·m/W, of the materials that cables are made of
_LEAST_CAPACITANCE, _LEAST_LOSS_TANGENT, _NEGLIGIBLE_LOSS = 1.2e-10, 3e-4, 0.1  # F/m; 1; W/m
_METAL_HEAT_CAPACITY = (2e6, 4.3e6)  # J/(m³·K); aluminium has 2.5e6, and copper 3.45e6
_NETWORK_SHARE = 0.15
_ONCE_IN_A_CABLE = ("conductor-screen", "insulation", "insulation-screen", "oversheath")
_OF_UNEVEN_THICKNESS = ("laid-up", "belt", "filler", "sheath")  # a sheath may be corrugated


def disagreements(cable: FinishedCable, system: System) -> Iterator[str]:
    if conductor := cable.conductor:
        yield from _conductor(cable, conductor)
    yield from _system(cable, system)
    yield from _transient_data(cable)
    if (structure := cable.structure) is None:
        yield from _parameters(cable, system)
    else:
        yield from _screens(cable, system, structure)
        yield from _repeated_layers(structure)
        for layer, (under, over) in zip(structure.layers, structure.diameters, strict=True):
            yield from _thickness(layer, (over - under) / 2)
            if layer.role == "insulation":
                yield from _insulation(cable, system, layer, (over - under) / 2)
            elif layer.is_metal:
                yield from _metal_layer(layer, under, over)


def typical_rating(cable: FinishedCable) -> float:
    """A rough current rating of one conductor, or 0 if its size is not known."""
    conductor = cable.conductor or Conductor.model_construct()
    if resistance := cable.ac_resistance or conductor.dc_resistance:
        return math.sqrt(_TYPICAL_LOSS / resistance.value)
    area = conductor.area.value if conductor.area else 0
    return math.sqrt(_TYPICAL_LOSS * area / _resistivity(conductor.material or "copper"))


def metal_resistance(layer: Layer, under: float, over: float) -> float:
    """A metal layer's resistance at 20 °C, from its dimensions, with no allowance for its lay."""
    size = layer.size
    values = {
        losses.rho_20: _layer_resistivity(layer),
        layers.d_m: (under + over) / 2,
        layers.t: size.value if size else (over - under) / 2,
        layers.d_w: size.value if size else 0,
        layers.n_w: layer.count.value if layer.count else 0,
        layers.F_L: 1.0,
    }
    return (losses.WIRES_RESISTANCE if layer.has_wires else losses.TUBE_RESISTANCE).value(values)


def _conductor(cable: FinishedCable, conductor: Conductor) -> Iterator[str]:
    area, diameter = conductor.area, conductor.diameter
    circle = math.pi / 4 * diameter.value**2 if diameter else None
    is_hollow = conductor.type == "hollow"
    if area and diameter and circle and not is_hollow and area.value < _LEAST_FILL * circle:
        yield (
            f"A conductor of {area.typed} would fill only {amount(100 * area.value / circle, '%', 2)} "
            f"of its diameter of {diameter.typed}. One of the two is probably wrong."
        )
    metal, outside = area.value if area else circle, cable.diameter
    if metal and outside and cable.cores.value * metal > 0.8 * math.pi / 4 * outside**2:
        yield (
            f"The conductors leave no room for insulation in an outer diameter of "
            f"{amount(outside * 1000, 'mm')}."
        )
    dc, ac = conductor.dc_resistance, cable.ac_resistance
    size = area or diameter
    # With no metal named, copper gives the least resistance that any could have.
    solid = _resistivity(conductor.material or "copper") / metal if metal else None
    low, high = _DC_OVER_SOLID[0], _DC_OVER_SOLID[1] if area and conductor.material else math.inf
    warm = _resistance_ratio(conductor, cable.max_temperature)
    if dc and size and solid and not low <= dc.value / solid <= high:
        yield (
            f"A {_kind(conductor, size)} cannot have a DC resistance of {dc.typed}: solid metal of "
            f"that size has {_per_km(solid)} at 20 °C."
        )
    elif ac and size and solid and not low <= ac.value / (solid * warm) <= high * _MOST_AC_OVER_DC:
        yield (
            f"A {_kind(conductor, size)} cannot have an AC resistance of {ac.typed} at "
            f"{cable.max_temperature.typed}: solid metal of that size has a DC resistance of "
            f"{_per_km(solid * warm)} there."
        )
    elif ac and dc and not 0.99 <= ac.value / (dc.value * warm) <= _MOST_AC_OVER_DC:
        yield (
            f"The AC resistance of {ac.typed} does not fit the DC resistance, which is "
            f"{_per_km(dc.value * warm)} at {cable.max_temperature.typed}."
        )


def _system(cable: FinishedCable, system: System) -> Iterator[str]:
    line, earth = system.voltage, system.voltage_to_earth
    if line and earth and not 0.49 <= earth.value / line.value <= 1.01:
        yield f"A system of {line.typed} between phases cannot have {earth.typed} to earth."
    if system.is_dc:
        return
    if line and line.value > _ALWAYS_DIELECTRIC and _is_zero(cable.dielectric_loss):
        yield f"The dielectric loss is given as zero, but is not negligible at {line.typed}."
    circulates = system.bonding == "both-ends" and cable.cores.value == 1
    if circulates and _is_zero(cable.sheath_loss_factor):
        yield "The sheath loss is given as zero, but sheaths bonded at both ends carry current."


def _parameters(cable: FinishedCable, system: System) -> Iterator[str]:
    """Compare the T1 to T3 and dielectric loss of a cable without layers with its size and voltage."""
    if not (cable.T1 and cable.T3 and cable.ac_resistance):
        return
    least, most = _conductor_diameters(cable, cable.ac_resistance.value)
    if (outside := cable.diameter) and cable.cores.value == 1 and least < outside:
        total = sum(each.value for each in (cable.T1, cable.T2, cable.T3) if each)
        # Metal layers take room and add nothing, and a touching trefoil has factors up to 1.6.
        low = 0.4 * _ring(_LAYER_RESISTIVITY[0], most, outside)
        if not low <= total <= 1.6 * _ring(_LAYER_RESISTIVITY[1], least, outside):
            yield (
                f"The thermal resistances within the cable add up to {amount(total, 'K·m/W', 3)}, "
                f"which cannot be that of this conductor in an outer diameter of "
                f"{amount(outside * 1000, 'mm')}."
            )
    if system.voltage is None or system.is_dc:
        return
    to_earth = _to_earth(system, system.voltage)
    thinnest = to_earth / _highest_stress(system.voltage)
    if cable.T1.value < 0.8 * _ring(_LAYER_RESISTIVITY[0], most, most + 2 * thinnest):
        yield f"{q.T_1:m} of {cable.T1.typed} is too low for insulation that suits {system.voltage.typed}."
    frequency = system.frequency.value if system.frequency else 50
    values = {
        losses.omega: losses.ANGULAR_FREQUENCY.value({losses.f: frequency}),
        losses.C: cable.capacitance.value if cable.capacitance else _LEAST_CAPACITANCE,
        losses.U_0: to_earth,
        losses.tan_delta: _LEAST_LOSS_TANGENT,
    }
    given, lowest = cable.dielectric_loss, losses.DIELECTRIC_LOSS.value(values)
    if given and lowest > _NEGLIGIBLE_LOSS and 0 < given.value < lowest:
        yield (
            f"The dielectric loss is given as {given.typed}, but any insulation has at least "
            f"{amount(lowest, 'W/m', 2)} at {system.voltage.typed}."
        )


def _conductor_diameters(cable: FinishedCable, resistance: float) -> tuple[float, float]:
    """The smallest and the largest diameter that the conductor could have."""
    conductor = cable.conductor or Conductor.model_construct()
    if conductor.diameter:
        return conductor.diameter.value, conductor.diameter.value
    if conductor.area:
        least = most = conductor.area.value
    else:  # from cold copper with no skin effect to hot aluminium with much
        least = _resistivity("copper") / resistance
        most = 1.3 * _MOST_AC_OVER_DC * _resistivity("aluminium") / resistance
    return math.sqrt(4 / math.pi * least), math.sqrt(4 / math.pi * most / _LEAST_FILL)


def _transient_data(cable: FinishedCable) -> Iterator[str]:
    """Compare a given thermal network and heat capacities with T1 to T3 and the conductor's area."""
    network, cores = cable.thermal_network, cable.cores.value
    if network and network.TA and network.TB and cable.T1 and cable.T3:
        sheath, armour, bedding = (
            each.value if each else 0
            for each in (cable.sheath_loss_factor, cable.armour_loss_factor, cable.T2)
        )
        least = cable.T1.value / cores + bedding + cable.T3.value
        most = least + sheath * bedding + (sheath + armour) * cable.T3.value
        total = network.TA.value + network.TB.value
        is_high = cable.sheath_loss_factor is not None and total > (1 + _NETWORK_SHARE) * most
        if is_high or total < (1 - _NETWORK_SHARE) * least:
            yield (
                f"The resistances of the thermal network add up to {amount(total, 'K·m/W', 3)}, but "
                f"{q.T_1:m} to {q.T_3:m} give {amount(most, 'K·m/W', 3)}."
            )
    capacities, area = cable.heat_capacities, cable.conductor.area if cable.conductor else None
    if not (capacities and area):
        return
    metal = cores * area.value
    if capacities.metal_area and abs(capacities.metal_area.value / metal - 1) > _AREA_SHARE:
        yield (
            f"The area of all the conductors is given as {capacities.metal_area.typed}, but each has "
            f"{area.typed}."
        )
    low, high = _METAL_HEAT_CAPACITY
    if capacities.conductors and not low <= capacities.conductors.value / metal <= high:
        yield (
            f"The heat capacity of the conductors, {capacities.conductors.typed}, does not suit "
            f"their area of {area.typed}."
        )


def _repeated_layers(structure: Structure) -> Iterator[str]:
    """Warn of a layer that is listed twice, which is probably a copy. Only tapes often repeat."""
    seen: list[object] = []
    for k, layer in enumerate(structure.layers):
        values = [layer.thermal_resistivity, layer.permittivity]
        if layer.role not in _ONCE_IN_A_CABLE:
            values += [layer.thickness, layer.outer_diameter, layer.wire_diameter, layer.count]
        kind = (layer.role, layer.material, structure.in_core(k), *(e and e.value for e in values))
        may_recur = layer.role == "tape" or (
            layer.role == "bedding" and structure.layers[k - 1].role != "bedding"
        )
        if kind in seen and not may_recur:
            yield f"The layer '{layer.label}' is listed twice, and both are counted."
        seen.append(kind)


def _screens(cable: FinishedCable, system: System, structure: Structure) -> Iterator[str]:
    if (
        system.voltage
        and system.voltage.value > _ALWAYS_SCREENED
        and cable.T1 is None
        and structure.layers[structure.insulation].taken_as in _EXTRUDED
        and structure.find("conductor-screen", "insulation-screen") is None
    ):
        yield (
            f"A cable for {system.voltage.typed} has semiconducting screens, but none is listed. "
            "The insulation's thickness is taken to include them."
        )


def _thickness(layer: Layer, implied: float) -> Iterator[str]:
    size, diameter = layer.size, layer.outer_diameter
    if diameter is None:
        return
    if size is None:
        if layer.role not in _OF_UNEVEN_THICKNESS and implied > SIZE_BY_ROLE[layer.role].usual[1]:
            yield (
                f"The diameter of {diameter.typed} makes the layer '{layer.label}' "
                f"{amount(implied * 1000, 'mm', 3)} thick, which is more than such a layer usually is."
            )
        return
    # Wires may sink into their neighbours, so an assumed size may be more than the diameter allows.
    excess = implied - size.value if isinstance(size, Assumed) else abs(implied - size.value)
    if excess > max(_ROUNDING, _THICKNESS_SHARE * size.value):
        yield (
            f"The layer '{layer.label}' is {size.typed} thick, but its diameter of {diameter.typed} "
            f"makes it {amount(implied * 1000, 'mm', 3)}. The cable is built to that diameter."
        )


def _insulation(
    cable: FinishedCable, system: System, layer: Layer, thickness: float
) -> Iterator[str]:
    limit = cable.max_temperature
    if limit.value > _HIGHEST_TEMPERATURE.get(layer.taken_as, math.inf):
        yield f"A conductor temperature of {limit.typed} is more than {layer.material} allows."
    if system.voltage is None:
        return
    stress, highest = _to_earth(system, system.voltage) / thickness, _highest_stress(system.voltage)
    if system.is_dc:
        highest = _HIGHEST_DC_STRESS
    elif layer.material in PAPERS:
        highest *= 2
    if stress > highest or (stress < _LOWEST_STRESS and thickness > _THICKEST_AT_ANY_VOLTAGE):
        yield (
            f"Insulation {amount(thickness * 1000, 'mm', 3)} thick does not suit a voltage of "
            f"{system.voltage.typed}: its mean stress would be {amount(stress / 1e6, 'kV/mm', 2)}."
        )


def _metal_layer(layer: Layer, under: float, over: float) -> Iterator[str]:
    if layer.material is None or not (layer.resistance or layer.area):
        return
    solid = metal_resistance(layer, under, over)
    # Lapped tapes have far more resistance than a tube, and armour tapes have gaps.
    if layer.resistance and not 0.7 <= layer.resistance.value / solid <= 4:
        yield (
            f"The resistance of the layer '{layer.label}' is given as {layer.resistance.typed}, but "
            f"its dimensions give {_per_km(solid)}."
        )
    area, has_gaps = _layer_resistivity(layer) / solid, layer.role == "armour-tape"
    if layer.area and not has_gaps and abs(area / layer.area.value - 1) > _AREA_SHARE:
        yield (
            f"The area of the layer '{layer.label}' is given as {layer.area.typed}, but its "
            f"dimensions give {amount(area * 1e6, 'mm²', 3)}. The dimensions are used."
        )


def _to_earth(system: System, voltage: Given) -> float:
    written = system.trade_voltage
    return written.to_earth if written else losses.PHASE_VOLTAGE.value({q.U_line: voltage.value})


def _highest_stress(voltage: Given) -> float:
    return next(most for up_to, most in _HIGHEST_STRESS if voltage.value <= up_to)


def _ring(resistivity: float, under: float, over: float) -> float:
    """The thermal resistance between two diameters."""
    return layers.INNER_LAYER.value(
        {layers.rho_T: resistivity, layers.D_under: under, layers.D: over}
    )


def _layer_resistivity(layer: Layer) -> float:
    given = layer.electrical_resistivity
    return given.value if given else _resistivity(layer.material or "")


def _resistivity(material: str) -> float:
    return float(losses.METALS.numeral(material, losses.rho_20) or 0)


def _resistance_ratio(conductor: Conductor, temperature: Given) -> float:
    """The DC resistance at a temperature over that at 20 °C."""
    given = conductor.temperature_coefficient
    tabulated = steady.CONDUCTOR_METALS.numeral(conductor.material or "copper", q.alpha_20)
    alpha = given.value if given else float(tabulated or 0)
    return losses.DC_RESISTANCE.value(
        {losses.R_0: 1.0, q.alpha_20: alpha, q.theta: temperature.value}
    )


def _kind(conductor: Conductor, size: Given) -> str:
    metal = f" in {conductor.material}" if conductor.material else ""
    return f"conductor of {size.typed}{metal}"


def _per_km(resistance: float) -> str:
    return amount(resistance * 1000, "Ω/km", 3)


def _is_zero(given: Given | None) -> bool:
    return given is not None and not given.value
