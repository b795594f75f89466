"""The temperatures of buried circuits under any record of load, and the highest peak that it allows."""

from calcreport.methods.element_check import checked_by_elements
from calcreport.methods.jumps import minding_jumps
from calcreport.methods.load_history.keys import HistoryCase
from calcreport.methods.load_history.procedure import calculate
from calcreport.methods.registry import Method
from calcreport.methods.worst_order import at_worst_order, short_term_heating

METHOD = Method(
    "Buried cables under a load history",
    HistoryCase,
    at_worst_order(minding_jumps(checked_by_elements(calculate)), short_term_heating),
)
