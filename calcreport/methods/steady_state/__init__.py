"""The continuous rating of buried circuits, or of one in air, by IEC 60287-1-1 and -2-1."""

from calcreport.methods.cable_method import cable_method
from calcreport.methods.steady_state.keys import SteadyCase
from calcreport.methods.steady_state.procedure import calculate

METHOD = cable_method("Continuous rating", SteadyCase, calculate)
