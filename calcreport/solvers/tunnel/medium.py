"""What the two models of a tunnel share: its inputs, its soil, and the factors of its cables."""

from dataclasses import dataclass, field, replace
from typing import Self

from calcreport.engine.errors import refuse
from calcreport.engine.prose import amount
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.engine.units.amounts import measured
from calcreport.installation.design_basis import summarise_soil
from calcreport.installation.medium_keys import Soil
from calcreport.installation.tunnel_keys import Tunnel
from calcreport.installation.tunnel_options import TunnelOptions
from calcreport.solvers.medium import Medium
from calcreport.solvers.site import Site
from calcreport.solvers.tunnel import arrangement
from calcreport.solvers.tunnel.convection import Convection
from calcreport.standards import common as q
from calcreport.standards.iec60287 import iec60287_2_3 as iec


@dataclass
class TunnelMedium(Medium):
    site: Site
    sheet: Worksheet  # the site's, or in a state that state's own
    keys: Tunnel
    soil: Soil
    options: TunnelOptions
    convection: Convection = field(init=False)

    def __post_init__(self) -> None:
        self.convection = Convection(self.options)

    def describe(self) -> None:
        sheet, circuits = self.sheet, self.site.circuits
        for circuit in circuits:
            arrangement.give_surface(circuit)
        self._give_inputs()
        with sheet.section("Heat flow into the soil"):
            self._work_soil()
        arrangement.refuse_misfit(sheet, circuits, self.keys)
        for circuit in circuits:
            with circuit.about_cable(), circuit.sheet.section("Factors of the formation"):
                arrangement.find_factors(circuit)

    def for_state(self, sheet: Worksheet) -> Self:
        return replace(self, sheet=sheet)

    def to_the_letter(self) -> Self:
        """The same tunnel, with the higher of the two thermal resistances of 4.2.4."""
        options = self.options.model_copy(update={"convection": "higher-resistance"})
        return replace(self, options=options)

    def _give_inputs(self) -> None:
        sheet, tunnel, options = self.sheet, self.keys, self.options
        sheet.summarise("Tunnel", _in_brief(tunnel))
        sheet.group("Tunnel")
        sheet.give_any(
            (iec.D_t, tunnel.diameter),
            (iec.w_t, tunnel.width),
            (iec.h_t, tunnel.height),
            (iec.L_t, tunnel.depth),
            (iec.L, tunnel.length),
            (iec.V, tunnel.air_velocity),
            (iec.theta_at_0, tunnel.inlet_temperature),
            (iec.theta_at_max, tunnel.max_air_temperature),
            (iec.theta_air, options.air_properties_at),
            (iec.m, options.segments),
        )
        sheet.give(iec.sigma_b, None, iec.STEFAN_BOLTZMANN, "Physical constant")
        summarise_soil(sheet, self.soil)
        sheet.group("Soil")
        sheet.give(iec.rho_soil, self.soil.resistivity)
        sheet.give(q.theta_a, self.soil.temperature)

    def _work_soil(self) -> None:
        sheet = self.sheet
        if self.keys.diameter:
            sheet.evaluate(iec.CIRCLE_AREA, iec.DEPTH_RATIO, iec.SOIL_CIRCULAR)
            return
        sheet.evaluate(iec.RECTANGLE_AREA, iec.HYDRAULIC_DIAMETER)
        if sheet.evaluate(iec.SOIL_RECTANGULAR) <= 0:
            raise refuse(
                ("tunnel", "depth"), "Formula (11) does not hold for so wide and shallow a tunnel"
            )
        sheet.interpretation(
            f"Formula (7) is given for a circular tunnel. The hydraulic diameter stands for {iec.D_t:m}."
        )


def _in_brief(tunnel: Tunnel) -> str:
    sizes = filter(None, (tunnel.diameter, tunnel.width, tunnel.height))
    section = " by ".join(amount(each.value, "m") for each in sizes)
    speed, inlet = tunnel.air_velocity.value, measured(tunnel.inlet_temperature.value, q.theta.unit)
    air = f"Air enters at {inlet} and {amount(speed, 'm/s')}" if speed else "The air is still"
    return (
        f"{section} across, {amount(tunnel.length.value, 'm')} long and "
        f"{amount(tunnel.depth.value, 'm')} deep. {air}"
    )
