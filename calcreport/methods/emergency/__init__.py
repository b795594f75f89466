"""The current that buried circuits may carry for a time, after a steady preload.

One circuit, for an hour or more, is rated by IEC 60853-2 unless the case asks otherwise. All else
takes the layered response.
"""

from calcreport.engine.worksheet import Worksheet
from calcreport.installation.ground import Ground
from calcreport.methods.element_check import checked_by_elements
from calcreport.methods.emergency import by_layers, two_loops
from calcreport.methods.emergency.keys import EmergencyCase
from calcreport.methods.jumps import minding_jumps
from calcreport.methods.registry import Method
from calcreport.methods.worst_order import at_worst_order, short_term_heating


def calculate(sheet: Worksheet, case: EmergencyCase) -> list[Ground]:
    work = by_layers.calculate if case.is_layered else two_loops.calculate
    return work(sheet, case)


METHOD = Method(
    "Emergency rating of buried cables",
    EmergencyCase,
    at_worst_order(minding_jumps(checked_by_elements(calculate)), short_term_heating),
)
