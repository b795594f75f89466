"""The current that buried circuits may carry for a time, after a steady preload.

One circuit, for an hour or more, is rated by IEC 60853-2 unless the case asks otherwise. All else
takes the layered response.
"""

from calcreport.engine.trace.worksheet import Worksheet
from calcreport.installation.model import Installation
from calcreport.methods.cable_method import cable_method
from calcreport.methods.cautions.worst_order import short_term_heating
from calcreport.methods.emergency import by_ladders, two_loops
from calcreport.methods.emergency.keys import EmergencyCase


def calculate(sheet: Worksheet, installation: Installation, case: EmergencyCase) -> None:
    work = by_ladders.calculate if case.uses_ladders else two_loops.calculate
    work(sheet, installation, case)


METHOD = cable_method(
    "Emergency rating of buried cables", EmergencyCase, calculate, short_term_heating
)
