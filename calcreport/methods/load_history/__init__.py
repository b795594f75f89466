"""The temperatures of buried circuits under any record of load, and the highest peak that it allows."""

from calcreport.methods.cable_method import cable_method
from calcreport.methods.cautions.worst_order import short_term_heating
from calcreport.methods.load_history.keys import HistoryCase
from calcreport.methods.load_history.procedure import calculate

METHOD = cable_method(
    "Buried cables under a load history", HistoryCase, calculate, short_term_heating
)
