"""The detailed model: heat flow along the screen, and drying near the crossing."""

import math

from calcreport.cables.constructed import ConstructedCable
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.crossing import differences
from calcreport.methods.crossing.profile import Profile, peak_of
from calcreport.methods.crossing.rated import RatedCable, grid_text
from calcreport.methods.crossing.sources import OF_A_SOURCE, Route
from calcreport.standards import common as q
from calcreport.standards.derived import crossing_extensions as beyond
from calcreport.standards.iec60287 import iec60287_1_1 as steady
from calcreport.standards.iec60287 import iec60287_3_3 as iec


def derate_in_detail(
    sheet: Worksheet, rated: RatedCable, route: Route, profile: Profile, *, cyclic: bool
) -> differences.Temperatures:
    with sheet.section("Heat balance along the route"):
        along_screen = _screen(sheet, rated)
        sheet.say(
            f"These equations hold at every point {iec.z:m} of the route. The temperatures are rises "
            f"above the ambient, and a double prime is the second derivative along the route. "
            f"{beyond.u:m} is the sum over the sources of the rise that each causes in the soil:"
        )
        formulas = beyond if route.has_cycles else iec
        sheet.relate([formulas.UNSPREAD_AT_PLACE.using(route.names)], (iec.z, *OF_A_SOURCE))
        if len(route.crossing) < len(route.lines):
            sheet.say(f"For a parallel source, its offset {iec.x_h:m} is the distance across.")
        equations = differences.governing_equations(
            rated.circuit.split, cyclic=cyclic, dries=rated.ground.dries, along_screen=along_screen
        )
        sheet.relate(equations, differences.UNKNOWNS)
    solution = differences.solve(sheet, equations, profile.z, profile.unspread)
    with sheet.section("Solution"):
        sheet.say(f"They are solved by finite differences. {grid_text(profile)}")
        sheet.state(beyond.I_fd, solution.current, "By finite differences")
        hottest = peak_of(profile.z, solution.conductor, route.positions)
        sheet.state(iec.z_r, hottest, "From the same solution")
        # Rounded up, as its last digits are noise that would differ between machines.
        bound = 10.0 ** math.ceil(math.log10(max(solution.residual, 1e-9)))
        sheet.state(beyond.residual, bound, "Over the whole grid, at most")
        sheet.evaluate(beyond.FACTOR.giving(iec.DF))
        sheet.say(
            "The rise due to the sources is how far the same losses leave the cable alone below its limit."
        )
        alone = sheet.scope("alone")
        alone.bind(q.I, beyond.I_fd)
        alone.evaluate(steady.CONDUCTOR_LOSS, steady.TOTAL_LOSS)
        rated.ground.surface(alone, rated.circuit)
        alone.evaluate(steady.CONDUCTOR.using(rated.circuit.split), beyond.RISE)
        sheet.bind(iec.Delta_theta_0, alone.ref(iec.Delta_theta_0))
    sheet.trace.method.append(
        "A crossing source heats the cable over a short length, and the conductor and the screen "
        "carry some of that heat away along the route. This note goes beyond the standard: the heat "
        "balance of the conductor, the screen and the soil is derived here and solved numerically. "
        "With no screen and no drying it gives the standard's factor."
    )
    why = "is used because the soil can dry. It " if rated.ground.dries else ""
    sheet.conclude(f"The detailed model {why}is derived here. It is not part of IEC 60287-3-3.")
    return solution


def _screen(sheet: Worksheet, rated: RatedCable) -> bool:
    """Work the screen's longitudinal resistance, and return whether there is one."""
    model = rated.circuit.model
    screen, structure = model.cable.screen, model.cable.structure
    sheet.group("Cable")
    if screen:
        sheet.give(beyond.A_s, screen.area)
        material, given = screen.material, screen.thermal_resistivity
    elif structure and structure.metals and isinstance(model, ConstructedCable):
        k = structure.metals[0]
        material, given = (
            structure.layers[k].material or "",
            structure.layers[k].thermal_resistivity,
        )
        if given is None and material not in beyond.SCREEN_RESISTIVITIES:
            material = ""
        else:
            formula = beyond.WIRES_AREA if structure.layers[k].has_wires else beyond.TUBE_AREA
            sheet.state(
                beyond.n_s, structure.cores if structure.in_core(k) else 1, f"Layer {k + 1}"
            )
            metal = sheet.scope("screen", seeing=model.layers[k])
            metal.evaluate(formula)
            sheet.bind(beyond.A_s, metal.ref(beyond.A_s))
    else:
        material, given = "", None
    if not material:
        sheet.assumption(
            "No heat flows along the screen, as none is given. That is on the safe side."
        )
        return False
    sheet.give(
        beyond.rho_s,
        given,
        beyond.SCREEN_RESISTIVITIES.get(material, ""),
        f"Default for {material}",
    )
    sheet.evaluate(beyond.SCREEN_RESISTANCE)
    return True
