"""The current that buried circuits may carry for a time, after a steady preload.

One circuit, for an hour or more, is rated by IEC 60853-2 unless the case asks otherwise. All else
takes the layered response.
"""

from calcreport.methods.cable_method import cable_method
from calcreport.methods.cautions.worst_order import short_term_heating
from calcreport.methods.emergency.keys import EmergencyCase
from calcreport.methods.emergency.procedure import calculate

METHOD = cable_method(
    "Emergency rating of buried cables",
    EmergencyCase,
    calculate,
    short_term_heating,
    rating_is_temporary=True,
)
