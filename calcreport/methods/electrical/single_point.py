"""The voltage at the open end of sheaths that are earthed at one point."""

from calcreport.engine.trace.figures import Curve
from calcreport.engine.trace.worksheet import Worksheet
from calcreport.methods.electrical.loadings import Flow
from calcreport.methods.electrical.wires import WiredCircuit
from calcreport.standards.derived import impedance as z
from calcreport.standards.derived import sheath_voltage as sheath
from calcreport.standards.iec60287 import iec60287_1_1_losses as losses


class SinglePoint:
    origin = "the earthed point"

    def __init__(self, line: WiredCircuit) -> None:
        self.line = line

    def describe(self) -> None:
        sheet, case = self.line.sheet, self.line.case
        if case.section_length:
            sheet.give(sheath.l_s, case.section_length)
        else:
            sheet.bind(sheath.l_s, z.length)
            sheet.assumption(
                "The sheaths are earthed at one end of the route, and open at the other."
            )
        with sheet.section("Reactance of the sheaths"):
            sheet.evaluate(losses.REACTANCE)
            if self.line.is_flat:
                sheet.evaluate(losses.FLAT_REACTANCES[0])
        if self.line.is_flat and self.line.system.transposed:
            sheet.interpretation(
                "The sheath voltage takes no credit for the transposition of the cables."
            )

    def work(self, sheet: Worksheet, flow: Flow) -> list[Curve]:
        """Work the highest voltage at the scope's current, and return each sheath's profile."""
        is_flat = self.line.is_flat
        if flow is Flow.TO_EARTH:
            self._earth_fault(sheet)
        elif flow is Flow.BETWEEN_PHASES and is_flat:
            sheet.say("The fault is between the outer cables, which gives the most.")
            sheet.evaluate(sheath.BETWEEN_OUTER_PHASES)
        else:
            sheet.evaluate(sheath.OUTER_OF_FLAT if is_flat else sheath.ADJACENT)
        sheet.evaluate(sheath.AT_THE_OPEN_END)
        ends = {"Each sheath" if flow is Flow.BALANCED else "A faulted phase's sheath": sheet}
        if flow is Flow.BALANCED and is_flat:
            middle = sheet.scope("middle", "mid", "Middle cable")
            middle.evaluate(sheath.ADJACENT, sheath.AT_THE_OPEN_END)
            ends = {"Outer sheaths": sheet, "Middle sheath": middle}
        return [Curve(label, (0, e[sheath.l_s]), (0, e[sheath.U])) for label, e in ends.items()]

    def _earth_fault(self, sheet: Worksheet) -> None:
        if not self.line.places:
            sheet.evaluate(sheath.BY_EARTH)
            sheet.warn(
                "There is no earth conductor, so an earth fault returns through the earth alone. "
                "The rise of earth potential, which is left out, may then far exceed the sheath "
                "voltage that is found.",
                "If one is laid, give earth_conductor.",
                kind="no-earth-conductor",
            )
            return
        farthest = max(self.line.places, key=lambda each: round(each[z.s_e], 9))
        sheet.say(
            "All the current returns in the earth conductor, and the voltage is that of the faulted "
            f"phase's sheath to it. The fault is in place {farthest.identity.label}, which is "
            "farthest from it and gives the most."
        )
        sheet.bind(z.X_e, farthest.ref(z.X_e))
        sheet.evaluate(sheath.BY_EARTH_CONDUCTOR)
