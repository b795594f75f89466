"""Sheath voltages, sequence impedances, charging current and voltage drop of one circuit."""

from calcreport.methods.cable_method import cable_method
from calcreport.methods.electrical.keys import ElectricalCase
from calcreport.methods.electrical.procedure import calculate

METHOD = cable_method("Sheath voltage and electrical characteristics", ElectricalCase, calculate)
